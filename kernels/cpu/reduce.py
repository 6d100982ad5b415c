"""Reductions that never change the size of a smallest target set."""

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import kernel

OPEN, FREE, FORCED, FOLLOWER = range(4)


@kernel
def settle(graph: Csr, sources: Csr, threshold: Counts, undirected: bool) -> tuple[np.ndarray, Counts]:
    """Each vertex's fate, and the thresholds left to the OPEN ones.

    FREE: its threshold is met by settled vertices. FORCED: its threshold exceeds its open in-neighbours, so it is
    a seed. FOLLOWER: a leaf of threshold 1, whose neighbour would be as good a seed, or a vertex that influences
    no open one; it activates last and helps nobody.
    """
    size = len(threshold)
    fate, need = np.full(size, OPEN, np.uint8), threshold.copy()
    inward, outward = np.empty(size, np.int32), np.empty(size, np.int32)
    stack, stacked = np.empty(size, np.uint32), np.ones(size, np.bool_)
    for vertex in range(size):
        inward[vertex] = sources.start[vertex + 1] - sources.start[vertex]
        outward[vertex] = graph.start[vertex + 1] - graph.start[vertex]
        stack[size - 1 - vertex] = vertex
    top = size
    # No rule applies to an open vertex that is not on the stack.
    while top:
        top -= 1
        current = stack[top]
        stacked[current] = False
        if need[current] <= 0:
            fate[current] = FREE
        elif need[current] > inward[current]:
            fate[current] = FORCED
        elif outward[current] == 0 or (undirected and inward[current] == 1):
            fate[current] = FOLLOWER
        else:
            continue
        for side, counts, help_given in ((graph, inward, int(fate[current] != FOLLOWER)), (sources, outward, 0)):
            for other in side.neighbours[side.start[current] : side.start[current + 1]]:
                counts[other] -= 1
                need[other] -= help_given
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
