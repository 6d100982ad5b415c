"""`relax`: under a generous limit on rounds, the problem without it. A few more seeds bring its sets in on time."""

from typing import cast

import numpy as np

from ....engine.numbered import NumberedProblem
from ....engine.timed import TimedProblem
from ....kernels.arrays import Vertices
from ..moves import Outset
from ..passes.timely import hastening_value
from .proxy import Proxy

BATCH_GROWTH = 1.2
"""Seeds are added one at a time at first, and then in batches that grow by this factor."""
BATCH_CASCADES = 6
"""The work of choosing a batch and checking the set."""


class UnlimitedProxy(Proxy):
    def __init__(self, outset: Outset) -> None:
        self.whole = cast(TimedProblem, outset.run.problem)
        super().__init__(outset)
        self.spent = not self.whole.is_timely(self.inner.greedy)

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.timed

    @staticmethod
    def related(problem: NumberedProblem) -> NumberedProblem:
        return cast(TimedProblem, problem).unlimited

    def adapted(self, seeds: Vertices, damage: np.ndarray) -> Vertices:
        """The run's own best set, if this one is too slow to mend."""
        whole, count = self.whole, 1.0
        self.spent |= whole.unlimited.rounds(seeds).max(initial=0) > self.parameters.hopeless * whole.last_round
        while not whole.accepts(seeds):
            if self.run.halted or self.spent or count > len(seeds):
                return self.run.best
            value = hastening_value(whole, seeds, self.team.parameters)
            value[seeds] = 0
            best = np.argsort(-value, kind="stable")[: int(count)].astype(np.uint32)
            seeds = np.concatenate([seeds, best[value[best] > 0]])
            count *= BATCH_GROWTH
            self.team.leader.charge(BATCH_CASCADES * whole.cascade_work)
        return seeds

    def review(self) -> None:
        own, unlimited = self.run.incumbent.standing, self.inner.incumbent.standing
        if self.inner.solved and own == unlimited:
            self.run.declare_optimal()
        loss = self.whole.goal.loss
        self.leads = loss(own) - loss(unlimited) <= self.parameters.negligible * abs(loss(own))
