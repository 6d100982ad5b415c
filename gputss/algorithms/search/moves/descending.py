"""The main move: drifting builds up slack cheaply, and a sweep of exact swaps turns it into drops."""

from collections.abc import Iterator

from .drifting import drift_step
from .exchanging import fitted
from .solution import Solution
from .swapping import Swapping
from .team import Team

OWNER_WORTH = 0.07
"""The drifting for each seed that owns a fort, over the work that a sweep spends on each other seed."""
MOST_DRIFT = 2.0
"""In sweeps' worth of work."""
PARTIAL_DRIFT = 0.5
"""In place of that where only some must activate, as no forts are known there."""
STILL_DROPPING = 0.005
"""Drifting goes on for as long as a stride drops this share of the seeds by itself."""


class Descending:
    def __init__(self, team: Team) -> None:
        self.team, self.sweep = team, Swapping(team)
        self.sweep_work, self.stride = team.step_work, max(team.step_work // team.size, team.least_work)

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, owners = self.team, self.team.forts.owners(solution.seeds).sum()
        ratio = PARTIAL_DRIFT if team.problem.partial else OWNER_WORTH * owners / (solution.size - owners + 1)
        left = int(min(ratio, MOST_DRIFT) * self.sweep_work)
        while left > team.least_work // 2 and not team.halt[0]:
            size, budget = solution.size, min(left, self.stride)
            yield (solution := drift_step(team, solution, budget))
            dropping = (size - solution.size) * self.stride > STILL_DROPPING * size * budget
            left = max(left - budget, self.stride * dropping)
        began = team.leader.work
        for step in self.sweep(solution):
            solution = step
            yield solution
        self.sweep_work = team.leader.work - began
        if team.problem.budgeted:
            yield fitted(team, solution)
