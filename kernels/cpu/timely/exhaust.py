"""Trying every seed set that could beat a given one, under a limit on rounds."""

import numpy as np

from ...arrays import Halt, Vertices
from ...jit import lean_kernel
from ..terms import Terms, amount, has_budget
from .timetable import LATE, UNLOGGED, WORK, Timetable, flip

STEP_WORK = 16
UNDECIDED, IN, OUT = range(3)


def exhaust(
    timetable: Timetable, terms: Terms, order: Vertices, late: int, cost: int, work: int, halt: Halt
) -> tuple[Vertices | None, bool]:
    """The best set found, and whether `work` was enough to try all. `timetable` has all of `order` as seeds.

    A set is better if it leaves at most `late` reward late and costs less than `cost`; under a budget, also if it
    leaves less late.
    """
    choices, best = np.zeros((2, len(order) + 1), np.uint8)
    found, complete = _exhaust(timetable, terms, order, late, cost, work, choices, best, halt)
    return order[best[:-1] == IN] if found else None, complete


@lean_kernel
def _exhaust(
    timetable: Timetable,
    terms: Terms,
    order: Vertices,
    best_late: int,
    best_cost: int,
    work: int,
    choices: np.ndarray,
    best: np.ndarray,
    halt: Halt,
) -> tuple[bool, bool]:
    totals, depth, cost, found = timetable.totals, 0, 0, False
    # Undecided vertices are seeds, so what is late now stays late however they are decided.
    while depth >= 0 and totals[WORK] < work and not halt[0]:
        totals[WORK] += STEP_WORK
        if choices[depth] == UNDECIDED:
            cheaper = totals[LATE] <= best_late and cost < best_cost
            hopeful = cost <= terms.budget and (cheaper or (has_budget(terms) and totals[LATE] < best_late))
            if hopeful and depth < len(order):
                choices[depth] = IN
                cost += amount(terms.cost, order[depth])
                depth += 1
                continue
            if hopeful:
                found, best_cost = True, cost
                best_late = totals[LATE] if has_budget(terms) else best_late
                for place in range(depth):
                    best[place] = choices[place]
            depth -= 1
        elif choices[depth] == IN:
            choices[depth] = OUT
            cost -= amount(terms.cost, order[depth])
            flip(timetable, order[depth], np.int64(UNLOGGED))
            depth += 1
        else:
            choices[depth] = UNDECIDED
            flip(timetable, order[depth], np.int64(UNLOGGED))
            depth -= 1
    return found, depth < 0
