"""What every move must answer."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ....engine.numbered import NumberedProblem
from ....engine.reduction import Reduction
from ....engine.run import Run
from ..scheduler import Prior
from ..solution import Solution
from ..team import Team


class Outset(NamedTuple):
    """What is known when the moves are made."""

    team: Team
    first: Solution
    """The set that the search starts from."""
    run: Run
    reduction: Reduction

    def seconds_left(self) -> float:
        """Infinite unless there is a time limit and none on iterations, so that other runs repeat."""
        limits = self.run.limits
        return self.run.stopper.seconds_left if limits.seconds and limits.iterations is None else math.inf

    @property
    def serves_one_cascade(self) -> bool:
        """Whether few seeds own a fort. Most then serve one large cascade, and it matters most where that begins."""
        return self._owners < self.team.parameters.sweep.few_owners * self.first.size

    @property
    def has_long_sweep(self) -> bool:
        return self.first.size - self._owners > self.team.parameters.sweep.long

    @property
    def has_large_budget(self) -> bool:
        """Whether a run has time for only a few turns. They then go to one leg of scouts, and to sweeping its set."""
        return self.team.problem.goal.has_budget and self.has_long_sweep

    @property
    def _owners(self) -> int:
        return int(self.team.forts.owners(self.first.seeds).sum())


class Move:
    """One way to improve a set of the reduced problem. The scheduler gives it turns."""

    prior = Prior(first_turn=0, hope=1.0)
    least_share = 0.0
    """The share of the work that it gets whatever it pays, relative to the best move's."""
    spent = False
    """Set once it has nothing more to give."""
    opens: int = False
    """How many turns it has before scheduling begins. They are not booked, as easy gains would inflate its rate."""
    exclusive = False
    """Whether it needs no other move beside it, on the problems that it supports."""
    parts: tuple[str, ...] = ()
    """The names of its parts that `without` can leave out."""

    def __init__(self, outset: Outset) -> None:
        self.team = outset.team

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        """One turn. After each step, of about `team.step_work`, it yields a set that meets the goal and is no worse."""
        raise NotImplementedError
