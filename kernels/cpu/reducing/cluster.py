"""An order of the vertices in which every community, at every scale, has consecutive numbers."""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ..prefetch import prefetch


class _Level(NamedTuple):
    """A graph whose vertices are the clusters of the level below."""

    graph: Csr
    strength: Counts
    """The original arcs that each arc stands for; empty at the lowest level, where that is always 1."""
    volume: Counts
    """The sum of the original degrees in each cluster."""


class _Tally(NamedTuple):
    """Arcs counted by the cluster that they lead to. `count` is all zero between uses."""

    count: Counts
    met: Vertices


def community_order(graph: Csr, halt: Halt) -> Vertices:
    """Merge each vertex with the cluster that it is best tied to, contract, and repeat."""
    size = len(graph.start) - 1
    level = _Level(graph, np.empty(0, np.int32), np.diff(graph.start).astype(np.int32))
    tally = _Tally(np.zeros(size, np.int32), np.empty(size + 1, np.uint32))
    parents = []
    while len(level.graph.neighbours) and not halt[0]:
        parent = np.arange(size, dtype=np.uint32)
        clusters = _join(level, parent, level.volume.copy(), np.zeros(size, np.bool_), tally)
        arcs = len(level.graph.neighbours)
        upper = Csr(np.zeros(clusters + 1, np.uint32), np.empty(arcs, np.uint32))
        contracted = _Level(upper, np.empty(arcs, np.int32), np.zeros(clusters, np.int32))
        _contract(level, parent, np.argsort(parent, kind="stable").astype(np.uint32), contracted, tally)
        level, size = contracted._replace(graph=Csr(upper.start, upper.neighbours[: upper.start[-1]])), clusters
        parents.append(parent)
    order = np.arange(size)
    for parent in reversed(parents):
        position = np.empty_like(order)
        position[order] = np.arange(len(order))
        order = np.argsort(position[parent], kind="stable")
    return order.astype(np.uint32)


@lean_kernel
def _count_ties(level: _Level, parent: Vertices, vertex: int, tally: _Tally, met: int) -> int:
    begin, end = level.graph.start[vertex], level.graph.start[vertex + 1]
    # On a huge graph nearly every read misses the cache, so they are all begun at once.
    for neighbour in level.graph.neighbours[begin:end]:
        prefetch(tally.count, parent[neighbour])
        prefetch(level.volume, parent[neighbour])
    for arc in range(begin, end):
        cluster = parent[level.graph.neighbours[arc]]
        tally.met[met] = cluster
        met += tally.count[cluster] == 0
        tally.count[cluster] += level.strength[arc] if len(level.strength) else 1
    return met


@lean_kernel
def _join(level: _Level, parent: Vertices, volume: Counts, joined: np.ndarray, tally: _Tally) -> int:
    """Fill `parent` with cluster numbers and return how many there are. A vertex that another has joined stays put."""
    clusters = 0
    for vertex in range(len(parent)):
        if joined[vertex]:
            continue
        best = 0.0
        for cluster in tally.met[: _count_ties(level, parent, vertex, tally, np.int64(0))]:
            # Ties to a small cluster say more than as many ties to a large one.
            closeness = float(tally.count[cluster]) ** 2 / (float(volume[cluster]) + float(level.volume[vertex]))
            tally.count[cluster] = 0
            if closeness > best:
                best, parent[vertex] = closeness, cluster
        volume[parent[vertex]] += level.volume[vertex]
        joined[parent[vertex]] = True
    for vertex in range(len(parent)):
        volume[vertex] = clusters
        clusters += joined[vertex]
    for vertex in range(len(parent)):
        parent[vertex] = volume[parent[vertex]]
    return clusters


@lean_kernel
def _contract(level: _Level, parent: Vertices, members: Vertices, upper: _Level, tally: _Tally) -> None:
    position, filled = 0, 0
    for cluster in range(len(upper.volume)):
        met = np.int64(0)
        while position < len(members) and parent[members[position]] == cluster:
            member = np.int64(members[position])
            met = _count_ties(level, parent, member, tally, met)
            upper.volume[cluster] += level.volume[member]
            position += 1
        for other in tally.met[:met]:
            if other != cluster:
                upper.graph.neighbours[filled], upper.strength[filled] = other, tally.count[other]
                filled += 1
            tally.count[other] = 0
        upper.graph.start[cluster + 1] = filled
