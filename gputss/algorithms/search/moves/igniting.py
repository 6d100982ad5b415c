"""For a coverage or a budget: the search for activating everyone, which is better at setting off one large cascade."""

from dataclasses import replace

import numpy as np

from ....engine.numbered import NumberedProblem
from ....goals import Everyone
from ....kernels.arrays import DROPPED, NO_VERTICES, Vertices
from ....kernels.cpu.search.prune import UNKNOWN, Plan
from ....kernels.cpu.terms import FORBIDDEN
from ..solution import Solution
from .borrowing import NEARLY_ALL, Borrowing
from .move import Outset

WITHIN_REACH = 1.6
"""It goes on while everyone costs no more than this many times the budget, or the best cost for the coverage."""
AS_GOOD = 1.15
"""Within this ratio, the large cascade is what matters most."""


class Igniting(Borrowing):
    def __init__(self, outset: Outset) -> None:
        whole = outset.run.problem
        allowed = np.flatnonzero(whole.costs_of(np.arange(whole.size, dtype=np.uint32)) < FORBIDDEN).astype(np.uint32)
        everyone = replace(whole, goal=Everyone())
        super().__init__(outset, everyone)
        self.spent = (
            not everyone.accepts(allowed) or everyone.cost(self.inner.greedy) > WITHIN_REACH**2 * self._own_cost()
        )
        self.opens, self.spared = not self.spent, NO_VERTICES

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and not problem.goal.needs_everyone

    def _own_cost(self) -> int:
        goal = self.run.problem.goal
        return goal.budget if goal.has_budget else self.run.incumbent.standing.cost

    def fitted(self, seeds: Vertices) -> Vertices:
        return self._within_budget(seeds) if self.run.problem.goal.has_budget else self._for_coverage(seeds)

    def _damage(self, seeds: Vertices) -> np.ndarray:
        """How many vertices each seed is known to serve. One that the reduction settled counts as serving itself."""
        damage, search = np.ones(self.run.problem.size), self.search
        if search is not None:
            own, measured = search.best
            known = np.where(measured == UNKNOWN, np.inf, measured)
            damage[search.reduction.original[own]] = np.where(search.team.forts.owners(own), 1, known)
        return damage[seeds]

    def _for_coverage(self, seeds: Vertices) -> Vertices:
        """Only the seeds that are known to serve few vertices are tested, since a whole prune holds up the search."""
        whole, damage = self.run.problem, self._damage(seeds)
        spare = damage <= whole.size * (1 - whole.goal.need / whole.total_reward)
        tested = seeds[spare][np.argsort(damage[spare] / (whole.costs_of(seeds[spare]) + 0.5), kind="stable")]
        kept, _ = self.team.leader.sift(whole, seeds[~spare], Solution.of(tested), Plan(budget=self.team.step_work))
        self.spared = tested[kept.seeds == DROPPED]
        return np.concatenate([seeds[~spare], kept.tidy().seeds])

    def offer_if_valid(self, seeds: Vertices) -> None:
        # What could be spared last time mostly still can.
        fewer = seeds[~np.isin(seeds, self.spared)]
        if len(fewer) < len(seeds) and self.run.problem.accepts(fewer):
            self.run.offer(fewer)
        else:
            super().offer_if_valid(seeds)

    def _within_budget(self, seeds: Vertices) -> Vertices:
        whole = self.run.problem
        worth = self._damage(seeds) / (whole.costs_of(seeds) + 0.5)
        seeds = seeds[np.lexsort((-whole.priority[seeds], -worth))]
        return seeds[np.cumsum(whole.costs_of(seeds)) <= whole.goal.budget]

    def review(self) -> None:
        ratio, has_budget = (
            self.inner.incumbent.standing.cost / max(self._own_cost(), 1),
            self.run.problem.goal.has_budget,
        )
        self.spent |= ratio > WITHIN_REACH
        if has_budget:
            self.least_share = NEARLY_ALL if ratio <= 1 else 3 if ratio <= AS_GOOD else 1
        else:
            self.least_share = NEARLY_ALL if ratio <= AS_GOOD else 0
