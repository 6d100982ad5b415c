"""Every vertex's round under a limit, kept up to date as seeds come and go.

Beside its round, a vertex counts the in-neighbours that came at least one round before it, and those that came at least
two. So it knows at once whether a neighbour's change moves it. A late vertex has the round after the last.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ..adjacency import arcs, degree, weight
from ..spreading.tentative import ARCS_PER_VISIT
from ..terms import amount

LATE, ENERGY, LOGGED, WORK, FRESH = range(5)
"""Entries of `totals`: what the late vertices are worth, the sum of stake x round, the length of the log, the work
done, and the length of `fresh`."""
UNLOGGED = -1
"""In place of a limit on work: the change runs to its end, and cannot be taken back."""
LOG_ROOM = 1 << 17
"""In entries: a vertex, and the round and two counts that it had."""
ONE, TWO, THREE, FOUR = np.arange(1, 5, dtype=np.uint64)


class Timetable(NamedTuple):
    graph: Csr
    sources: Csr
    worth: Amounts
    stake: Counts
    last_round: int
    rounds: Counts
    counts: Counts
    """Four numbers for each vertex: its two counts less its threshold, its threshold, and whether it is queued."""
    totals: Amounts
    log: Counts
    fresh: Vertices
    """Some of the vertices that the last change made late."""
    queue: Vertices
    """A ring, whose length is a power of two."""
    scratch: Amounts
    """First a weight for each round, all 0 between uses, and then room for one vertex's arcs."""


class Mark(NamedTuple):
    logged: int
    late: int
    energy: int


def new_timetable(
    graph: Csr, sources: Csr, threshold: Counts, worth: Amounts, stake: Counts, last_round: int, rounds: Counts
) -> Timetable:
    """`rounds` are those of some seeds, and negative for late vertices."""
    size, longest = len(threshold), int(np.diff(graph.start).max(initial=0))
    counts = np.zeros((size, 4), threshold.dtype)
    counts[:, 2] = threshold
    timetable = Timetable(
        *(graph, sources, worth, stake, last_round),
        rounds=np.where(rounds < 0, last_round + 1, rounds).astype(np.int32),
        counts=counts.ravel(),
        totals=np.zeros(5, np.int64),
        log=np.empty(4 * (LOG_ROOM + longest + 2), threshold.dtype),
        fresh=np.empty(64, np.uint32),
        queue=np.empty(1 << size.bit_length(), np.uint32),
        scratch=np.zeros(last_round + longest + 3, np.int64),
    )
    _count_all(timetable)
    return timetable


def duplicate(timetable: Timetable) -> Timetable:
    """One of the same problem, for `catch_up` to fill."""
    own = ("rounds", "counts", "totals", "log", "fresh", "queue", "scratch")
    return timetable._replace(
        **{name: np.zeros(getattr(timetable, name).shape, getattr(timetable, name).dtype) for name in own}
    )


def catch_up(timetable: Timetable, original: Timetable) -> None:
    timetable.rounds[:], timetable.counts[:], timetable.totals[:] = original.rounds, original.counts, original.totals


@lean_kernel
def _start_over(timetable: Timetable) -> None:
    """Work out every round again from the seeds, by one cascade."""
    graph, rounds, counts, queue, last = (
        timetable.graph,
        timetable.rounds,
        timetable.counts,
        timetable.queue,
        timetable.last_round,
    )
    head, tail = 0, 0
    for wanted in range(2):
        for vertex in range(len(rounds)):
            if rounds[vertex]:
                rounds[vertex] = 1 if counts[4 * vertex + 2] <= 0 else last + 1
            counts[4 * vertex] = counts[4 * vertex + 2]
            if rounds[vertex] == wanted:
                queue[tail] = vertex
                tail += 1
    while head < tail and rounds[queue[head]] < last:
        for arc in arcs(graph, queue[head]):
            target = graph.neighbours[arc]
            counts[FOUR * target] -= weight(graph, arc)
            if counts[FOUR * target] <= 0 and rounds[target] > last:
                rounds[target], queue[tail] = rounds[queue[head]] + 1, target
                tail += 1
        head += 1
    _count_all(timetable)


@lean_kernel
def _count_all(timetable: Timetable) -> None:
    timetable.totals[LATE] = 0
    for vertex in range(np.uint64(len(timetable.rounds))):
        own, cell = timetable.rounds[vertex], FOUR * vertex
        timetable.counts[cell] = _given_before(timetable, vertex, own) - timetable.counts[cell + TWO]
        timetable.counts[cell + ONE] = _given_before(timetable, vertex, own - 1) - timetable.counts[cell + TWO]
        if own > timetable.last_round:
            timetable.totals[LATE] += amount(timetable.worth, vertex)


@inline_kernel
def _given_before(timetable: Timetable, vertex: np.uint64, limit: int) -> int:
    total = 0
    for arc in arcs(timetable.sources, vertex):
        total += weight(timetable.sources, arc) * (timetable.rounds[timetable.sources.neighbours[arc]] < limit)
    return total


@inline_kernel
def mark(timetable: Timetable) -> Mark:
    return Mark(timetable.totals[LOGGED], timetable.totals[LATE], timetable.totals[ENERGY])


@inline_kernel
def commit(timetable: Timetable) -> None:
    timetable.totals[LOGGED] = 0


@inline_kernel
def take_back(timetable: Timetable, to: Mark) -> None:
    log, totals = timetable.log, timetable.totals
    for entry in range(totals[LOGGED] - 1, to.logged - 1, -1):
        row = FOUR * np.uint64(entry)
        vertex = np.uint64(log[row])
        timetable.rounds[vertex] = log[row + ONE]
        timetable.counts[FOUR * vertex], timetable.counts[FOUR * vertex + ONE] = log[row + TWO], log[row + THREE]
    totals[LOGGED], totals[LATE], totals[ENERGY] = to


@inline_kernel
def _write_down(timetable: Timetable, entry: np.uint64, vertex: np.uint64) -> None:
    log, row = timetable.log, FOUR * entry
    log[row], log[row + ONE] = vertex, timetable.rounds[vertex]
    log[row + TWO], log[row + THREE] = timetable.counts[FOUR * vertex], timetable.counts[FOUR * vertex + ONE]


@inline_kernel
def _find_round(timetable: Timetable, vertex: np.uint64) -> None:
    """Set the round and the counts that its in-neighbours give a vertex, as if it were no seed."""
    sources, rounds, by_round, cell = timetable.sources, timetable.rounds, timetable.scratch, FOUR * vertex
    before, latest = np.int64(timetable.last_round), np.int64(0)
    for arc in arcs(sources, vertex):
        theirs = rounds[sources.neighbours[arc]]
        by_round[np.uint64(theirs)] += weight(sources, arc)
        before, latest = min(before, theirs), max(latest, theirs)
    sooner = -np.int64(timetable.counts[cell + TWO])
    earliest = before = before if sooner < 0 else 0
    while before < timetable.last_round and sooner + by_round[np.uint64(before)] < 0:
        sooner += by_round[np.uint64(before)]
        before += 1
    rounds[vertex] = before + 1
    timetable.counts[cell], timetable.counts[cell + ONE] = sooner + by_round[np.uint64(before)], sooner
    for theirs in range(earliest, latest + 1):
        by_round[np.uint64(theirs)] = 0


@inline_kernel
def _move(timetable: Timetable, vertex: np.uint64, earlier: bool) -> None:
    """Most vertices move by one round, and then one of the two counts becomes the other."""
    counts, cell, old = timetable.counts, FOUR * vertex, timetable.rounds[vertex]
    if old:
        other = _given_before(timetable, vertex, old - 2 if earlier else old + 1) - counts[cell + TWO]
        if earlier and other < 0:
            timetable.rounds[vertex], counts[cell], counts[cell + ONE] = old - 1, counts[cell + ONE], other
            return
        if not earlier and (other >= 0 or old == timetable.last_round):
            timetable.rounds[vertex], counts[cell], counts[cell + ONE] = old + 1, other, counts[cell]
            return
    _find_round(timetable, vertex)


@lean_kernel
def flip(timetable: Timetable, first: np.uint32, limit: int) -> bool:
    """Seed a vertex, or take its seed away, and move every round that follows. False if that was cut short.

    All rounds move the same way, so they end at the true ones in whatever order they are worked out.
    """
    graph, rounds, counts, queue, totals = (
        timetable.graph,
        timetable.rounds,
        timetable.counts,
        timetable.queue,
        timetable.totals,
    )
    planting, logging, last = rounds[first] != 0, np.uint64(limit != UNLOGGED), timetable.last_round
    moved_arcs, ring = timetable.scratch[last + 2 :], np.uint64(len(queue) - 1)
    logged, work, head, tail = np.uint64(totals[LOGGED]), 0, np.uint64(0), ONE
    queue[0], totals[FRESH] = first, 0
    if not logging:
        # Vertices that have lost their support pass through every round on their way to being late.
        limit = 2 * len(graph.neighbours) + ARCS_PER_VISIT * len(rounds)
    while head != tail and work < limit and (logged < LOG_ROOM or not logging):
        vertex = np.uint64(queue[head & ring])
        head += ONE
        counts[FOUR * vertex + THREE], old = 0, np.int64(rounds[vertex])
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
            own, cell = rounds[target], FOUR * target
            _write_down(timetable, logged, target)
            logged += logging
            spare = counts[cell] + weight(graph, arc) * (np.int64(new < own) - np.int64(old < own))
            sooner = counts[cell + ONE] + weight(graph, arc) * (np.int64(new + 1 < own) - np.int64(old + 1 < own))
            counts[cell], counts[cell + ONE] = spare, sooner
            moves = ((spare < 0) & (own <= last)) | ((sooner >= 0) & (own > 1))
            queue[tail & ring] = target
            tail += np.uint64(moves & (counts[cell + THREE] == 0))
            counts[cell + THREE] |= moves
    finished = head == tail
    while head != tail:
        counts[FOUR * np.uint64(queue[head & ring]) + THREE] = 0
        head += ONE
    totals[LOGGED] = logged
    totals[WORK] += work
    if not finished and not logging:
        _start_over(timetable)
        totals[WORK] += limit
    return finished or not logging
