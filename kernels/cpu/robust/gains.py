"""What one more seed would bring, over some trials that have ended."""

import heapq
from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Halt, Vertices
from ...jit import inline_kernel, kernel, lean_kernel
from ...keys import Keys
from ..spreading.cascade import Cascade, plant
from ..spreading.tentative import attempt, flood, retract
from ..terms import Terms, amount, worth
from ..timely.timetable import LATE, UNLOGGED, WORK, Timetable, flip, mark, take_back

CLOSE_ENOUGH = 0.8
"""A candidate is taken if its merit is at least this share of what the next one had when it was last worked out."""


class Ends(NamedTuple):
    """A row for each trial. Without a limit on rounds `counts` has residuals, and `rounds` is empty."""

    counts: Counts
    rounds: Counts
    timetable: Timetable
    """It lends its graph and its scratch space to every trial."""
    trail: Vertices
    saved: Counts
    terms: Terms
    limit: int
    """A gain is followed for this much work."""


@inline_kernel
def _timetable(ends: Ends, trial: int) -> Timetable:
    lent = ends.timetable
    rounds, counts = ends.rounds[trial], ends.counts[trial]
    return Timetable(*lent[:5], rounds, counts, *lent[7:])


@lean_kernel
def mean_gain(ends: Ends, vertex: np.uint32, trials: int) -> float:
    """In the first so many trials."""
    total, graph, totals, start = 0, ends.timetable.graph, ends.timetable.totals, np.int64(0)
    for trial in range(trials):
        if len(ends.rounds):
            timetable, before = _timetable(ends, trial), mark(ends.timetable)
            flip(timetable, vertex, 4 * ends.limit)
            total += before.late - totals[LATE]
            take_back(timetable, before)
        elif ends.counts[trial, vertex] > 0:
            state = Cascade(ends.counts[trial], ends.trail)
            tried = attempt(graph, state, start, plant(state, vertex, start), ends.trail[:0], ends.limit, ends.saved)
            total += worth(ends.terms, ends.trail[: tried.tail])
            retract(graph, state, tried, ends.saved)
            totals[WORK] += tried.work
    return total / max(trials, 1)


@lean_kernel
def add_seed(ends: Ends, vertex: np.uint32) -> None:
    start = np.int64(0)
    for trial in range(len(ends.counts)):
        if len(ends.rounds):
            flip(_timetable(ends, trial), vertex, np.int64(UNLOGGED))
        else:
            state = Cascade(ends.counts[trial], ends.trail)
            ends.timetable.totals[WORK] += flood(ends.timetable.graph, state, start, plant(state, vertex, start))[1]


@lean_kernel
def rate(ends: Ends, vertices: Vertices, trials: int, odds: Keys, prior: Keys, merits: Keys, halt: Halt) -> None:
    """A merit is the mean gain and a prior, for each unit of cost, if the seed accepts."""
    for place, vertex in enumerate(vertices):
        if not halt[0]:
            gain = mean_gain(ends, vertex, trials) + prior[vertex]
            merits[place] = gain * odds[vertex] / (amount(ends.terms.cost, vertex) + 0.01)


@kernel
def choose(ends: Ends, vertices: Vertices, odds: Keys, prior: Keys, merits: Keys, money: int, halt: Halt) -> int:
    """Add the best of `vertices`, one after another, until `money` is spent.

    They are moved to its front, each with the merit that it had in its turn. Returns their number.
    """
    heap = [(-merits[place], vertices[place]) for place in range(len(vertices))]
    heapq.heapify(heap)
    count = 0
    while heap and money > 0 and not halt[0]:
        vertices[count] = heapq.heappop(heap)[1]
        rate(ends, vertices[count : count + 1], len(ends.counts), odds, prior, merits[count:], halt)
        if heap and merits[count] < -CLOSE_ENOUGH * heap[0][0]:
            heapq.heappush(heap, (-merits[count], vertices[count]))
        else:
            add_seed(ends, vertices[count])
            money -= amount(ends.terms.cost, vertices[count])
            count += 1
    return count
