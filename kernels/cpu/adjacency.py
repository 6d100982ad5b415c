"""Reading a vertex's arcs.

Kernels compile once for plain graphs, where every weight is the constant 1, and once for weighted ones.
"""

from typing import Any

import numba
import numpy as np
from numba.extending import overload

from ..arrays import Csr, Vertices


# Pasted in before typing, since a kernel without reference counts cannot return a slice.
@numba.njit(inline="always")
def around(graph: Csr, vertex: int | np.integer) -> Vertices:
    return graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]


@numba.njit(inline="always")
def arcs(graph: Csr, vertex: int | np.integer) -> range:
    return range(graph.start[vertex], graph.start[vertex + 1])


@numba.njit(inline="always")
def degree(graph: Csr, vertex: int | np.integer) -> int:
    return np.int64(graph.start[vertex + 1]) - np.int64(graph.start[vertex])


def is_weighted(graph: Csr) -> bool:
    return "weights" in graph._fields


def weight(graph: Any, arc: int) -> int:
    return graph.weights[arc] if is_weighted(graph) else 1


def just_met(graph: Csr, left: int, given: int) -> bool:
    """Whether a residual of `left` was positive before `given` was taken off it, and is no longer."""
    return -given < left <= 0


@overload(is_weighted, inline="always")
def _is_weighted(graph):  # type: ignore[no-untyped-def]
    return (lambda graph: True) if "weights" in graph.fields else (lambda graph: False)


@overload(weight, inline="always")
def _weight(graph, arc):  # type: ignore[no-untyped-def]
    return (lambda graph, arc: graph.weights[arc]) if "weights" in graph.fields else (lambda graph, arc: 1)


@overload(just_met, inline="always")
def _just_met(graph, left, given):  # type: ignore[no-untyped-def]
    if "weights" in graph.fields:
        return lambda graph, left, given: (left <= 0) & (left + given > 0)
    return lambda graph, left, given: left == 0
