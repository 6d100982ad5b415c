"""What every move must answer."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Counts
from ..scheduler import Prior
from ..solution import Solution
from ..team import Team

MOSTLY_IGNITION = 0.1
"""With a smaller share of seeds that own a fort, it matters most where the cascade begins."""
LONG_SWEEP = 10_000
"""With more seeds than this to test, scouting costs little beside one sweep, and goes first."""


class Outset(NamedTuple):
    """What is known when the moves are chosen."""

    team: Team
    first: Solution
    component: Counts
    seconds_left: Callable[[], float]
    """Infinite unless time is the only limit, so that other runs repeat."""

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
    opens = False
    """Whether it has a turn outside the scheduler's books, since anything gains much on a set so roughly pruned."""

    def __init__(self, outset: Outset) -> None:
        self.team = outset.team

    @staticmethod
    def takes(problem: NumberedProblem) -> bool:
        return True

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        """One turn. It yields a set that meets the goal after each step."""
        raise NotImplementedError
