"""Renumbering a graph, keeping some of its vertices."""

import numpy as np

from ...arrays import Amounts, Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ..adjacency import is_weighted, weight


def induced(graph: Csr, kept: Vertices, halt: Halt) -> Csr:
    """The subgraph on `kept`, in which vertex ``kept[i]`` has the number i. On `halt` it is of no use."""
    number = np.full(len(graph.start) - 1, -1, np.int32)
    number[kept] = np.arange(len(kept), dtype=np.int32)
    most_arcs = int(np.diff(graph.start)[kept].sum())
    fields = [np.zeros(len(kept) + 1, np.uint32), *(np.empty(most_arcs + 1, field.dtype) for field in graph[1:])]
    weights = fields[2] if is_weighted(graph) else np.empty(0, np.int64)
    _copy_arcs(graph, kept, number, Csr(*fields[:2]), weights, halt)
    return type(graph)(fields[0], *(field[: fields[0][-1]] for field in fields[1:]))


@lean_kernel
def _copy_arcs(graph: Csr, kept: Vertices, number: Counts, result: Csr, weights: Amounts, halt: Halt) -> None:
    filled = 0
    for position, vertex in enumerate(kept):
        if halt[0]:
            return
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = number[graph.neighbours[arc]]
            result.neighbours[filled] = neighbour
            if is_weighted(graph):
                weights[filled] = weight(graph, arc)
            filled += neighbour >= 0
        result.start[position + 1] = filled
