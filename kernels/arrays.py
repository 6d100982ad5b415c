"""The array types that kernels share, and the special values that they hold.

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
DROPPED = np.uint32(0xFFFFFFFF)
"""Left in a list of seeds in place of one that was dropped, so that the others keep their positions."""
NEVER = -1
"""The round of a vertex that stays inactive."""
NO_LIMIT = (1 << 31) - 2
"""In place of the last round that counts."""

Halt = Bytes
"""One byte that long kernels poll. Another thread sets it to make them return early."""
NO_HALT: Halt = np.zeros(1, np.uint8)


class Csr(NamedTuple):
    """Adjacency lists: those of vertex v are ``neighbours[start[v]:start[v + 1]]``.

    An argument named `graph` lists whom each vertex influences, and one named `sources` who influences it.
    """

    start: Vertices
    neighbours: Vertices


class WeightedCsr(NamedTuple):
    """Any kernel that takes a Csr takes this too. Each arc's weight is in the units of its target's threshold."""

    start: Vertices
    neighbours: Vertices
    weights: Amounts


def unweighted(graph: Csr) -> Csr:
    return Csr(graph.start, graph.neighbours)


def distinct(*parts: np.ndarray) -> np.ndarray:
    """The values of all parts, sorted and without repeats. From NumPy 2.3 on, `np.unique` takes many times as long."""
    ordered = np.sort(np.concatenate(parts))
    return np.delete(ordered, np.flatnonzero(ordered[1:] == ordered[:-1]))
