"""A target set of the reduced problem, with what is known about each seed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import DROPPED, Amounts, Counts, Vertices
from ...kernels.cpu.search.prune import UNKNOWN


class Solution(NamedTuple):
    seeds: Vertices
    """Straight after a pass, a dropped seed is still in its place as DROPPED."""
    damage: Amounts
    """The reward that was lost without each seed when that was last measured, or UNKNOWN."""

    @classmethod
    def of(cls, seeds: Vertices) -> "Solution":
        return cls(seeds, np.full(len(seeds), UNKNOWN, np.int64))

    @property
    def size(self) -> int:
        return len(self.seeds)

    def take(self, which: np.ndarray | slice) -> "Solution":
        return Solution(self.seeds[which], self.damage[which])

    def updated(self, positions: Sequence[np.ndarray], parts: Sequence["Solution"]) -> "Solution":
        """A copy with each part put at its positions."""
        seeds, damage = self.seeds.copy(), self.damage.copy()
        for where, part in zip(positions, parts, strict=True):
            seeds[where], damage[where] = part
        return Solution(seeds, damage)

    def tidy(self) -> "Solution":
        """In the same order, without dropped or repeated seeds."""
        distinct, first = np.unique(self.seeds, return_index=True)
        return self.take(np.sort(first[distinct != DROPPED]))


def joined(*parts: Solution) -> Solution:
    return Solution(np.concatenate([part.seeds for part in parts]), np.concatenate([part.damage for part in parts]))


def recombined(solutions: Sequence[Solution], component: Counts, problem: NumberedProblem) -> Solution:
    """For each component, the seeds of the first solution that is cheapest there.

    A coverage or a budget ties the components together, so there it is just the best solution.
    """
    if not problem.goal.needs_everyone:
        return min(solutions, key=lambda solution: problem.standing(solution.seeds))
    places = [component[solution.seeds] for solution in solutions]
    length = 1 + max(place.max(initial=0) for place in places)
    costs = [
        np.bincount(place, problem.costs_of(each.seeds), length) for place, each in zip(places, solutions, strict=True)
    ]
    winner = np.argmin(costs, axis=0)
    return joined(*(solution.take(winner[places[index]] == index) for index, solution in enumerate(solutions)))
