"""Reading two columns of labels from delimited text: by a kernel, by a frame library, or line by line."""

import csv
from collections.abc import Iterator

import numpy as np

from ...kernels.cpu.scan import IRREGULAR, scan_pairs
from .. import frames
from ..edges import Edges, encode, from_codes, from_integers
from ..files.input_file import InputFile
from ..labels import from_texts
from .fields import BLANKS, Row, is_comment, is_integer, is_marked, is_number, split
from .layout import TableLayout

KERNEL_BYTES = 50_000
"""Smaller files are read in less time than it takes to load the kernel."""
FRAME_BYTES = 20_000_000
GPU_BYTES = 200_000_000


def read_table(file: InputFile, layout: TableLayout) -> Edges:
    if layout.first_line is None:
        return from_codes(np.empty(0, np.uint32), np.empty(0, np.uint32), [])
    offset = file.offset_of(layout.first_line)
    size, coded = len(file.text) - offset, None
    plain = file.options.comments is None
    if plain and size >= GPU_BYTES:
        coded = frames.read_plain_table("cudf", file.text[offset:], layout)
    if plain and coded is None and size >= KERNEL_BYTES and layout.numeric:
        pairs = integer_pairs(file.text, offset, layout.delimiter, layout.ends)
        if pairs is not None:
            return from_integers(*pairs)
    if plain and coded is None and size >= FRAME_BYTES:
        coded = frames.read_plain_table("pandas", file.text[offset:], layout)
    return from_texts(file, *(coded or encode(_ends(file, layout, offset))))


def integer_pairs(text: bytes, offset: int, delimiter: str, ends: tuple[int, int]) -> np.ndarray | None:
    pairs = np.empty((2, text.count(b"\n", offset) + 1), np.int64)
    rows = scan_pairs(np.frombuffer(text, np.uint8, offset=offset), ord(delimiter), ends[0], ends[1], pairs)
    return None if rows == IRREGULAR else pairs[:, :rows]


def rows(file: InputFile, layout: TableLayout, offset: int) -> Iterator[Row]:
    """The rows that are not blank or comments. A quoted field may span lines."""
    marks, lines, hashtag_noted = file.options.comments, file.lines(offset), False
    for number, line in lines:
        if is_comment(line, marks) or (marks is None and layout.is_remark(line)):
            continue
        if marks is None and not hashtag_noted and is_marked(line):
            hashtag_noted = True
            mark = line.lstrip()[0]
            file.note(
                f"read line {number} as an edge though it starts with {mark}; --comments '{mark}' skips such lines"
            )
        if layout.delimiter != BLANKS and '"' in line:
            fields = _quoted_fields(file, layout.delimiter, number, line, lines)
        else:
            fields = split(line, layout.delimiter)
        if any(fields):
            yield Row(number, fields)


def _quoted_fields(
    file: InputFile, delimiter: str, number: int, line: str, rest: Iterator[tuple[int, str]]
) -> list[str]:
    def feed() -> Iterator[str]:
        yield line + "\n"
        yield from (following + "\n" for _, following in rest)
        raise file.error("a quote is never closed: the file is truncated or malformed", number)

    try:
        return [field.strip() for field in next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise file.error(f"a quote is never closed ({error})", number) from None


def _ends(file: InputFile, layout: TableLayout, offset: int) -> Iterator[str]:
    (tail, head), settled = layout.ends, file.options.columns is not None
    last, extra_noted = max(layout.ends), False
    for row in rows(file, layout, offset):
        fields = row.fields
        if len(fields) <= last or not fields[tail] or not fields[head]:
            cut = "; is the file truncated?" if row.line > file.text.rstrip().count(b"\n") else ""
            raise file.error(f"expected two vertices but found {layout.delimiter.join(fields)[:60]!r}{cut}", row.line)
        if layout.names and fields == layout.names:
            file.note(f"skipped line {row.line}, which repeats the header")
            continue
        if not settled and len(fields) > 2:
            if doubt := _doubt(layout, fields):
                raise file.error(f"{doubt} name the two vertex columns with --columns, such as 1,2", row.line)
            if not extra_noted and not layout.names:
                extra_noted = True
                file.note("read the first two columns as the edges and ignored the rest; --columns chooses others")
        yield fields[tail]
        yield fields[head]


def _doubt(layout: TableLayout, fields: list[str]) -> str | None:
    """Why taking two of these fields as the edge might silently be wrong, and a way out."""
    if layout.delimiter != BLANKS:
        surplus = [field for field in fields[layout.width :] if field]
        # Under a header, even a number too many means that a field was split. Without one, it is a weight.
        if surplus and (layout.names or not all(map(is_number, surplus))):
            return f"has {len(fields)} fields, not {layout.width}: quote labels that hold {layout.delimiter!r}, or"
        return None
    fields = fields[: next((at for at in range(2, len(fields)) if is_marked(fields[at])), None)]
    count, usual = len(fields), len(fields) == layout.width
    if count > 2 and all(map(is_integer, fields)) and not usual and max(count, layout.width) > 3:
        return "lines differ in length, as in an adjacency list: give --format, or"
    wordy = count > 2 and not layout.has_integer_ends(Row(0, fields))
    if wordy and (not usual or (count > 3 and not layout.names and not is_number(fields[2]))):
        return f"has {count} words: if labels hold spaces, quote them or give --delimiter, or"
    return None
