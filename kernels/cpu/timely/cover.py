"""One round, without arc weights. This is a covering problem, searched by row weighting (Gao et al., EJOR 2015).

A vertex is *late* if it is no seed and has too few seeds among its in-neighbours. The set is held just below the best
cost, so some are late. Each step picks a late vertex, raises its WEIGHT, seeds the best vertex that helps it, and takes
out the seeds that lose least weight. Vertices that stay late thus come to count for more, until they are covered.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Halt, Mask, Vertices
from ...jit import inline_kernel, lean_kernel
from ...rng import below, draw
from ..adjacency import around, degree
from ..terms import amount

LACK, WEIGHT, GAIN, LOSS, MOVED_AT, SEED_PLACE, LATE_PLACE, JOURNALED = np.arange(8, dtype=np.uint64)
"""A vertex's row. LACK is its threshold less its seeded in-neighbours. GAIN sums the weights of its out-neighbours that
are late, and LOSS of those that have no seed to spare. Then come the step at which it last changed, its places in
`seeds` and `lates`, and whether it is in the `journal`."""
ROW = np.uint64(8)
SEEDS, LATES, JOURNAL, WORK = range(4)
"""Entries of `totals`: the lengths of three lists, and the work done."""
ABSENT = -1
VISIT_WORK = 10


class Cover(NamedTuple):
    graph: Csr
    sources: Csr
    cost: Amounts
    free: Mask
    """The vertices that may be seeds."""
    rows: Amounts
    seeds: Vertices
    """A heap, with the seed on top that loses least for its cost; among equals, the one that has stood longest."""
    losses: np.ndarray
    lates: Vertices
    journal: Vertices
    """The vertices that have moved since `best` was brought up to date."""
    best: Mask
    totals: Amounts


def new_cover(graph: Csr, sources: Csr, cost: Amounts, free: Mask, need: Counts, weights: Amounts) -> Cover:
    """With no seeds yet."""
    size = len(need)
    rows = np.zeros((size, int(ROW)), np.int64)
    rows[:, LACK], rows[:, WEIGHT], rows[:, [SEED_PLACE, LATE_PLACE]] = need, weights, ABSENT
    seeds, lates, journal = np.empty((3, size), np.uint32)
    return Cover(
        graph,
        sources,
        cost,
        free,
        rows.ravel(),
        seeds,
        np.empty(size),
        lates,
        journal,
        np.zeros(size, np.bool_),
        np.zeros(4, np.int64),
    )


@lean_kernel
def share_out(sources: Csr, threshold: Counts, seeded: Mask, region: Counts, own: int, need: Counts) -> None:
    """Write into `need` how many seeds each vertex must have in the region `own`, so all can change at once.

    A vertex counts on its own region, and on just as many of the other regions' present seeds as it cannot do without.
    """
    for vertex in range(len(need)):
        short, home = 0 if seeded[vertex] else np.int64(threshold[vertex]), region[vertex]
        for source in around(sources, vertex):
            short -= seeded[source] and region[source] == home
        need[vertex] = threshold[vertex] if home == own else 0
        for source in around(sources, vertex):
            if short > 0 and seeded[source] and region[source] != home:
                short -= 1
                need[vertex] += np.int64(region[source] == own) - np.int64(home == own)


@inline_kernel
def _merit(cover: Cover, vertex: np.uint32, column: np.uint64) -> float:
    rows, row = cover.rows, ROW * vertex
    total = float(rows[row + column] + rows[row + WEIGHT] * max(rows[row + LACK], 0))
    return total / (cover.cost[vertex] + 1e-9) if len(cover.cost) else total


@inline_kernel
def _goes_before(cover: Cover, place: int, loss: float, moved_at: int) -> bool:
    theirs = cover.losses[np.uint64(place)]
    return theirs < loss or (theirs == loss and cover.rows[ROW * cover.seeds[np.uint64(place)] + MOVED_AT] < moved_at)


@inline_kernel
def _put(cover: Cover, place: int, seed: np.uint32, loss: float) -> None:
    cover.seeds[np.uint64(place)], cover.losses[np.uint64(place)] = seed, loss
    cover.rows[ROW * seed + SEED_PLACE] = place


@inline_kernel
def _first_child(cover: Cover, place: int) -> int:
    child = 2 * place + 1
    if child + 1 < cover.totals[SEEDS]:
        moved_at = cover.rows[ROW * cover.seeds[np.uint64(child)] + MOVED_AT]
        child += _goes_before(cover, child + 1, cover.losses[np.uint64(child)], moved_at)
    return child


@lean_kernel
def _reorder(cover: Cover, seed: np.uint32) -> None:
    """Move a seed to its place in the heap."""
    place, loss, moved_at = (
        cover.rows[ROW * seed + SEED_PLACE],
        _merit(cover, seed, LOSS),
        cover.rows[ROW * seed + MOVED_AT],
    )
    while place and not _goes_before(cover, (place - 1) >> 1, loss, moved_at):
        parent = (place - 1) >> 1
        _put(cover, place, cover.seeds[parent], cover.losses[parent])
        place = parent
    while True:
        child = _first_child(cover, place)
        if child >= cover.totals[SEEDS] or not _goes_before(cover, child, loss, moved_at):
            break
        _put(cover, place, cover.seeds[child], cover.losses[child])
        place = child
    _put(cover, place, seed, loss)
    cover.totals[WORK] += VISIT_WORK


@inline_kernel
def _push(cover: Cover, seed: np.uint32) -> None:
    cover.rows[ROW * seed + SEED_PLACE] = cover.totals[SEEDS]
    cover.totals[SEEDS] += 1
    _reorder(cover, seed)


@inline_kernel
def _set_late(cover: Cover, vertex: np.uint32, late: bool) -> None:
    rows, count = cover.rows, cover.totals[LATES]
    if late:
        cover.lates[count], rows[ROW * vertex + LATE_PLACE] = vertex, count
    else:
        place, last = rows[ROW * vertex + LATE_PLACE], cover.lates[count - 1]
        cover.lates[place], rows[ROW * last + LATE_PLACE] = last, place
    cover.totals[LATES] += 1 if late else -1


@inline_kernel
def _tell_sources(cover: Cover, vertex: np.uint32, column: np.uint64, change: int) -> None:
    """Add `change` to the GAIN or the LOSS of a vertex's in-neighbours."""
    for source in around(cover.sources, vertex):
        cover.rows[ROW * source + column] += change
        if column == LOSS and cover.rows[ROW * source + SEED_PLACE] != ABSENT:
            _reorder(cover, source)
    cover.totals[WORK] += degree(cover.sources, vertex) + VISIT_WORK


@lean_kernel
def _enter(cover: Cover, vertex: np.uint32, sign: int) -> None:
    """Add a vertex that is no seed to its in-neighbours' sums, or with a sign of -1 take it off them."""
    lack, change = cover.rows[ROW * vertex + LACK], sign * cover.rows[ROW * vertex + WEIGHT]
    if lack >= 0:
        _tell_sources(cover, vertex, LOSS, change)
    if lack > 0:
        _tell_sources(cover, vertex, GAIN, change)
        _set_late(cover, vertex, sign > 0)


@lean_kernel
def _flip(cover: Cover, vertex: np.uint32, step: int) -> None:
    """Seed a vertex, or take its seed away, and bring all counts up to date."""
    rows, totals = cover.rows, cover.totals
    planting = rows[ROW * vertex + SEED_PLACE] == ABSENT
    sign = -1 if planting else 1
    if not planting:
        totals[SEEDS] -= 1
        last = cover.seeds[totals[SEEDS]]
        rows[ROW * last + SEED_PLACE] = rows[ROW * vertex + SEED_PLACE]
        rows[ROW * vertex + SEED_PLACE] = ABSENT
        if last != vertex:
            _reorder(cover, last)
    _enter(cover, vertex, sign)
    rows[ROW * vertex + MOVED_AT] = step
    if not rows[ROW * vertex + JOURNALED]:
        rows[ROW * vertex + JOURNALED], cover.journal[totals[JOURNAL]] = 1, vertex
        totals[JOURNAL] += 1
    for target in around(cover.graph, vertex):
        row = ROW * target
        # Of its lack before and after the flip.
        higher = rows[row + LACK] + (not planting)
        rows[row + LACK] += sign
        if higher > 0 and rows[row + SEED_PLACE] != ABSENT:
            _reorder(cover, target)
        elif higher == 1:
            _tell_sources(cover, target, GAIN, sign * rows[row + WEIGHT])
            _set_late(cover, target, not planting)
        elif higher == 0 and rows[row + SEED_PLACE] == ABSENT:
            _tell_sources(cover, target, LOSS, sign * rows[row + WEIGHT])
    if planting:
        _push(cover, vertex)
    totals[WORK] += 2 * degree(cover.graph, vertex) + VISIT_WORK


@inline_kernel
def _best_to_add(cover: Cover, late: np.uint32, barred: np.uint32) -> np.uint32:
    """The helper of `late` with most gain, or among equals the one unchanged longest. `barred` comes last."""
    rows, chosen, most, oldest = cover.rows, barred, -1.0, 0
    first = np.int64(cover.sources.start[late])
    for place in range(degree(cover.sources, late) + 1):
        vertex = cover.sources.neighbours[first + place - 1] if place else late
        if cover.free[vertex] and vertex != barred and rows[ROW * vertex + SEED_PLACE] == ABSENT:
            merit, moved_at = _merit(cover, vertex, GAIN), rows[ROW * vertex + MOVED_AT]
            if merit > most or (merit == most and moved_at < oldest):
                chosen, most, oldest = vertex, merit, moved_at
    cover.totals[WORK] += 3 * degree(cover.sources, late)
    return chosen


@lean_kernel
def _note_best(cover: Cover) -> None:
    for vertex in cover.journal[: cover.totals[JOURNAL]]:
        cover.best[vertex] = cover.rows[ROW * vertex + SEED_PLACE] != ABSENT
        cover.rows[ROW * vertex + JOURNALED] = 0
    cover.totals[JOURNAL] = 0


@lean_kernel
def _load(cover: Cover, start: Vertices) -> int:
    """Make `start` the seeds of a new cover, and return their cost."""
    rows, cost = cover.rows, 0
    for place, seed in enumerate(start):
        rows[ROW * seed + JOURNALED], cover.journal[place] = 1, seed
        for target in around(cover.graph, seed):
            rows[ROW * target + LACK] -= 1
    cover.totals[JOURNAL] = len(start)
    for vertex in range(np.uint32(len(cover.free))):
        if not rows[ROW * vertex + JOURNALED]:
            _enter(cover, np.uint32(vertex), np.int64(1))
    for seed in start:
        _push(cover, seed)
        cost += amount(cover.cost, seed)
    return cost


@lean_kernel
def weigh_rows(cover: Cover, start: Vertices, bar: int, work_limit: int, stream: np.uint64, halt: Halt) -> bool:
    """Search from `start`, and say whether a cover that costs at most `bar` was found. `best` has the cheapest."""
    rows, totals, found = cover.rows, cover.totals, False
    cost = _load(cover, start)
    step, added, dropped = 1, np.uint32(len(cover.free)), np.uint32(len(cover.free))
    work_limit += totals[WORK]
    while True:
        if not totals[LATES] and cost <= bar:
            _note_best(cover)
            bar, found = cost, True
        if totals[WORK] > work_limit or halt[0] or not bar:
            return found
        stream, step = draw(stream, 1), step + 1
        if cost >= bar:
            just_added = cover.seeds[0] == added and totals[SEEDS] > 1
            dropped = cover.seeds[_first_child(cover, 0) if just_added else 0]
            _flip(cover, dropped, step)
            cost -= amount(cover.cost, dropped)
            continue
        late = cover.lates[below(stream, totals[LATES])]
        rows[ROW * late + WEIGHT] += 1
        _tell_sources(cover, late, GAIN, np.int64(1))
        _tell_sources(cover, late, LOSS, np.int64(1))
        added = _best_to_add(cover, late, dropped)
        _flip(cover, added, step)
        cost += amount(cover.cost, added)
