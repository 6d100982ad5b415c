"""Reading a number for each vertex, such as its threshold."""

import math
import os
from typing import Any

from ...errors import USE_FORBIDDEN
from ...graph import Graph
from ..tables.fields import BLANKS, Row, is_number
from ..weights import as_float
from .table import LABEL_NAMES, VertexFile, is_index, name_column


def read_values(path: str | os.PathLike[str], graph: Graph, noun: str, whole: bool) -> dict[Any, Any]:
    """A JSON object by label, or a table of labels and values. `noun` is also the name of the values' column."""
    source = VertexFile(path, graph)
    file = source.file
    if isinstance(record := source.json(), dict):
        return {source.find(text): value for text, value in record.items()}
    header, body, delimiter = source.table()
    if delimiter == BLANKS and (header is None or len(header.fields) == 2):
        body = [_with_spaces_in_the_label(source, row) for row in body]
    for row in body:
        if len(row.filled) < 2:
            raise file.error(f"expected a label and its {noun} but found {row.filled[0][:60]!r}", row.line)
        if header is not None and len(row.fields) > len(header.fields):
            raise file.error(f"has {len(row.fields)} fields, not {len(header.fields)}", row.line)
    label_at, value_at = _columns(source, header, body, noun) if body else (0, 1)
    values: dict[Any, float] = {}
    for row in body:
        label = source.find(row.at(label_at), row.line)
        if noun == "cost" and as_float(row.at(value_at)) == math.inf:
            raise file.error(f"the cost of vertex {label!r} is infinite{USE_FORBIDDEN}", row.line)
        value = file.number(row.at(value_at), f"the {noun} of vertex {label!r}", row.line)
        if value < 0 or (whole and not value.is_integer()):
            kind = "a whole number" if whole else "a number"
            raise file.error(
                f"the {noun} of vertex {label!r} is {row.at(value_at)}; it must be {kind}, 0 or more", row.line
            )
        if values.setdefault(label, value) != value:
            raise file.error(f"vertex {label!r} has two different {noun}s", row.line)
    return values


def _with_spaces_in_the_label(source: VertexFile, row: Row) -> Row:
    label = " ".join(row.fields[:-1])
    return Row(row.line, [label, row.fields[-1]]) if source.has(label) else row


def _columns(source: VertexFile, header: Row | None, body: list[Row], noun: str) -> tuple[int, int]:
    """Those of the labels and the values: by their names, or else by what they hold."""
    names = header.fields if header else ["column"] * max(len(row.fields) for row in body)
    table = [[row.at(at) for row in body] for at in range(len(names))]
    everywhere = range(len(names))

    def lists_vertices(at: int) -> bool:
        return len(set(table[at])) == source.graph.num_vertices and source.holds_labels(table[at])

    value_at = name_column(names, [f"{noun}s?", f".*{noun}.*"])
    label_at = name_column(names, LABEL_NAMES)
    if (
        label_at is None
        or label_at == value_at
        or (not lists_vertices(label_at) and any(map(lists_vertices, everywhere)))
    ):
        found = [at for at in everywhere if at != value_at and lists_vertices(at)]
        # Beside labels and values, a column that counts is an index.
        if len(found) > 1 and len(names) > 2 and is_index(names[found[0]], table[found[0]]):
            found = found[1:]
        label_at = found[0] if found else next(at for at in everywhere if at != value_at)
        label_at = 0 if len(names) == 2 and value_at is None and found == [0, 1] else label_at
    if value_at is None:
        others = [at for at in everywhere if at != label_at]
        others = [at for at in others if len(others) == 1 or not (at == 0 and is_index(names[at], table[at]))]
        others = [at for at in others if len(others) == 1 or all(map(is_number, table[at]))]
        if len(others) != 1:
            raise source.file.error(
                f"cannot tell which column holds the {noun}s: head it {noun!r}, and the labels 'vertex'",
                (header or body[0]).line,
            )
        value_at = others[0]
    return label_at, value_at
