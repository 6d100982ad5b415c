"""Edges as a source states them, and their conversion to a simple graph."""

import logging
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..graph import Graph, check_size, csr_from_arcs
from ..reading import Reading
from .options import ReadOptions
from .weights import Weighed, joined

log = logging.getLogger("gputss")

Numbers = NDArray[np.integer]
Coded = tuple[Numbers, Numbers, list[Any]]
"""The codes of tails and heads, and the label of each code."""


@dataclass
class Edges:
    tails: Numbers
    heads: Numbers
    labels: NDArray[Any]
    arrows: bool | NDArray[np.bool_] | None = None
    """Whether the source calls its edges directed: all, none, each for itself, or None if it does not say."""
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    weights: NDArray[np.float64] | None = None
    """Only if they were asked for."""
    notes: list[str] = field(default_factory=list)
    two_mode: bool = False
    """Whether tails and heads have been kept apart as two kinds of vertex."""
    weights_origin: str = ""
    reading: Reading | None = None
    groups: "dict[str, Callable[[], Edges]] | None" = None
    """With `by`: what gives each group's edges."""

    def weighed(self, found: Weighed | None) -> "Edges":
        return self if found is None else replace(self, weights=found.values, weights_origin=found.origin)

    def adding_up(self, rows: Any) -> "Edges":
        """The weights of these rows add up whichever way round they are listed, so none repeats another."""
        turned = rows & (self.tails > self.heads)
        tails, heads = np.where(turned, self.heads, self.tails), np.where(turned, self.tails, self.heads)
        return replace(self, tails=tails, heads=heads)

    def as_asked(self, options: ReadOptions, directed: bool, where: str) -> "Edges":
        """Apply the options that are the same for every source."""
        if options.sum_directions and directed:
            raise InputError("--sum-directions makes an undirected graph, so it cannot go with --directed or --reverse")
        edges = self
        if options.count_repeats:
            edges = edges.weighed(Weighed(np.ones(len(edges.tails)), "the number of rows for each pair"))
        if edges.weights is None and (options.weights or options.sum_directions):
            raise InputError(f"{where}: it has no edge weights")
        if options.reverse:
            edges = replace(edges, tails=edges.heads, heads=edges.tails)
        if options.sum_directions:
            return replace(edges.adding_up(True), arrows=False)
        if options.count_repeats:
            return edges.adding_up(np.logical_not(directed and (True if edges.arrows is None else edges.arrows)))
        return edges

    def only(self, rows: np.ndarray | slice) -> "Edges":
        arrows = self.arrows[rows] if isinstance(self.arrows, np.ndarray) else self.arrows
        return replace(
            self,
            tails=self.tails[rows],
            heads=self.heads[rows],
            arrows=arrows,
            weights=None if self.weights is None else self.weights[rows],
        )

    def two_sided(self) -> "Edges":
        """Each end has its own numbering."""
        (left, tails), (right, heads) = (np.unique(end, return_inverse=True) for end in (self.tails, self.heads))
        labels = side_labels(self.labels[left], self.labels[right])
        return replace(self, tails=tails, heads=heads + len(left), labels=labels, two_mode=True)

    def on_vertices(self, vertices: Iterable[Hashable], where: str) -> "Edges":
        """With just these vertices, in this order."""
        labels = label_array(vertices)
        place = {label: at for at, label in enumerate(labels.tolist())}
        if len(place) < len(labels):
            twice = next(label for at, label in enumerate(labels.tolist()) if place[label] != at)
            raise InputError(f"{where}: the vertex list holds {twice!r} twice")
        try:
            number = np.array([place[label] for label in self.labels.tolist()], np.uint32)
        except KeyError as error:
            raise InputError(f"{where}: vertex {error.args[0]!r} is not in the vertex list") from None
        old = dict(zip(number.tolist(), range(len(number)), strict=True))
        attributes = {
            name: [values[old[at]] if at in old else None for at in range(len(labels))]
            for name, values in self.attributes.items()
        }
        return replace(self, tails=number[self.tails], heads=number[self.heads], labels=labels, attributes=attributes)

    def to_graph(self, name: str, directed: bool, notes: Sequence[str] = ()) -> Graph:
        """What was dropped or assumed is logged, and kept in `Graph.notes`."""
        size, tails, heads = len(self.labels), self.tails, self.heads
        check_size(size, len(tails), name)
        loops, remarks = int(np.count_nonzero(tails == heads)), [*notes, *self.notes]
        if not directed and np.any(self.arrows):
            remarks.append("its edges are directed but were read as undirected; --directed follows the arrows")
        if directed and self.arrows is not None and not np.all(self.arrows):
            remarks.append("its undirected edges carry influence both ways")
        weights = None
        if self.weights is not None:
            both_ways = ~np.broadcast_to(directed and (True if self.arrows is None else self.arrows), tails.shape)
            has_arrows = not directed and (self.arrows is None or bool(np.all(self.arrows)))
            tails, heads, weights, mirrored = joined(
                tails, heads, self.weights, both_ways, self.labels, name, has_arrows
            )
            remarks += [f"took the weights from {self.weights_origin}"] if self.weights_origin else []
            if mirrored and not directed:
                remarks.append(
                    f"{mirrored:,} of the edges are listed both ways with one weight, which was counted once; "
                    "--sum-directions adds the two"
                )
        elif directed and self.arrows is not None and not np.all(self.arrows):
            mutual = ~np.broadcast_to(self.arrows, tails.shape) & (tails != heads)
            tails, heads = np.concatenate([tails, heads[mutual]]), np.concatenate([heads, tails[mutual]])
        csr = csr_from_arcs(size, tails, heads, both_ways=not directed and weights is None)
        sources = csr_from_arcs(size, heads, tails) if directed else csr
        duplicates = (len(tails) - loops - len(csr.neighbours) // (1 if directed else 2)) * (weights is None)
        counts = ((loops, "self-loop"), (duplicates, "repeated edge" if directed else "repeated or reversed edge"))
        if dropped := [f"{count:,} {noun}{'s' * (count > 1)}" for count, noun in counts if count]:
            remarks.append("dropped " + " and ".join(dropped))
        for remark in remarks:
            log.warning("%s: %s", name, remark)
        return Graph(
            csr,
            sources,
            self.labels,
            directed,
            name,
            self.attributes,
            loops,
            duplicates,
            tuple(remarks),
            weights,
            weights_origin=self.weights_origin,
            reading=self.reading,
        )


def label_array(labels: Iterable[Any]) -> NDArray[Any]:
    """Labels as int64 if they all fit that, and otherwise as the objects they are."""
    listed = [label.item() if isinstance(label, np.generic) else label for label in labels]
    if all(type(label) is int and -(2**63) <= label < 2**63 for label in listed):
        return np.array(listed, np.int64)
    return np.fromiter(listed, object, len(listed))


def from_integers(tails: Numbers, heads: Numbers) -> Edges:
    """Number the integer labels that occur, in ascending order."""
    if not len(tails):
        return Edges(tails, heads, np.empty(0, np.int64))
    lowest, highest = int(min(tails.min(), heads.min())), int(max(tails.max(), heads.max()))
    if lowest >= 0 and highest < 4 * len(tails) + 1024:
        present = np.zeros(highest + 1, np.bool_)
        present[tails] = present[heads] = True
        number = (np.cumsum(present) - 1).astype(np.uint32)
        return Edges(number[tails], number[heads], np.flatnonzero(present))
    labels, codes = np.unique(np.concatenate([tails, heads]), return_inverse=True)
    exact = labels.astype(np.int64) if highest < 2**63 else labels.astype(object)
    return Edges(codes[: len(tails)], codes[len(tails) :], exact)


def from_codes(tails: Numbers, heads: Numbers, labels: Sequence[Any]) -> Edges:
    """Renumber so that the labels ascend, if they can be compared: then the order of the edges does not matter."""
    try:
        order = np.array(sorted(range(len(labels)), key=labels.__getitem__), np.int64)
    except TypeError:
        order = np.arange(len(labels))
    number = np.empty(len(labels), np.uint32)
    number[order] = np.arange(len(labels))
    return Edges(number[tails], number[heads], label_array(labels)[order])


def encode(ends: Iterable[Hashable]) -> Coded:
    """Codes for labels given as tail, head, tail, head, and so on."""
    codes: dict[Hashable, int] = {}
    flat = np.fromiter((codes.setdefault(label, len(codes)) for label in ends), np.uint32)
    return flat[0::2], flat[1::2], list(codes)


def from_pairs(pairs: Iterable[Any]) -> Edges:
    def ends() -> Iterator[Any]:
        for row, pair in enumerate(pairs):
            if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or not 2 <= len(pair) <= 3:
                raise InputError(f"edge {row} is {pair!r}, not a pair of labels")
            for end in tuple(pair)[:2]:
                if end is None or end != end:
                    raise InputError(f"edge {row} lacks a label: {pair!r}")
                yield end

    try:
        return from_codes(*encode(ends()))
    except TypeError as error:
        raise InputError(f"a label cannot be used: {error}") from None


def side_labels(left: Iterable[Any], right: Iterable[Any]) -> NDArray[Any]:
    return label_array([*(f"L{label}" for label in left), *(f"R{label}" for label in right)])


def attribute_columns(records: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """One list for each attribute, from one mapping for each vertex."""
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [record.get(name) for record in records] for name in names}
