"""Which moves a problem gets, and when each is first tried."""

from typing import NamedTuple

from .scheduler import Prior
from .solution import Solution
from .team import Team

MOSTLY_IGNITION = 0.1
"""With a smaller share of seeds that own a fort, it matters most where the cascade begins."""
LONG_SWEEP = 10_000
"""With more seeds than this to test, scouting costs little beside one sweep, and goes first."""
TEMPERED_SEEDS = 500
"""Tempering waits a step for every so many seeds, since it needs dozens of passes over all of them."""


class Repertoire(NamedTuple):
    opening: list[str]
    """Outside the scheduler's books, since anything gains much on a set so roughly pruned."""
    priors: dict[str, Prior]


def repertoire(team: Team, first: Solution) -> Repertoire:
    problem, descend = team.problem, Prior(first_turn=0, hope=1.0)
    if problem.partial:
        return Repertoire([], {"descend": descend, "exchange": Prior(0, 1.5), "scout": Prior(12, 0.5)})
    owners = team.forts.owners(first.seeds).sum()
    ignition = owners < MOSTLY_IGNITION * first.size
    opening = ["scout"] if first.size - owners > LONG_SWEEP else ["descend", "scout"] if ignition else []
    if problem.priced:
        temper, scout = Prior(first.size / TEMPERED_SEEDS, 4.0), Prior(30 if ignition else 100, 0.5)
        return Repertoire(opening or ["descend"], {"descend": descend, "temper": temper, "scout": scout})
    if ignition:
        return Repertoire(opening, {"descend": descend, "scout": Prior(10, 1.0), "anneal": Prior(40, 1.0)})
    return Repertoire(opening, {"descend": descend, "anneal": Prior(30, 1.5), "scout": Prior(100, 0.5)})
