"""Shortest paths from sample vertices, for estimates of closeness and betweenness (Brandes, 2001)."""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Csr, Halt, Vertices
from ...jit import kernel
from ..adjacency import arcs

REACHED, DISTANCE, BETWEEN = range(3)


@kernel
def path_sums(graph: Csr, roots: Vertices, halt: Halt) -> NDArray[np.float64]:
    """For each vertex: how many other roots reach it, their total distance, and its share of their shortest paths."""
    size = len(graph.start) - 1
    sums, queue = np.zeros((3, size)), np.empty(size, np.uint32)
    distance, paths, onward = np.full(size, -1, np.int32), np.empty(size), np.empty(size)
    for root in roots:
        if halt[0]:
            break
        queue[0], distance[root], paths[root], head, tail = root, 0, 1.0, 0, 1
        while head < tail:
            vertex, head = queue[head], head + 1
            for arc in arcs(graph, vertex):
                target = graph.neighbours[arc]
                if distance[target] < 0:
                    queue[tail], distance[target], paths[target], tail = target, distance[vertex] + 1, 0.0, tail + 1
                if distance[target] > distance[vertex]:
                    # Across a large lattice the count would overflow.
                    paths[target] = min(paths[target] + paths[vertex], 1e300)
        for place in range(tail - 1, 0, -1):
            vertex, beyond = queue[place], 0.0
            for arc in arcs(graph, vertex):
                if distance[graph.neighbours[arc]] > distance[vertex]:
                    beyond += onward[graph.neighbours[arc]]
            onward[vertex] = beyond + 1 / paths[vertex]
            sums[REACHED, vertex] += 1
            sums[DISTANCE, vertex] += distance[vertex]
            sums[BETWEEN, vertex] += beyond * paths[vertex]
        for place in range(tail):
            distance[queue[place]] = -1
    return sums
