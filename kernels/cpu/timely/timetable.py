"""A timetable: every vertex's round under a limit on rounds, kept up to date as seeds come and go.

A vertex that is not active after the last round is *late*, and is given the round after that. Beside its round, each
vertex keeps two counts, which tell at once whether a change in an in-neighbour's round moves it:

- SPARE: what its in-neighbours of earlier rounds give, less its threshold. Below 0, it must move later.
- SOONER: the same for those at least two rounds earlier. From 0 up, it can move earlier.

Changes go into a log, so that a change that does not pay can be taken back.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NEVER, Amounts, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ..adjacency import arcs, degree, weight
from ..spreading.rounds import Rounds, spread_in_rounds
from ..spreading.tentative import ARCS_PER_VISIT
from ..terms import amount

LATE, ENERGY, LOGGED, WORK, FRESH = range(5)
"""Entries of `totals`: what the late vertices are worth, the sum of stake x round, the length of the log, the work
done, and the length of `fresh`."""
SPARE, SOONER, THRESHOLD, QUEUED = np.arange(4, dtype=np.uint64)
"""A vertex's row of `counts`."""
VERTEX, OLD_ROUND, OLD_SPARE, OLD_SOONER = np.arange(4, dtype=np.uint64)
"""A row of the log."""
ROW, ONE = np.uint64(4), np.uint64(1)
"""Both tables are flat, with ROW numbers to a row. Unsigned indices spare Numba's check for negative ones."""
UNLOGGED = -1
"""In place of a limit on work: the change runs to its end, and cannot be taken back."""
LOG_ROOM = 1 << 17
"""In rows."""


class Timetable(NamedTuple):
    graph: Csr
    sources: Csr
    worth: Amounts
    """What each vertex counts for if it is late."""
    stake: Counts
    """Each vertex's weight in the ENERGY."""
    last_round: int
    rounds: Counts
    counts: Counts
    totals: Amounts
    log: Counts
    fresh: Vertices
    """The first few vertices that the last change made late."""
    queue: Vertices
    """A ring, whose length is a power of two."""
    scratch: Amounts
    """First a weight for each round, all 0 between uses, and then room for one vertex's arcs."""
    residual: Counts
    unseeded: Counts
    """These two are room for a whole cascade."""


class Mark(NamedTuple):
    """A moment to which changes can be taken back."""

    logged: int
    late: int
    energy: int


def new_timetable(
    graph: Csr, sources: Csr, threshold: Counts, worth: Amounts, stake: Counts, last_round: int, rounds: Counts
) -> Timetable:
    """`rounds` are those of some seeds, and negative for late vertices."""
    size, longest = len(threshold), int(np.diff(graph.start).max(initial=0))
    counts = np.zeros((size, 4), threshold.dtype)
    counts[:, THRESHOLD] = threshold
    timetable = Timetable(
        graph,
        sources,
        worth,
        stake,
        last_round,
        rounds=np.where(rounds < 0, last_round + 1, rounds).astype(np.int32),
        counts=counts.ravel(),
        totals=np.zeros(5, np.int64),
        log=np.empty(4 * (LOG_ROOM + longest + 2), threshold.dtype),
        fresh=np.empty(64, np.uint32),
        queue=np.empty(1 << size.bit_length(), np.uint32),
        scratch=np.zeros(last_round + longest + 3, np.int64),
        residual=np.empty_like(threshold),
        unseeded=np.empty(size, np.int32),
    )
    _count_all(timetable)
    return timetable


def duplicate(timetable: Timetable) -> Timetable:
    """An empty timetable of the same problem, for `catch_up` to fill."""
    own = ("rounds", "counts", "totals", "log", "fresh", "queue", "scratch", "residual", "unseeded")
    return timetable._replace(
        **{name: np.zeros(getattr(timetable, name).shape, getattr(timetable, name).dtype) for name in own}
    )


def catch_up(timetable: Timetable, original: Timetable) -> None:
    timetable.rounds[:], timetable.counts[:], timetable.totals[:] = original.rounds, original.counts, original.totals


@lean_kernel
def start_over(timetable: Timetable) -> None:
    """Work out every round again from the seeds, by one cascade."""
    rounds, queue, threshold = timetable.rounds, timetable.queue, timetable.residual
    seeds = 0
    for vertex in range(np.uint64(len(rounds))):
        threshold[vertex] = timetable.counts[ROW * vertex + THRESHOLD]
        if rounds[vertex] == 0:
            queue[seeds] = vertex
            seeds += 1
    state = Rounds(rounds, timetable.unseeded, queue, timetable.residual)
    spread_in_rounds(timetable.graph, threshold, queue[:seeds], timetable.last_round, state)
    for vertex in range(len(rounds)):
        if rounds[vertex] == NEVER:
            rounds[vertex] = timetable.last_round + 1
    _count_all(timetable)


@lean_kernel
def _count_all(timetable: Timetable) -> None:
    timetable.totals[LATE] = 0
    for vertex in range(np.uint64(len(timetable.rounds))):
        own, cell = timetable.rounds[vertex], ROW * vertex
        timetable.counts[cell + SPARE] = _given_before(timetable, vertex, own) - timetable.counts[cell + THRESHOLD]
        timetable.counts[cell + SOONER] = _given_before(timetable, vertex, own - 1) - timetable.counts[cell + THRESHOLD]
        if own > timetable.last_round:
            timetable.totals[LATE] += amount(timetable.worth, vertex)


@inline_kernel
def _given_before(timetable: Timetable, vertex: np.uint64, limit: int) -> int:
    """What a vertex gets from its in-neighbours of rounds before `limit`."""
    total = 0
    for arc in arcs(timetable.sources, vertex):
        total += weight(timetable.sources, arc) * (timetable.rounds[timetable.sources.neighbours[arc]] < limit)
    return total


@inline_kernel
def mark(timetable: Timetable) -> Mark:
    return Mark(timetable.totals[LOGGED], timetable.totals[LATE], timetable.totals[ENERGY])


@inline_kernel
def commit(timetable: Timetable) -> None:
    """Keep all changes so far."""
    timetable.totals[LOGGED] = 0


@inline_kernel
def take_back(timetable: Timetable, to: Mark) -> None:
    log, totals = timetable.log, timetable.totals
    for entry in range(totals[LOGGED] - 1, to.logged - 1, -1):
        row = ROW * np.uint64(entry)
        vertex = np.uint64(log[row + VERTEX])
        timetable.rounds[vertex] = log[row + OLD_ROUND]
        timetable.counts[ROW * vertex + SPARE], timetable.counts[ROW * vertex + SOONER] = (
            log[row + OLD_SPARE],
            log[row + OLD_SOONER],
        )
    totals[LOGGED], totals[LATE], totals[ENERGY] = to


@inline_kernel
def _write_down(timetable: Timetable, entry: np.uint64, vertex: np.uint64) -> None:
    log, row = timetable.log, ROW * entry
    log[row + VERTEX], log[row + OLD_ROUND] = vertex, timetable.rounds[vertex]
    log[row + OLD_SPARE], log[row + OLD_SOONER] = (
        timetable.counts[ROW * vertex + SPARE],
        timetable.counts[ROW * vertex + SOONER],
    )


@inline_kernel
def _find_round(timetable: Timetable, vertex: np.uint64) -> None:
    """Set the round and the counts that its in-neighbours give a vertex, as if it were no seed."""
    sources, rounds, by_round, cell = timetable.sources, timetable.rounds, timetable.scratch, ROW * vertex
    before, latest = np.int64(timetable.last_round), np.int64(0)
    for arc in arcs(sources, vertex):
        theirs = rounds[sources.neighbours[arc]]
        by_round[np.uint64(theirs)] += weight(sources, arc)
        before, latest = min(before, theirs), max(latest, theirs)
    sooner = -np.int64(timetable.counts[cell + THRESHOLD])
    earliest = before = before if sooner < 0 else 0
    while before < timetable.last_round and sooner + by_round[np.uint64(before)] < 0:
        sooner += by_round[np.uint64(before)]
        before += 1
    rounds[vertex] = before + 1
    timetable.counts[cell + SPARE], timetable.counts[cell + SOONER] = sooner + by_round[np.uint64(before)], sooner
    for theirs in range(earliest, latest + 1):
        by_round[np.uint64(theirs)] = 0


@inline_kernel
def _move(timetable: Timetable, vertex: np.uint64, earlier: bool) -> None:
    """Give a vertex its new round. Most move by just one, and then only one of its two counts needs a recount."""
    counts, cell, old = timetable.counts, ROW * vertex, timetable.rounds[vertex]
    if old:
        other = _given_before(timetable, vertex, old - 2 if earlier else old + 1) - counts[cell + THRESHOLD]
        if earlier and other < 0:
            timetable.rounds[vertex], counts[cell + SPARE], counts[cell + SOONER] = (
                old - 1,
                counts[cell + SOONER],
                other,
            )
            return
        if not earlier and (other >= 0 or old == timetable.last_round):
            timetable.rounds[vertex], counts[cell + SPARE], counts[cell + SOONER] = old + 1, other, counts[cell + SPARE]
            return
    _find_round(timetable, vertex)


@lean_kernel
def flip(timetable: Timetable, first: np.uint32, limit: int) -> bool:
    """Seed a vertex, or take its seed away, and update every round that depends on it.

    Returns False if `limit` work or the log ran out first; the change must then be taken back. In one flip all rounds
    move the same way, so they end at the true ones in whatever order they are updated.
    """
    graph, rounds, counts = timetable.graph, timetable.rounds, timetable.counts
    queue, totals = timetable.queue, timetable.totals
    planting, logging, last = rounds[first] != 0, np.uint64(limit != UNLOGGED), timetable.last_round
    moved_arcs, ring = timetable.scratch[last + 2 :], np.uint64(len(queue) - 1)
    logged, work, head, tail = np.uint64(totals[LOGGED]), 0, np.uint64(0), ONE
    queue[0], totals[FRESH] = first, 0
    if not logging:
        # Vertices that lose their support creep through every round, so a whole cascade may be quicker.
        limit = 2 * len(graph.neighbours) + ARCS_PER_VISIT * len(rounds)
    # Every vertex whose round is out of date is in the queue.
    while head != tail and work < limit and (logged < LOG_ROOM or not logging):
        vertex = np.uint64(queue[head & ring])
        head += ONE
        counts[ROW * vertex + QUEUED], old = 0, np.int64(rounds[vertex])
        _write_down(timetable, logged, vertex)
        logged += logging
        if planting and head == ONE:
            rounds[vertex] = 0
        else:
            _move(timetable, vertex, planting)
        new = np.int64(rounds[vertex])
        work += degree(graph, vertex) + degree(timetable.sources, vertex) + 4 * ARCS_PER_VISIT
        totals[ENERGY] += timetable.stake[vertex] * (new - old)
        if max(old, new) > last:
            totals[LATE] += -amount(timetable.worth, vertex) if planting else amount(timetable.worth, vertex)
            timetable.fresh[totals[FRESH]] = vertex
            totals[FRESH] += totals[FRESH] + 1 < len(timetable.fresh)
        # Only neighbours whose round lies between the two, or just after, count it differently now.
        found, after, span = np.uint64(0), min(old, new) + 1, np.uint64(abs(new - old))
        for arc in arcs(graph, vertex):
            moved_arcs[found] = arc
            found += np.uint64(np.uint64(rounds[graph.neighbours[arc]] - after) <= span)
        for place in range(found):
            arc = np.uint64(moved_arcs[place])
            target = np.uint64(graph.neighbours[arc])
            own, cell = rounds[target], ROW * target
            _write_down(timetable, logged, target)
            logged += logging
            spare = counts[cell + SPARE] + weight(graph, arc) * (np.int64(new < own) - np.int64(old < own))
            sooner = counts[cell + SOONER] + weight(graph, arc) * (np.int64(new + 1 < own) - np.int64(old + 1 < own))
            counts[cell + SPARE], counts[cell + SOONER] = spare, sooner
            moves = ((spare < 0) & (own <= last)) | ((sooner >= 0) & (own > 1))
            queue[tail & ring] = target
            tail += np.uint64(moves & (counts[cell + QUEUED] == 0))
            counts[cell + QUEUED] |= moves
    finished = head == tail
    while head != tail:
        counts[ROW * np.uint64(queue[head & ring]) + QUEUED] = 0
        head += ONE
    totals[LOGGED] = logged
    totals[WORK] += work
    if not finished and not logging:
        start_over(timetable)
        totals[WORK] += limit
    return finished or not logging
