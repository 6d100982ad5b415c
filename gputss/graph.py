"""The graph model: a simple graph in CSR form that remembers the user's labels."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .kernels.arrays import Csr, Vertices

MAX_VERTICES = 200_000_000
MAX_EDGES = 2_000_000_000
"""Both directions of every edge must fit 32-bit arc numbers."""


def check_size(vertices: int, edges: int, where: str) -> None:
    for count, limit, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"{where}: {count:,} {noun} is over the limit of {limit:,}")


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph without loops or duplicate edges. Make one with `read_graph` or `as_graph`.

    Vertices are numbered in the order of `labels`, which is the order that breaks ties.
    """

    csr: Csr
    sources: Csr
    """Whom each vertex is influenced by: `csr` itself unless the graph is directed."""
    label_array: NDArray[Any]
    directed: bool = False
    name: str = "graph"
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """Vertex attributes, in the order of `labels`, with None where a vertex has no value."""
    dropped_loops: int = 0
    dropped_duplicates: int = 0
    notes: tuple[str, ...] = ()
    """What reading dropped or assumed."""

    @property
    def num_vertices(self) -> int:
        return len(self.label_array)

    @property
    def num_edges(self) -> int:
        return len(self.csr.neighbours) // (1 if self.directed else 2)

    @cached_property
    def labels(self) -> list[Any]:
        return self.label_array.tolist()

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the labels, the edges and their direction."""
        digest = hashlib.sha256(b"directed" if self.directed else b"undirected")
        labels = self.label_array
        digest.update(repr(self.labels).encode() if labels.dtype == object else labels.astype("<i8").tobytes())
        for array in self.csr:
            digest.update(array.astype("<u4", copy=False).data)
        return digest.hexdigest()[:32]

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def numbers_of(self, labels: Iterable[Hashable]) -> Vertices:
        """The vertex numbers of some labels."""
        if isinstance(labels, str):
            raise InputError(f"expected a collection of labels, not the string {labels!r}")
        try:
            return np.array([self._numbers[label] for label in labels], np.uint32)
        except KeyError as error:
            raise InputError(f"{self.name} has no vertex labelled {error.args[0]!r}") from None
        except TypeError as error:
            raise InputError(f"expected a collection of labels: {error}") from None

    def labels_of(self, numbers: NDArray[np.integer]) -> list[Any]:
        return self.label_array[numbers].tolist()

    def __repr__(self) -> str:
        kind = "directed " if self.directed else ""
        return f"<Graph {self.name!r}: {self.num_vertices:,} vertices, {self.num_edges:,} {kind}edges>"


def csr_from_arcs(size: int, tails: NDArray[np.integer], heads: NDArray[np.integer], both_ways: bool = False) -> Csr:
    """Sorted adjacency lists without loops or repeats."""
    halves = [(tails, heads), (heads, tails)] if both_ways else [(tails, heads)]
    arcs = np.empty((len(halves), len(tails)), np.uint64)
    for packed, (high, low) in zip(arcs, halves, strict=True):
        packed[:] = high
        packed <<= np.uint64(32)
        packed |= low.astype(np.uint32, copy=False)
    # Loops become a value that sorts after every arc.
    arcs[:, tails == heads] = np.iinfo(np.uint64).max
    flat = arcs.ravel()
    flat.sort()
    if (repeats := flat[1:] == flat[:-1]).any():
        flat = flat[np.concatenate([[True], ~repeats])]
    start = np.searchsorted(flat, np.arange(size + 1, dtype=np.uint64) << np.uint64(32)).astype(np.uint32)
    return Csr(start, flat[: start[-1]].astype(np.uint32))


def arc_tails(csr: Csr) -> Vertices:
    """The vertex that each entry of `csr.neighbours` belongs to."""
    return np.repeat(np.arange(len(csr.start) - 1, dtype=np.uint32), np.diff(csr.start))
