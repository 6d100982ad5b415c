"""For a coverage or a budget: the search for activating everyone, which is better at setting off one large cascade."""

from dataclasses import replace

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Everyone
from ....kernels.arrays import Vertices
from ....kernels.cpu.terms import FORBIDDEN
from ...paper.reverse import prune
from .borrowing import NEARLY_ALL, Borrowing
from .move import Outset

WITHIN_REACH = 1.6
"""It goes on while everyone costs no more than this many times the budget, or the best cost for the coverage."""
AS_GOOD = 1.15
"""Within this ratio to the best cost for the coverage, the large cascade is all that matters."""


class Igniting(Borrowing):
    def __init__(self, outset: Outset) -> None:
        whole = outset.run.problem
        allowed = np.flatnonzero(whole.costs(np.arange(whole.size, dtype=np.uint32)) < FORBIDDEN).astype(np.uint32)
        everyone = replace(whole, goal=Everyone())
        super().__init__(outset, everyone)
        self.spent = (
            not everyone.accepts(allowed) or everyone.cost(self.inner.greedy) > WITHIN_REACH**2 * self._own_cost()
        )
        self.opens = not self.spent

    @staticmethod
    def takes(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    def _own_cost(self) -> int:
        goal = self.run.problem.goal
        return goal.budget if goal.has_budget else self.run.standing.cost

    def fitted(self, seeds: Vertices) -> Vertices:
        whole, search = self.run.problem, self.search
        if not whole.goal.has_budget:
            self.team.leader.charge(self.team.step_work // 4)
            return prune(whole, seeds, self.run.halt, self.team.step_work)
        # The seeds that own a fort serve mostly that, so they are the ones to spare.
        worth = np.ones(whole.size)
        if search is not None:
            own = search.best.seeds
            worth[search.reduction.original[own]] = np.where(search.team.forts.owners(own), 1, 2)
        seeds = seeds[np.lexsort((-whole.priority[seeds], -worth[seeds]))]
        return seeds[np.cumsum(whole.costs(seeds)) <= whole.goal.budget]

    def review(self) -> None:
        ratio, has_budget = self.inner.standing.cost / max(self._own_cost(), 1), self.run.problem.goal.has_budget
        self.spent |= ratio > WITHIN_REACH
        if has_budget:
            self.least_share = NEARLY_ALL if ratio <= 1 else 3
        else:
            self.least_share = NEARLY_ALL if ratio <= AS_GOOD else 0
