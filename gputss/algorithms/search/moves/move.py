"""What every move must answer."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ....engine.numbered import NumberedProblem
from ....engine.reduction import Reduction
from ....engine.run import Run
from ..forts import MOSTLY_IGNITION
from ..scheduler import Prior
from ..solution import Solution
from ..team import Team

LONG_SWEEP = 10_000
"""With more seeds than this to test, scouting costs little beside one sweep, and goes first."""


class Outset(NamedTuple):
    """What is known when the moves are chosen."""

    team: Team
    first: Solution
    run: Run
    reduction: Reduction
    begin: Callable[[Run], Any]
    """Starts another search, as `controller.begin` does."""

    def seconds_left(self) -> float:
        """Infinite unless time is the only limit, so that other runs repeat."""
        limits = self.run.limits
        return self.run.stopper.seconds_left if limits.seconds and limits.iterations is None else math.inf

    @property
    def _owners(self) -> int:
        return int(self.team.forts.owners(self.first.seeds).sum())

    @property
    def mostly_ignition(self) -> bool:
        return self._owners < MOSTLY_IGNITION * self.first.size

    @property
    def long_sweep(self) -> bool:
        return self.first.size - self._owners > LONG_SWEEP


class Move:
    prior: Prior
    least_share = 0.0
    """The share of the work that it gets whatever it pays, relative to the best move's."""
    spent = False
    """Set once it has nothing more to give."""
    opens = False
    """Whether it has a turn outside the scheduler's books, since anything gains much on a set so roughly pruned."""

    def __init__(self, outset: Outset) -> None:
        self.team = outset.team

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        """One turn. It yields a set that meets the goal after each step."""
        raise NotImplementedError
