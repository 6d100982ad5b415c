"""The array types that kernels share.

Vertex numbers are unsigned so that Numba emits no check for negative indices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vertices = NDArray[np.uint32]
Counts = NDArray[np.signedinteger]
"""32 bits, except for the thresholds and residuals of a weighted graph."""
Amounts = NDArray[np.int64]
Mask = NDArray[np.bool_]
Words = NDArray[np.uint64]
Bytes = NDArray[np.uint8]

NO_VERTICES: Vertices = np.empty(0, np.uint32)

Halt = Bytes
"""One byte that long kernels poll. Another thread sets it to make them return early."""
NO_HALT: Halt = np.zeros(1, np.uint8)


class Csr(NamedTuple):
    """Vertex v influences ``neighbours[start[v]:start[v + 1]]``."""

    start: Vertices
    neighbours: Vertices


class WeightedCsr(NamedTuple):
    """It goes wherever a Csr does. Each arc's weight is in the units of its target's threshold."""

    start: Vertices
    neighbours: Vertices
    weights: Amounts


def unweighted(graph: Csr) -> Csr:
    return Csr(graph.start, graph.neighbours)


def distinct(*parts: np.ndarray) -> np.ndarray:
    """As `np.unique` of them all. That hashes from NumPy 2.3 on, which takes many times as long as sorting."""
    ordered = np.sort(np.concatenate(parts))
    return np.delete(ordered, np.flatnonzero(ordered[1:] == ordered[:-1]))
