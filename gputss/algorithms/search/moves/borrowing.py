"""A move that runs the whole search on a related problem, with the same seed, and makes its sets fit this one."""

from collections.abc import Iterator
from typing import Any

from ....engine.inner import InnerRun
from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ..scheduler import Prior
from ..solution import Solution
from .move import Move, Outset

NEARLY_ALL = 30
"""A share that leaves the other moves next to nothing. Fitting sets to this problem gets as little."""


class Borrowing(Move):
    prior = Prior(first_turn=0, hope=0.5)

    def __init__(self, outset: Outset, related: NumberedProblem) -> None:
        super().__init__(outset)
        self.run, self.reduction, self.begin = outset.run, outset.reduction, outset.begin
        self.inner = InnerRun(self.run, related, self.offer_if_valid, self.run.initial)
        self.search: Any = None
        self._charged = self._due = 0
        self._last_fitted: Vertices | None = None

    def fitted(self, seeds: Vertices) -> Vertices:
        """A set that meets this problem's goal, from one for the related problem."""
        raise NotImplementedError

    def review(self) -> None:
        """Set `least_share` or `spent`, by how the related problem's best set stands to this one's."""
        raise NotImplementedError

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        while True:
            self._advance()
            yield (solution := self.team.best(solution, Solution.of(self.reduction.project(self.run.best))))
            if self.spent or self.least_share < NEARLY_ALL:
                return

    def _advance(self) -> None:
        inner, leader = self.inner, self.team.leader
        if inner.incumbent.seeds is None:
            self.search = self.begin(inner)
        else:
            self.search.step()
        self.spent = self.search is None or inner.halted
        if self.search is not None:
            leader.charge(self.search.team.leader.work - self._charged)
            self._charged = self.search.team.leader.work
        if (leader.work >= self._due or self.spent) and inner.best is not self._last_fitted and not self.run.halted:
            began, self._last_fitted = leader.work, inner.best
            self.run.offer(self.fitted(inner.best))
            self._due = began + max(NEARLY_ALL // 2 * (leader.work - began), leader.work // 20)
        self.review()

    def offer_if_valid(self, seeds: Vertices) -> None:
        if self.run.problem.accepts(seeds):
            self.run.offer(seeds)
