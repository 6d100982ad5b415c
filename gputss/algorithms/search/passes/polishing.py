"""Giving a set that was built from nothing its chance against one that has long been improved."""

from collections.abc import Generator

from ..solution import Solution
from ..team import Team
from .fitting import fitted
from .sweeping import Sweeper


def polished(team: Team, rival: Solution, solution: Solution) -> Generator[Solution, None, Solution]:
    """Sweep `rival` until it beats `solution`, or improves too slowly ever to do so; and return it.

    Meanwhile it yields the better of the two after every step, since one sweep of a large set can outlast the run.
    """
    sweeper, losses, to_beat = Sweeper(team), [team.loss(rival)], team.loss(solution)
    while losses[-1] >= to_beat and not team.halt[0]:
        for swept in sweeper(rival):
            rival = swept
            yield rival if team.loss(rival) < to_beat else solution
        rival = fitted(team, rival)
        losses.append(team.loss(rival))
        # Each doubling of the sweeps gains less than the one before, so twice the last one's gain is a fair hope.
        recent_gain = losses[len(losses) // 2] - losses[-1]
        if len(losses) > 3 and losses[-1] - 2 * recent_gain >= to_beat:
            break
    return rival
