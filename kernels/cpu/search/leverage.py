"""How much sooner a cascade would end with a seed at each vertex, for all vertices from one cascade.

A cascade that barely succeeds spends most of its rounds squeezing through bottlenecks. So the derivative of the sum
of all activation rounds points at the vertices that widen those. It is found backwards, as in training a network:
each vertex hands the blame for its own round, and for all that wait on it, to the in-neighbours that came just
before it.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Csr, Vertices
from ...jit import lean_kernel
from ...keys import Keys
from ..adjacency import arcs, around, just_met, weight

WINDOW = 1.5
"""Rounds over which a neighbour's share of the blame falls by a factor of e."""
DAMPING = 0.55
"""The power that savings are raised to, since a few vertices of one cascade take nearly all of the blame."""
HORIZON = 16
_GAPS = np.arange(-HORIZON, HORIZON + 1)
RECENT = np.exp(-np.abs(_GAPS) / WINDOW).astype(np.float32)
IN_TIME = (1 / (1 + np.exp(-_GAPS / WINDOW - 1))).astype(np.float32)
"""By a vertex's round less its neighbour's: how much of the neighbour's saving a seed there would earn."""


class _Scratch(NamedTuple):
    order: Vertices
    rounds: Counts
    residual: Counts
    unseeded: Counts
    """The round in which each vertex has enough active in-neighbours, be it a seed or not."""
    blame: Keys
    saving: Keys


def leverage(graph: Csr, sources: Csr, threshold: Counts, seeds: Vertices) -> Keys:
    """`seeds` must have no repeats, and no threshold be 0. Vertices that stay inactive count for nothing."""
    size = len(threshold)
    order, rounds = np.empty(size + 1, np.uint32), np.full(size, -1, np.int32)
    order[: len(seeds)], rounds[seeds] = seeds, 0
    blame, (saving, value) = np.ones(size, np.float32), np.zeros((2, size), np.float32)
    scratch = _Scratch(order, rounds, threshold.copy(), np.full(size, size, np.int32), blame, saving)
    _leverage(graph, sources, len(seeds), scratch, value)
    return value


@lean_kernel
def _gap(later: np.int32, earlier: np.int32) -> np.uint64:
    return np.uint64(min(max(later - earlier, -HORIZON), HORIZON) + HORIZON)


@lean_kernel
def _leverage(graph: Csr, sources: Csr, seeds: int, scratch: _Scratch, value: Keys) -> None:
    order, rounds, residual, unseeded, blame, saving = scratch
    head, tail = 0, seeds
    while head < tail:
        vertex = order[head]
        head += 1
        for arc in arcs(graph, vertex):
            target = graph.neighbours[arc]
            residual[target] -= weight(graph, arc)
            if just_met(graph, residual[target], weight(graph, arc)):
                unseeded[target] = rounds[vertex] + 1
                if rounds[target] < 0:
                    order[tail], rounds[target] = target, rounds[vertex] + 1
                    tail += 1
    # Every vertex after this one in the order has handed on its blame.
    for vertex in order[seeds:tail][::-1]:
        last = rounds[vertex] - 1
        earlier, nearby = np.float32(1e-9), np.float32(1e-9)
        for source in around(sources, vertex):
            recency = RECENT[_gap(last, rounds[source])] * np.float32(rounds[source] > 0)
            nearby += recency
            earlier += recency * np.float32(rounds[source] <= last)
        share = blame[vertex] / earlier
        for source in around(sources, vertex):
            blame[source] += share * RECENT[_gap(last, rounds[source])] * np.float32(rounds[source] <= last)
        # One more seeded neighbour saves about the time between two neighbours' rounds.
        saving[vertex] = (
            blame[vertex] * min(np.float32(rounds[vertex]), np.float32(2 * WINDOW) / nearby)
        ) ** np.float32(DAMPING)
    for vertex in range(len(value)):
        total = np.float32(0)
        for target in around(graph, vertex):
            total += saving[target] * IN_TIME[_gap(unseeded[vertex], rounds[target])]
        value[vertex] = total
