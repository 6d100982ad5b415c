"""Renumbering a graph, keeping some of its vertices."""

import numpy as np

from ..arrays import Counts, Csr, Vertices
from ..jit import lean_kernel


def induced(graph: Csr, kept: Vertices) -> Csr:
    """The subgraph on `kept`, in which vertex ``kept[i]`` has the number i."""
    number = np.full(len(graph.start) - 1, -1, np.int32)
    number[kept] = np.arange(len(kept), dtype=np.int32)
    most_arcs = int(np.diff(graph.start)[kept].sum())
    result = Csr(np.zeros(len(kept) + 1, np.uint32), np.empty(most_arcs + 1, np.uint32))
    _copy_arcs(graph, kept, number, result)
    return Csr(result.start, result.neighbours[: result.start[-1]])


@lean_kernel
def _copy_arcs(graph: Csr, kept: Vertices, number: Counts, result: Csr) -> None:
    filled = 0
    for position, vertex in enumerate(kept):
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = number[graph.neighbours[arc]]
            result.neighbours[filled] = neighbour
            filled += neighbour >= 0
        result.start[position + 1] = filled
