"""Reading two columns of labels from delimited text: by a kernel, by a frame library, or line by line.

The fast paths take only tables whose rows are all alike, about which the slow one would have nothing more to say.
"""

import ast
import re
from array import array
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np

from ...kernels.arrays import NO_VERTICES
from ...kernels.cpu.reading.scan import IRREGULAR, scan_pairs
from .. import frames
from ..edges import Edges, encode, from_codes, from_integers
from ..files.input_file import InputFile
from ..labels import from_texts
from ..weights import Weighed, from_attributes
from .amounts import read_amounts
from .columns import column_words, weight_column
from .fields import BLANKS, Row, is_integer, is_marked, is_number
from .layout import TableLayout
from .rows import rows

KERNEL_BYTES = 50_000
"""Smaller files are read in less time than it takes to load the kernel."""
FRAME_BYTES = 20_000_000
GPU_BYTES = 200_000_000
"""With less, pandas may be done before a device has started."""

_OR_COLUMNS = "or, if only two of the fields are vertices, name those with --columns A,B"
_NUMPY_SCALAR = re.compile(r"np\.(?:\w+\(([^()]*)\)|(True|False)_)")


def read_table(file: InputFile, layout: TableLayout) -> Edges:
    if layout.first_line is None:
        return from_codes(NO_VERTICES, NO_VERTICES, [])
    offset = file.offset_of(layout.first_line)
    size, coded = len(file.text) - offset, None
    first = next(edge_rows(file, layout), None)
    plain = file.options.comments is None and first is not None and len(first.fields) == layout.width
    if plain and size >= KERNEL_BYTES and layout.numeric:
        pairs = integer_pairs(file.text, offset, layout.delimiter, layout.ends)
        if pairs is not None:
            return from_integers(*pairs)
    if plain and size >= GPU_BYTES and file.options.backend != "cpu" and find_spec("cudf"):
        coded = frames.read_plain_table(file.text[offset:], layout, file.options.device)
    if plain and coded is None and size >= FRAME_BYTES:
        coded = frames.read_plain_table(file.text[offset:], layout)
    return from_texts(file, *(coded or encode(_ends(file, layout))))


def integer_pairs(text: bytes, offset: int, delimiter: str, ends: tuple[int, int]) -> np.ndarray | None:
    pairs = np.empty((2, text.count(b"\n", offset) + 1), np.int64)
    count = scan_pairs(np.frombuffer(text, np.uint8, offset=offset), ord(delimiter), ends[0], ends[1], pairs)
    return None if count == IRREGULAR else pairs[:, :count]


def read_column(file: InputFile, layout: TableLayout, column: int, what: str) -> np.ndarray:
    """A number for each edge."""
    return np.fromiter((file.number(row.at(column), what, row.line) for row in edge_rows(file, layout)), np.float64)


def read_weights(file: InputFile, layout: TableLayout) -> Weighed | None:
    if not (wanted := file.options.weights):
        return None
    if layout.first_line is None:
        return Weighed(np.empty(0), "")
    if layout.width == 2 and b" {" in file.text:
        text = dict(file.lines())
        records = [_braced(file, text[row.line], row.line) for row in edge_rows(file, layout)]
        return from_attributes(records, wanted, file.where)
    at = weight_column(layout.names or [""] * layout.width, layout.ends, wanted, file.where)
    texts, lines = [], array("q")
    for row in edge_rows(file, layout):
        texts.append(row.at(at))
        lines.append(row.line)
    values = read_amounts(file, texts, lines, lambda _: "a weight", layout.delimiter)
    return Weighed(values, column_words(layout.names, at))


def _braced(file: InputFile, line: str, number: int) -> dict[str, Any]:
    """The attributes that NetworkX writes after an edge."""
    try:
        return dict(ast.literal_eval(_NUMPY_SCALAR.sub(r"\1\2", line[line.index(" {") + 1 :])))
    except (ValueError, SyntaxError, TypeError, RecursionError):
        raise file.error("expected the edge's attributes in braces", number) from None


def edge_rows(file: InputFile, layout: TableLayout) -> Iterator[Row]:
    """The rows that are edges, each checked."""
    if layout.first_line is None:
        return
    (tail, head), settled = layout.ends, file.options.columns is not None
    last, extra_noted = max(layout.ends), False
    for row in rows(file, layout.delimiter, file.offset_of(layout.first_line), layout.is_remark):
        fields = row.fields
        if layout.names and fields == layout.names:
            file.note(f"skipped line {row.line}, which repeats the header")
            continue
        if len(fields) <= last or not fields[tail] or not fields[head]:
            cut = "; is the file truncated?" if row.line > file.text.rstrip().count(b"\n") else ""
            raise file.error(f"expected two vertices but found {layout.delimiter.join(fields)[:60]!r}{cut}", row.line)
        if not settled and len(fields) > 2:
            if doubt := _doubt(layout, fields):
                raise file.error(doubt, row.line)
            if not extra_noted and not layout.names and any(fields[2:]) and not file.options.weights:
                extra_noted = True
                file.note("read the first two columns as the edges and ignored the rest; --columns chooses others")
        yield row


def _ends(file: InputFile, layout: TableLayout) -> Iterator[str]:
    tail, head = layout.ends
    for _, fields in edge_rows(file, layout):
        yield fields[tail]
        yield fields[head]


def _doubt(layout: TableLayout, fields: list[str]) -> str | None:
    """Why taking two of these fields as the edge might silently be wrong, and a way out."""
    if layout.delimiter != BLANKS:
        surplus = [field for field in fields[layout.width :] if field]
        # Under a header, even a number too many means that a field was split. Without one, it is a weight.
        if len(surplus) == 1 and len(layout.names) == 2 and is_integer(fields[0]):
            return "has 3 fields, not 2: give --columns 2,3 if the first is a row name, or 1,2 if the last is a weight"
        if surplus and (layout.names or not all(map(is_number, surplus))):
            lists = "" if layout.names else ", give --format adjlist if a line lists a vertex and its neighbours"
            advice = f"quote labels that hold {layout.delimiter!r}{lists}, {_OR_COLUMNS}"
            return f"has {len(fields)} fields, not {layout.width}: {advice}"
        return None
    fields = fields[: next((at for at in range(2, len(fields)) if is_marked(fields[at])), None)]
    count, usual = len(fields), len(fields) == layout.width
    if count > 2 and all(map(is_integer, fields)) and not usual and max(count, layout.width) > 3:
        return f"lines differ in length, as in an adjacency list: give --format adjlist, {_OR_COLUMNS}"
    wordy = count > 2 and not layout.has_integer_ends(Row(0, fields))
    if wordy and (not usual or (count > 3 and not layout.names and not is_number(fields[2]))):
        return f"has {count} words: if labels hold spaces, quote them or give --delimiter, {_OR_COLUMNS}"
    return None
