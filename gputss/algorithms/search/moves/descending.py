"""The main move: drifting builds up slack cheaply, and a sweep of exact swaps turns it into drops."""

from collections.abc import Iterator

from ..passes.drifting import drift_step
from ..passes.fitting import fitted
from ..passes.swapping import Swapping
from ..scheduler import Prior
from ..solution import Solution
from .move import Move, Outset

OWNER_WORTH = 0.07
"""The drifting for each seed that owns a fort, over the work that a sweep spends on each other seed."""
MOST_DRIFT = 2.0
"""In sweeps' worth of work."""
PARTIAL_DRIFT = 0.5
"""In place of that where only some must activate, as no forts are known there."""
STILL_DROPPING = 0.005
"""Drifting goes on for as long as a stride drops this share of the seeds by itself."""


class Descending(Move):
    prior = Prior(first_turn=0, hope=1.0)

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        team = outset.team
        if team.problem.goal.needs_everyone and not outset.long_sweep:
            self.opens = outset.mostly_ignition or team.problem.priced
        self.sweep = Swapping(team)
        self.sweep_work, self.stride = team.step_work, max(team.step_work // team.size, team.least_work)

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, owners = self.team, self.team.forts.owners(solution.seeds).sum()
        ratio = (
            OWNER_WORTH * owners / (solution.size - owners + 1) if team.problem.goal.needs_everyone else PARTIAL_DRIFT
        )
        left = int(min(ratio, MOST_DRIFT) * self.sweep_work)
        while left > team.least_work // 2 and not team.halt[0]:
            size, budget = solution.size, min(left, self.stride)
            yield (solution := drift_step(team, solution, budget))
            dropping = (size - solution.size) * self.stride > STILL_DROPPING * size * budget
            left = max(left - budget, self.stride if dropping else 0)
        began = team.leader.work
        for step in self.sweep(solution):
            solution = step
            yield solution
        self.sweep_work = team.leader.work - began
        if team.problem.goal.has_budget:
            yield fitted(team, solution)
