"""Simulated annealing on an activation order.

Every vertex has a time, and all but the seeds have enough earlier in-neighbours. A move gives one vertex a new time,
after enough of its in-neighbours. If it was a seed, the earlier vertices that could not do without it become seeds:
with none the set shrinks, with one it moves sideways, and with more it grows, which the temperature must allow.
For feedback vertex sets this is the move of Galinier, Lemamou and Bouzidi (J. Heuristics, 2013).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Counts, Csr, Halt, Mask, Vertices
from ...jit import inline_kernel, lean_kernel
from ...rng import below, draw, unit
from ..adjacency import arcs, around, degree, is_weighted, weight

Times = NDArray[np.int64]

SEED_TIME, END_OF_TIME = -1, 1 << 52
MOVE_WORK = 16


class Cooling(NamedTuple):
    hottest: float
    coldest: float
    shuffling: float
    """How often a vertex that is no seed gets a new time when it is drawn. Such moves only pass slack around."""
    work_limit: int
    """The temperature falls geometrically over this much work."""
    stream: np.uint64


class Order(NamedTuple):
    time: Times
    slack: Counts
    """What earlier in-neighbours give beyond the threshold; negative for a seed, which has none."""
    buffer: Times
    """Room for the times of one vertex's in-neighbours."""


def anneal(
    graph: Csr, sources: Csr, threshold: Counts, seeds: Vertices, trail: Vertices, cooling: Cooling, halt: Halt
) -> Vertices:
    """The smallest target set that it passes through. `seeds` activate the vertices in the order `trail`.

    No threshold may be 0.
    """
    size = len(threshold)
    order = Order(np.empty(size, np.int64), np.empty_like(threshold), np.empty(size, np.int64))
    order.time[trail] = np.arange(1, size + 1) * (END_OF_TIME // (size + 1))
    order.time[seeds] = SEED_TIME
    best = order.time == SEED_TIME
    _anneal(graph, sources, threshold, order, len(seeds), best, cooling, halt)
    return np.flatnonzero(best).astype(np.uint32)


@lean_kernel
def select(values: Times, rank: int) -> int:
    """The value that sorting would put at `rank` (Hoare's FIND). It reorders `values`."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = values[rank], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        low, high = left if right < rank else low, right if rank < left else high
    return values[rank]


@lean_kernel
def _weighted_ready_at(sources: Csr, need: int, time: Times, vertex: np.uint64) -> int:
    too_early, enough = SEED_TIME - 1, END_OF_TIME
    # A bisection with the in-neighbours' times as pivots. They come in no order, so few lie between the bounds.
    for source in around(sources, vertex):
        if too_early < time[source] and time[source] < enough:
            given = 0
            for arc in arcs(sources, vertex):
                given += weight(sources, arc) * (time[sources.neighbours[arc]] <= time[source])
            too_early, enough = (too_early, time[source]) if given >= need else (time[source], enough)
    return max(enough, 0)


@inline_kernel
def _ready_at(sources: Csr, threshold: Counts, order: Order, vertex: np.uint64) -> int:
    """The time after which a vertex has enough in-neighbours."""
    if is_weighted(sources):
        return _weighted_ready_at(sources, threshold[vertex], order.time, vertex)
    if threshold[vertex] > degree(sources, vertex):
        return END_OF_TIME
    latest = np.int64(0)
    for place, source in enumerate(around(sources, vertex)):
        order.buffer[place] = order.time[source]
        latest = max(latest, order.time[source])
    if threshold[vertex] == degree(sources, vertex):
        return latest
    return max(select(order.buffer[: degree(sources, vertex)], threshold[vertex] - 1), 0)


@inline_kernel
def _count_slack(sources: Csr, threshold: Counts, order: Order, vertex: np.uint64) -> None:
    earlier = 0
    for arc in arcs(sources, vertex):
        earlier += weight(sources, arc) * (order.time[sources.neighbours[arc]] < order.time[vertex])
    order.slack[vertex] = earlier - threshold[vertex]


@lean_kernel
def _move(graph: Csr, sources: Csr, threshold: Counts, order: Order, vertex: np.uint64, time: int) -> None:
    for arc in arcs(graph, vertex):
        target = graph.neighbours[arc]
        change = np.int32(time < order.time[target]) - np.int32(order.time[vertex] < order.time[target])
        order.slack[target] += change * weight(graph, arc)
    order.time[vertex] = time
    _count_slack(sources, threshold, order, vertex)


@lean_kernel
def _anneal(
    graph: Csr, sources: Csr, threshold: Counts, order: Order, seeds: int, best: Mask, cooling: Cooling, halt: Halt
) -> None:
    time, slack, _ = order
    size, fewest, work, word = len(time), seeds, 0, cooling.stream
    for vertex in range(np.uint64(size)):
        _count_slack(sources, threshold, order, vertex)
    # Only seeds have negative slack between moves.
    while work < cooling.work_limit and not halt[0]:
        temperature = cooling.hottest * (cooling.coldest / cooling.hottest) ** (work / cooling.work_limit)
        uphill = np.exp(-1 / temperature)
        for _ in range(size):
            word = draw(word, 1)
            # Visiting the vertices in turn would sweep the seeds to one end.
            vertex = below(word, size)
            was_seed = time[vertex] == SEED_TIME
            work += 2
            if not was_seed and unit(word) > cooling.shuffling:
                continue
            work += MOVE_WORK + degree(graph, vertex) + degree(sources, vertex)
            # It can move to between `earliest` and `latest`. Those that rely on it before then are stranded.
            earliest, latest, stranded = _ready_at(sources, threshold, order, vertex), END_OF_TIME, 0
            for arc in arcs(graph, vertex):
                target = graph.neighbours[arc]
                relies = (slack[target] < weight(graph, arc)) & (time[target] > time[vertex])
                stranded += relies & (time[target] <= earliest)
                latest = min(latest, time[target] if relies & (time[target] > earliest) else END_OF_TIME)
            if latest - earliest < 2 or (stranded > 1 and unit(word) >= uphill ** (stranded - 1)):
                continue
            moment = earliest + 1 + np.int64(draw(word, 2) % np.uint64(latest - earliest - 1))
            _move(graph, sources, threshold, order, vertex, moment)
            work += (1 + stranded) * (MOVE_WORK + 2 * degree(graph, vertex))
            seeds -= was_seed
            for target in around(graph, vertex):
                if slack[target] < 0 and time[target] != SEED_TIME:
                    _move(graph, sources, threshold, order, np.uint64(target), np.int64(SEED_TIME))
                    seeds += 1
            if seeds < fewest:
                fewest, work = seeds, work + _note(time, best)
        if seeds == fewest:
            work += _note(time, best)


@lean_kernel
def _note(time: Times, best: Mask) -> int:
    """Record the present seeds as the best, and return the work."""
    for vertex in range(len(time)):
        best[vertex] = time[vertex] == SEED_TIME
    return len(time) // 8
