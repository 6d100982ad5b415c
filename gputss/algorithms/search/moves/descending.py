"""The main move: drifting builds up slack cheaply, and a sweep of exact tests turns it into dropped seeds."""

from collections.abc import Iterator

from ..passes.drifting import drift_step
from ..passes.fitting import fitted
from ..passes.sweeping import Sweeper
from ..solution import Solution
from .move import Move, Outset


class Descending(Move):
    parts = ("drift", "swap")
    """Leaving out "swap" takes the swaps out of every move's sweeps. Drifting keeps its own."""

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        team = outset.team
        if not team.problem.goal.needs_everyone:
            # A learned set would beat one that was hardly swept, even where it leads to a worse one.
            self.opens = 0 if outset.has_large_budget else 2
        elif not outset.has_long_sweep:
            self.opens = outset.serves_one_cascade or team.problem.has_costs
        self.sweeper = Sweeper(team)
        self.stride = max(team.step_work // team.size, team.least_work)
        """The drifting in one step."""
        self.sweep_work = team.step_work
        """What the last sweep took."""

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, left = self.team, self._drift_work(solution)
        while left > team.least_work // 2 and not team.halt[0]:
            solution = drift_step(team, solution, min(left, self.stride))
            left -= self.stride
            yield solution
        began = team.leader.work
        for step in self.sweeper(solution):
            solution = step
            yield solution
        self.sweep_work = team.leader.work - began
        if (spent := fitted(team, solution)) is not solution:
            yield spent

    def _drift_work(self, solution: Solution) -> int:
        """Drifting is what moves the seeds that own a fort, so it gets more work the more of them there are.

        It never gets more than a sweep takes. It gets just that where only some must activate, as no forts are known.
        """
        team = self.team
        if "drift" in team.parameters.without:
            return 0
        if not team.problem.goal.needs_everyone:
            return self.sweep_work
        owners = team.forts.owners(solution.seeds).sum()
        ratio = team.parameters.drift.owner_worth * owners / (solution.size - owners + 1)
        return int(min(ratio, 1) * self.sweep_work)
