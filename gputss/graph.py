"""The graph model: a simple graph in CSR form that remembers the user's labels."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .kernels.arrays import Csr, Vertices, distinct
from .reading import Reading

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

    Attributes
    ----------
    name
        What results call it.
    directed
        Whether influence follows the arrows.
    notes
        What was dropped or assumed in reading it.
    reading
        How it was read.

    Examples
    --------
    >>> import gputss
    >>> graph = gputss.as_graph([("a", "b"), ("b", "c")])
    >>> graph.labels, graph.num_edges
    (['a', 'b', 'c'], 2)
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
    weights: NDArray[np.float64] | None = None
    """Of the arcs in `csr`, if they were asked for."""
    reread: "Callable[[Any], Graph] | None" = None
    """Reads the source again, with some weights."""
    weights_name: str | None = None
    """The column or attribute that was asked for as the weights, if one was named."""
    weights_origin: str = ""
    """Where the weights were found, in words, if the source had more than one place for them."""
    reading: Reading | None = None
    """How its source was read."""

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "reread": None}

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
        """A digest of the labels, the edges and their direction, whatever the order of the vertices."""
        order = self.label_order
        if np.array_equal(order, np.arange(len(order))):
            return self._digest(self.label_array, self.csr, self.weights, _spelling)
        number = np.argsort(order)
        tails, heads = number[arc_tails(self.csr)], number[self.csr.neighbours]
        weights = None if self.weights is None else self.weights[np.lexsort((heads, tails))]
        return self._digest(self.label_array[order], csr_from_arcs(len(order), tails, heads), weights, _spelling)

    @cached_property
    def ordered_fingerprint(self) -> str:
        """The same, but for this order of the vertices. Format version 1 knows graphs by it."""
        return self._digest(self.label_array, self.csr, self.weights, repr)

    @cached_property
    def label_order(self) -> NDArray[np.int64]:
        """The vertices in an order that depends only on their labels."""
        labels = self.label_array
        if labels.dtype != object or {type(label) for label in labels} in ({str}, {int}):
            return np.argsort(labels, kind="stable")
        return np.argsort(np.array([_spelling(label) for label in labels], object), kind="stable")

    def _digest(
        self, labels: NDArray[Any], csr: Csr, weights: NDArray[np.float64] | None, spell: Callable[[Any], str]
    ) -> str:
        digest = hashlib.sha256(b"directed" if self.directed else b"undirected")
        digest.update(spell(labels.tolist()).encode() if labels.dtype == object else labels.astype("<i8").tobytes())
        for array in csr:
            digest.update(array.astype("<u4", copy=False).data)
        digest.update(b"" if weights is None else weights.astype("<f8").tobytes())
        return digest.hexdigest()[:32]

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def numbers_of(self, labels: Iterable[Hashable]) -> Vertices:
        """The vertex numbers of some labels."""
        if isinstance(labels, str):
            raise InputError(f"expected a collection of labels, not the string {labels!r}")
        if (numbers := self._integer_numbers(labels)) is not None:
            return numbers
        try:
            return np.array([self._numbers[label] for label in labels], np.uint32)
        except KeyError as error:
            raise InputError(f"{self.name} has no vertex labelled {error.args[0]!r}") from None
        except TypeError as error:
            raise InputError(f"expected a collection of labels: {error}") from None

    def distinct_numbers_of(self, labels: Iterable[Hashable]) -> Vertices:
        """The same in ascending order, without repeats."""
        return distinct(self.numbers_of(labels))

    @cached_property
    def _number_table(self) -> NDArray[np.int32] | None:
        """Indexed by label, where labels are small integers: a dictionary takes longer than a cascade in lanes."""
        labels = self.label_array
        if labels.dtype == object or not len(labels) or labels.min() < 0 or labels.max() > 4 * len(labels):
            return None
        table = np.full(labels.max() + 1, -1, np.int32)
        table[labels] = np.arange(len(labels))
        return table

    def _integer_numbers(self, labels: Any) -> Vertices | None:
        if not isinstance(labels, list | tuple | set | np.ndarray) or (table := self._number_table) is None:
            return None
        try:
            given = np.asarray(list(labels) if isinstance(labels, set) else labels)
        except ValueError:
            return None
        if (
            given.dtype.kind not in "iu"
            or given.ndim != 1
            or not len(given)
            or given.min() < 0
            or given.max() >= len(table)
        ):
            return None
        numbers = table[given]
        return numbers.astype(np.uint32) if numbers.min() >= 0 else None

    def labels_of(self, numbers: NDArray[np.integer]) -> list[Any]:
        return self.label_array[numbers].tolist()

    def with_isolated(self, labels: NDArray[Any]) -> "Graph":
        """With more vertices after the others, which have no edges."""

        def padded(csr: Csr) -> Csr:
            return Csr(np.pad(csr.start, (0, len(labels)), "edge"), csr.neighbours)

        csr, reread = padded(self.csr), self.reread
        return replace(
            self,
            csr=csr,
            sources=padded(self.sources) if self.directed else csr,
            label_array=np.concatenate([self.label_array, labels]),
            attributes={name: [*values, *[None] * len(labels)] for name, values in self.attributes.items()},
            reread=None if reread is None else lambda weights: reread(weights).with_isolated(labels),
        )

    def __repr__(self) -> str:
        kind = "directed " if self.directed else ""
        return f"<Graph {self.name!r}: {self.num_vertices:,} vertices, {self.num_edges:,} {kind}edges>"


def _spelling(label: Any) -> str:
    """Its `repr`, but the same in every process: the members of a set come in an order that is not."""
    if isinstance(label, frozenset):
        return f"frozenset({sorted(map(_spelling, label))})"
    if type(label) is list or (type(label) is tuple and len(label) > 1):
        return ("[{}]" if type(label) is list else "({})").format(", ".join(map(_spelling, label)))
    return repr(label)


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
