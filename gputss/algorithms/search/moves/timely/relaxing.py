"""Under a generous limit: the search without it, whose sets get the few more seeds that bring them in on time."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.inner import InnerRun
from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....kernels.arrays import Vertices
from ...passes.timely import hastening_value
from ...scheduler import Prior
from ...solution import Solution
from ..move import Move, Outset
from .covering import Covering

NEGLIGIBLE = 0.003
"""The move keeps its turn while the limit costs no more than this share."""
HOPELESS = 8
"""It gives up once its set takes this many times the limit."""


class Relaxing(Move):
    prior = Prior(first_turn=0, hope=0.5)
    opens = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.run, self.reduction, self.whole = outset.run, outset.reduction, cast(TimedProblem, outset.run.problem)
        self.begin = outset.begin
        self.inner = InnerRun(self.run, self.whole.unlimited, self._offer_if_timely, self.run.initial)
        self.spent = not self.whole.is_timely(self.inner.greedy)
        self.steps = self._steps()

    @staticmethod
    def takes(problem: NumberedProblem) -> bool:
        return problem.timed and not Covering.takes(problem)

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        goal, run = self.whole.goal, self.run
        for _ in () if self.spent else self.steps:
            assert run.best is not None
            yield (solution := self.team.best(solution, Solution.of(self.reduction.project(run.best))))
            if goal.loss(run.standing) - goal.loss(self.inner.standing) > NEGLIGIBLE * abs(goal.loss(run.standing)):
                return
        self.spent = True

    def _steps(self) -> Iterator[None]:
        search, inner, leader = self.begin(self.inner), self.inner, self.team.leader
        charged, due, hastened = 0, 0, None
        while True:
            assert inner.best is not None
            if search is not None:
                leader.charge(search.team.leader.work - charged)
                charged = search.team.leader.work
            if (
                inner.standing != hastened
                and inner.standing < self.run.standing
                and (leader.work >= due or inner.solved)
            ):
                hastened, began = inner.standing, leader.work
                if self.whole.unlimited.rounds(inner.best).max(initial=0) > HOPELESS * self.whole.last_round:
                    return
                self.run.offer(self._hastened(inner.best))
                # Most of the time stays with the search.
                due = began + HOPELESS * (leader.work - began)
            if inner.solved and inner.standing == self.run.standing:
                self.run.declare_optimal()
            yield
            if search is None or inner.halted:
                return
            search.step()

    def _offer_if_timely(self, seeds: Vertices) -> None:
        if self.whole.accepts(seeds):
            self.run.offer(seeds)

    def _hastened(self, seeds: Vertices) -> Vertices:
        whole, count = self.whole, 1.0
        while not whole.accepts(seeds):
            if self.run.halted or count > len(seeds):
                return whole.complete(seeds)
            value = hastening_value(whole, seeds)
            value[seeds] = 0
            best = np.argsort(-value, kind="stable")[: int(count)].astype(np.uint32)
            seeds, count = np.concatenate([seeds, best[value[best] > 0]]), 1.2 * count
            self.team.leader.charge(6 * whole.cascade_work)
        return seeds
