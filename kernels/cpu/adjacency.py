"""Reading a vertex's arcs."""

import numba
import numpy as np

from ..arrays import Csr, Vertices


# Pasted in before typing, since a kernel without reference counts cannot return a slice.
@numba.njit(inline="always")
def around(graph: Csr, vertex: int | np.integer) -> Vertices:
    return graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]


@numba.njit(inline="always")
def degree(graph: Csr, vertex: int | np.integer) -> int:
    return np.int64(graph.start[vertex + 1]) - np.int64(graph.start[vertex])
