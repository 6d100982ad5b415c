"""Reductions that never change the cost of activating every vertex, with any costs and weights."""

import numpy as np

from ...arrays import Amounts, Counts, Csr, Vertices
from ...jit import kernel
from ..adjacency import arcs, around, degree, weight
from ..terms import amount

OPEN, FREE, FORCED, FOLLOWER = range(4)


@kernel
def settle(graph: Csr, sources: Csr, threshold: Counts, undirected: bool, cost: Amounts) -> tuple[np.ndarray, Counts]:
    """Each vertex's fate, and the thresholds left to the OPEN ones.

    FREE: its threshold is met by settled vertices. FORCED: its threshold exceeds what its open in-neighbours can give,
    so it is a seed. FOLLOWER: a leaf whose neighbour activates it and costs no more, or a vertex that influences no
    open one; it activates last and helps nobody.
    """
    size = len(threshold)
    fate, need = np.full(size, OPEN, np.uint8), threshold.copy()
    inward, outward = np.zeros(size, np.int64), np.empty(size, np.int32)
    stack, stacked = np.empty(size, np.uint32), np.ones(size, np.bool_)
    for vertex in range(size):
        for arc in arcs(sources, vertex):
            inward[vertex] += weight(sources, arc)
        outward[vertex] = degree(graph, vertex)
        stack[size - 1 - vertex] = vertex
    top = size
    # No rule applies to an open vertex that is not on the stack.
    while top:
        top -= 1
        current = stack[top]
        stacked[current] = False
        follows = outward[current] == 0
        if undirected and outward[current] == 1:
            for other in around(graph, current):
                follows |= fate[other] == OPEN and amount(cost, other) <= amount(cost, current)
        if need[current] <= 0:
            fate[current] = FREE
        elif need[current] > inward[current]:
            fate[current] = FORCED
        elif follows:
            fate[current] = FOLLOWER
        else:
            continue
        for arc in arcs(graph, current):
            inward[graph.neighbours[arc]] -= weight(graph, arc)
            need[graph.neighbours[arc]] -= weight(graph, arc) * (fate[current] != FOLLOWER)
        for other in around(sources, current):
            outward[other] -= 1
        for side in (graph, sources):
            for other in around(side, current):
                if fate[other] == OPEN and not stacked[other]:
                    stack[top], stacked[other] = other, True
                    top += 1
    return fate, need


@kernel
def components(graph: Csr, sources: Csr, undirected: bool) -> tuple[Vertices, Counts]:
    """All vertices in breadth-first order, and the number of each one's weakly connected component."""
    size = len(graph.start) - 1
    order, component = np.empty(size, np.uint32), np.full(size, -1, np.int32)
    head, tail, count = 0, 0, 0
    for root in range(size):
        if component[root] >= 0:
            continue
        order[tail], component[root] = root, count
        tail += 1
        while head < tail:
            for side in (graph, sources):
                for other in side.neighbours[side.start[order[head]] : side.start[order[head] + 1]]:
                    if component[other] < 0:
                        order[tail], component[other] = other, count
                        tail += 1
                if undirected:
                    break
            head += 1
        count += 1
    return order, component
