"""MDG and reverseMDG under a limit on rounds, and what single seeds are worth."""

import numpy as np

from ...arrays import DROPPED, Amounts, Halt, Vertices
from ...jit import lean_kernel
from ...keys import Keys
from ..terms import amount
from .timetable import LATE, UNLOGGED, Timetable, flip, mark, take_back


@lean_kernel
def add_in_turn(
    timetable: Timetable, order: Vertices, cost: Amounts, money: int, late_allowed: int, seeds: Vertices
) -> int:
    """Seed each affordable vertex of `order` that is late in its turn, until at most `late_allowed` reward is late.

    Only earlier help can save a late vertex that must not be a seed, so a second pass takes any vertex.
    The new seeds go into `seeds`, and their number is returned.
    """
    count = 0
    for only_late in (True, False):
        for vertex in order:
            if timetable.totals[LATE] <= late_allowed:
                return count
            wanted = timetable.rounds[vertex] > (timetable.last_round if only_late else 0)
            if wanted and amount(cost, vertex) <= money:
                flip(timetable, vertex, np.int64(UNLOGGED))
                money -= amount(cost, vertex)
                seeds[count] = vertex
                count += 1
    return count


@lean_kernel
def add_while_late(timetable: Timetable, order: Vertices, halt: Halt) -> None:
    """Seed each vertex of `order` unless that would leave none late. Every target set needs one of the others."""
    for vertex in order:
        if timetable.rounds[vertex] and not halt[0]:
            flip(timetable, vertex, np.int64(UNLOGGED))
            if not timetable.totals[LATE]:
                flip(timetable, vertex, np.int64(UNLOGGED))


@lean_kernel
def drop_in_turn(timetable: Timetable, seeds: Vertices, late_allowed: int, halt: Halt) -> None:
    """Put DROPPED for each seed, in turn, without which at most `late_allowed` reward is late."""
    for place, seed in enumerate(seeds):
        if halt[0]:
            return
        flip(timetable, seed, np.int64(UNLOGGED))
        if timetable.totals[LATE] <= late_allowed:
            seeds[place] = DROPPED
        else:
            flip(timetable, seed, np.int64(UNLOGGED))


@lean_kernel
def appraise(timetable: Timetable, vertices: Vertices, limit: int, worths: Keys, halt: Halt) -> None:
    """How much more reward is on time with each vertex as a seed than without, as far as `limit` work shows."""
    for place, vertex in enumerate(vertices):
        if halt[0]:
            return
        before = mark(timetable)
        flip(timetable, vertex, limit)
        worths[place] = abs(timetable.totals[LATE] - before.late)
        take_back(timetable, before)
