"""Under a generous limit: the search without it, whose sets get the few more seeds that bring them in on time."""

from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....kernels.arrays import Vertices
from ...passes.timely import hastening_value
from ..borrowing import NEARLY_ALL, Borrowing
from ..move import Outset
from .covering import Covering

NEGLIGIBLE = 0.003
"""The move keeps its turn while the limit costs no more than this share."""
HOPELESS = 8
"""It gives up once its set takes this many times the limit."""


class Relaxing(Borrowing):
    def __init__(self, outset: Outset) -> None:
        self.whole = cast(TimedProblem, outset.run.problem)
        super().__init__(outset, self.whole.unlimited)
        self.opens = self.whole.is_timely(self.inner.greedy)
        self.spent = not self.opens

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.timed and not Covering.supports(problem)

    def fitted(self, seeds: Vertices) -> Vertices:
        whole, count = self.whole, 1.0
        self.spent |= whole.unlimited.rounds(seeds).max(initial=0) > HOPELESS * whole.last_round
        while not whole.accepts(seeds):
            if self.run.halted or self.spent or count > len(seeds):
                return self.run.best
            value = hastening_value(whole, seeds)
            value[seeds] = 0
            best = np.argsort(-value, kind="stable")[: int(count)].astype(np.uint32)
            seeds, count = np.concatenate([seeds, best[value[best] > 0]]), 1.2 * count
            self.team.leader.charge(6 * whole.cascade_work)
        return seeds

    def review(self) -> None:
        if self.inner.solved and self.inner.incumbent.standing == self.run.incumbent.standing:
            self.run.declare_optimal()
        own, unlimited = (self.whole.goal.loss(each.incumbent.standing) for each in (self.run, self.inner))
        self.least_share = NEARLY_ALL if own - unlimited <= NEGLIGIBLE * abs(own) else 0
