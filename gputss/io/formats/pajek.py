"""Pajek: ``*Vertices n`` with optional names, then sections of edges, arcs, adjacency lists or a matrix."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from ..edges import Edges
from ..files.input_file import InputFile
from ..tables.fields import BLANKS, Row, is_number, split
from ..weights import unnamed
from ._counts import numbered_edges
from ._declared import labels_from_names

EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
SIGNATURE = re.compile(
    rb"(?:\s*+%.*+)*+\s*\*(network|vertices|partition|vector|permutation|cluster|hierarchy)\b", re.IGNORECASE
)
_RELATION = re.compile(r"^\s*\d+\s*:")

Section = tuple[Row, list[Row]]


def _first_network(file: InputFile) -> Iterator[Section]:
    """Its sections, from ``*Vertices`` on. A project file also holds partitions, vectors and other networks."""
    section: Section | None = None
    inside, begun = True, False
    for number, line in file.lines():
        row = Row(number, split(_RELATION.sub("", line), BLANKS))
        if not row.fields or row.fields[0].startswith("%"):
            continue
        if not row.fields[0].startswith("*"):
            if section is not None:
                section[1].append(row)
            elif inside and not begun:
                raise file.error(f"expected '*Vertices N' but found {line[:60]!r}", number)
            continue
        yield from [section] if section else []
        name, section = row.fields[0].lower().partition(":")[0], None
        if begun and name in ("*network", "*vertices", *OTHER_OBJECTS):
            if re.search(rb"(?im)^\s*\*network\b", file.text[file.offset_of(number) :]):
                file.note("read the first of its networks")
            return
        inside = name == "*network" or (inside and name not in OTHER_OBJECTS)
        if inside and (begun or name == "*vertices"):
            section, begun = (Row(number, [name, *row.fields[1:]]), []), True
    yield from [section] if section else []


def read(file: InputFile) -> Edges:
    sections = _first_network(file)
    if (first := next(sections, None)) is None:
        raise file.error("there is no line '*Vertices N'")
    top, named = first
    size = file.integer(top.at(1), "the number of vertices", top.line)
    first_mode = file.integer(top.at(2), "the size of the first mode", top.line) if top.at(2).isdecimal() else 0
    file.check_declared(size)
    entries, weights, has_edge_section = array("q"), array("d"), False
    for head, body in sections:
        kind = head.fields[0]
        if kind in ("*multilayer", "*multiplex", "*intra", "*inter", "*states"):
            raise file.error(
                "this is a multilayer network: keep its rows of edges, and give --columns and --where", head.line
            )
        has_edge_section |= kind in EDGE_SECTIONS
        if kind == "*matrix":
            found, values = _matrix(file, head.line, body, size, first_mode)
            entries.extend(found.ravel())
            weights.extend(values)
        for row in body if kind in EDGE_SECTIONS[:-1] else ():
            if len(row.fields) < 2 and not kind.endswith("list"):
                raise file.error(f"expected two vertices but found {row.fields[0]!r}", row.line)
            fields = row.fields if kind.endswith("list") else row.fields[:2]
            tail, *heads = (file.integer(field, "a vertex", row.line) for field in fields)
            for end in heads:
                entries.extend((tail, end, kind.startswith("*arcs"), row.line))
                # In Pajek a line without a value has the value 1.
                valued = file.options.weights and not kind.endswith("list") and is_number(row.at(2))
                weights.append(file.number(row.at(2), "a weight", row.line) if valued else 1)
    if not has_edge_section:
        raise file.error("there is no *Edges or *Arcs section: is the file truncated?")
    table = np.frombuffer(entries, np.int64).reshape(-1, 4)
    edges = numbered_edges(file, table[:, :2], table[:, 3], size)
    edges.arrows = table[:, 2] == 1
    edges.weights = unnamed(weights, file.options.weights, file.where)
    if named:
        edges.labels = _labels(file, named, size)
    return edges.adding_up(table[:, 2] == 0) if file.options.weights else edges


def _labels(file: InputFile, named: list[Row], size: int) -> np.ndarray:
    ids = [str(vertex) for vertex in range(1, size + 1)]
    names = list(ids)
    for row in named:
        if not 1 <= (vertex := file.integer(row.fields[0], "a vertex", row.line)) <= size:
            raise file.error(f"vertex {vertex} is outside the declared 1..{size}", row.line)
        names[vertex - 1] = row.fields[len(row.fields) > 1]
    return labels_from_names(file, ids, names)


def _matrix(file: InputFile, line: int, body: list[Row], size: int, first_mode: int) -> tuple[np.ndarray, np.ndarray]:
    """A row of tail, head, arrow and line for each entry that is not zero, and those entries."""
    parts = [np.empty(0)]
    for row in body:
        try:
            parts.append(np.array(row.fields, np.float64))
        except ValueError:
            raise file.error("expected a row of numbers", row.line) from None
    values = np.concatenate(parts)
    # The columns of a two-mode matrix are the vertices after the first mode.
    skipped = first_mode if len(values) != size * size else 0
    height, width = skipped or size, size - skipped
    if len(values) != height * width:
        raise file.error(f"expected {height} x {width} numbers but found {len(values):,}: is the file truncated?", line)
    tails, heads = np.divmod(np.flatnonzero(values), max(width, 1))
    return np.stack(np.broadcast_arrays(tails + 1, heads + 1 + skipped, not skipped, line), axis=1), values[values != 0]
