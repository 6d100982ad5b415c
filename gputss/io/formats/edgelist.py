"""What an edge list may have besides its rows: declared counts, SNAP's remarks, and NetworkX's attributes."""

import ast
import re
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from ...errors import InputError
from ...graph import MAX_VERTICES
from ...reading import WEIGHT, Reading
from ..edges import Edges
from ..files.input_file import InputFile
from ..tables.apply import apply, checked_rows
from ..tables.fields import Row, is_number
from ..tables.layout import TableLayout
from ..tables.table import Table
from ..weights import Weighed, from_attributes
from ._counts import check_edge_count, edge_count_fits, numbering_base, with_declared_vertices

FEW_ROWS = 5
SURE_ROWS = 30
"""With this many edges, a first line that matches the counts does not do so by chance."""

_SNAP_COUNTS = re.compile(rb"^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)", re.MULTILINE)
_SNAP_DIRECTION = re.compile(rb"^#\s*(Un)?directed graph", re.MULTILINE | re.IGNORECASE)
_NUMPY_SCALAR = re.compile(r"np\.(?:\w+\(([^()]*)\)|(True|False)_)")


def read(table: Table, layout: TableLayout, reading: Reading) -> Edges:
    file, text = table.file, table.file.text
    top = text if layout.first_line is None or not text else text[: file.offset_of(layout.first_line)]
    snap = _SNAP_COUNTS.search(top)
    if snap or layout.counts or layout.names or layout.first_line is None or file.options.header is False or not text:
        edges = apply(table, reading, layout)
    else:
        edges = _read_after_possible_counts(table, layout, reading, len(top))
    if file.options.weights and not reading.having(WEIGHT):
        records = [_braced(file, row) for row in checked_rows(table, reading, layout)] if len(edges.tails) else []
        edges = edges.weighed(from_attributes(records, file.options.weights, file.where) or Weighed(np.empty(0), ""))
    # Declared counts are those of all rows, and of one kind of vertex.
    has_counts = not (file.options.bipartite or file.options.grouping or file.options.missing)
    if has_counts and snap:
        line = top.count(b"\n", 0, snap.start()) + 1
        vertices, lines = (file.integer(count.decode(), "a count", line) for count in snap.groups())
        check_edge_count(file, edges, lines, line)
        edges = with_declared_vertices(file, edges, vertices, line)
    elif has_counts and layout.counts:
        edges = _apply_count_lines(file, edges, layout.counts)
    if direction := _SNAP_DIRECTION.search(top):
        edges.arrows = not direction[1]
    _note_possible_header(file, layout, edges)
    return edges


def _braced(file: InputFile, row: Row) -> dict[str, Any]:
    """The attributes that NetworkX writes after an edge."""
    try:
        return dict(ast.literal_eval(_NUMPY_SCALAR.sub(r"\1\2", row.text[row.text.index(" {") + 1 :])))
    except (ValueError, SyntaxError, TypeError, RecursionError):
        raise file.error("expected the edge's attributes in braces", row.line) from None


def _apply_count_lines(file: InputFile, edges: Edges, counts: list[Row]) -> Edges:
    numbers = [int(row.fields[0]) for row in counts]
    if len(counts) > 2:
        raise file.error(f"expected two vertices but found {numbers[2]}", counts[2].line)
    if len(counts) == 2:
        file.note(f"took lines {counts[0].line} and {counts[1].line} for the vertex and edge counts")
        check_edge_count(file, edges, numbers[1], counts[1].line)
    elif numbers[0] == len(edges.tails) != len(edges.labels):
        file.note(f"took line {counts[0].line} for the edge count")
        return edges
    else:
        file.note(f"took line {counts[0].line} for the vertex count")
    return with_declared_vertices(file, edges, numbers[0], counts[0].line)


def _read_after_possible_counts(table: Table, layout: TableLayout, reading: Reading, offset: int) -> Edges:
    """Read a list whose first line may be "n m" or "n n m" and not an edge."""
    file, (first, *following) = table.file, islice(table.rows(layout.first_line or 0, layout.is_remark), 2)
    numbers = [int(field) for field in first.filled if field.isascii() and field.isdecimal() and len(field) < 19]
    shaped = len(numbers) == len(first.filled) and (len(numbers) == 2 or numbers[:-1] == numbers[:1] * 2)
    forced = file.options.header
    # Most first edges are ruled out here, which spares reading the file twice.
    plausible = shaped and 1 < numbers[0] <= MAX_VERTICES and 8 * numbers[-1] > file.text.count(b"\n") - 50
    # NetworkX ends each edge with its attributes in braces.
    plausible &= b"{" not in file.text[offset : offset + 60] and not file.options.bipartite
    if not (shaped and following and (forced or plausible)):
        return _read_with_first_line(table, layout, reading, first)
    vertices, declared = numbers[0], numbers[-1]
    rest = apply(table, replace(reading, header_line=first.line, first_line=following[0].line), layout)
    if not forced and not _are_counts(file, layout, first, rest, vertices, declared):
        return _read_with_first_line(table, layout, reading, first)
    file.note(f"took line {first.line} for the vertex and edge counts; --no-header reads it as an edge")
    try:
        check_edge_count(file, rest, declared, first.line)
    except InputError as error:
        raise InputError(f"{error}; if the line is an edge, give --no-header") from None
    return with_declared_vertices(file, rest, vertices, first.line)


def _read_with_first_line(table: Table, layout: TableLayout, reading: Reading, first: Row) -> Edges:
    file, edges = table.file, apply(table, reading, layout)
    if len(first.fields) < layout.width and file.options.header is None:
        uses = np.bincount(np.concatenate([edges.tails, edges.heads]))
        if min(uses[edges.tails[0]], uses[edges.heads[0]]) == 1 and all(map(is_number, first.fields)):
            raise file.error("this short line could be an edge or the counts: give --no-header or --header", first.line)
    return edges


def _are_counts(file: InputFile, layout: TableLayout, first: Row, rest: Edges, vertices: int, declared: int) -> bool:
    size, lines = len(rest.labels), len(rest.tails)
    numbered = numbering_base(rest, vertices) is not None
    vertices_fit = (vertices >= size and numbered) or (vertices == size and lines >= FEW_ROWS)
    is_label = (str(declared) if rest.labels.dtype == object else declared) in rest.labels
    odd_width = len(first.fields) != layout.width
    if vertices_fit and edge_count_fits(rest, declared):
        if lines < SURE_ROWS and is_label and not odd_width:
            raise file.error(
                f"'{vertices} {declared}' could be an edge or the counts: give --no-header or --header", first.line
            )
        return True
    if is_label or not 1 < vertices <= 2 * declared <= 2 * vertices**2:
        return False
    # The numbers do not match. They are still counts, of a damaged file, if they look nothing like the edges.
    start = file.offset_of(first.line)
    own, second = file.text[start : start + 200].split(b"\n")[:2]
    odd_blanks = lines >= SURE_ROWS and vertices >= size and (b"\t" in own) != (b"\t" in second)
    beyond_labels = vertices_fit and declared > vertices + 1 and (vertices == size or lines >= SURE_ROWS)
    return odd_blanks or beyond_labels or (odd_width and vertices_fit)


def _note_possible_header(file: InputFile, layout: TableLayout, edges: Edges) -> None:
    if layout.names or edges.labels.dtype != object or not isinstance(edges.labels[0], str):
        return
    uses = np.bincount(np.concatenate([edges.tails, edges.heads]))
    lone_first = len(edges.tails) > 2 and uses[edges.tails[0]] == uses[edges.heads[0]] == 1
    if lone_first and file.options.header is None:
        file.note(f"read line {layout.first_line} as an edge; give --header if it names the columns")
