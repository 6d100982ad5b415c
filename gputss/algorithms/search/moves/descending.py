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


class Descending(Move):
    prior = Prior(first_turn=0, hope=1.0)

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        team = outset.team
        if team.problem.goal.needs_everyone and not outset.long_sweep:
            self.opens = outset.mostly_ignition or team.problem.has_costs
        self.sweep = Swapping(team)
        self.stride = max(team.step_work // team.size, team.least_work)
        self.sweep_work = 0 if team.problem.goal.has_budget else team.step_work

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, owners = self.team, self.team.forts.owners(solution.seeds).sum()
        # No more than a sweep takes. Where only some must activate no forts are known, and it takes just that.
        ratio = OWNER_WORTH * owners / (solution.size - owners + 1) if team.problem.goal.needs_everyone else 1
        left = int(min(ratio, 1) * self.sweep_work)
        while left > team.least_work // 2 and not team.halt[0]:
            yield (solution := drift_step(team, solution, min(left, self.stride)))
            left -= self.stride
        began = team.leader.work
        for step in self.sweep(solution):
            solution = step
            yield solution
        self.sweep_work = team.leader.work - began
        if team.problem.goal.has_budget:
            yield fitted(team, solution)
