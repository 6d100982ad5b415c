"""Working out from its first lines how an edge list is laid out. Parsing is elsewhere."""

import csv
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from . import columns
from .document import Document

SAMPLE_LINES = 200
PREAMBLE_LINES = 12
BLANKS = " "
"""The delimiter that stands for any run of spaces and tabs."""
DELIMITERS = ("\t", ";", ",", "|", BLANKS)
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}

_INTEGER = re.compile(r"[+-]?[0-9]+")
_NUMBER = re.compile(r"[+-]?([0-9][0-9.,]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_TOKEN = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_NETWORKX_DATA = re.compile(r"[ \t]\{.*\}\s*$")
_PLAIN_COMMENT = re.compile(r"\s*(#+|%+|//)(\s|$|[-=*!#%])")


class Row(NamedTuple):
    line: int
    fields: list[str]

    @property
    def filled(self) -> list[str]:
        return [field for field in self.fields if field]


@dataclass
class Layout:
    delimiter: str = BLANKS
    first_line: int | None = None
    """Of the edges; None if there are none."""
    ends: tuple[int, int] = (0, 1)
    width: int = 2
    names: list[str] = field(default_factory=list)
    counts: list[Row] = field(default_factory=list)
    """Lines at the top that hold one number each."""
    numeric: bool = False
    """Whether the sampled labels are all integers."""


def is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text) is not None


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        if '"' not in line and "{" not in line:
            return line.split()
        return [quoted.replace('""', '"') or plain for quoted, plain in _TOKEN.findall(_NETWORKX_DATA.sub("", line))]
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else None
    except csv.Error:
        fields = None
    return [field.strip() for field in fields or line.split(delimiter)]


def is_marked(line: str) -> bool:
    return line.lstrip()[:1] in ("#", "%")


def is_comment(line: str, marks: str | None) -> bool:
    """Whether a line is surely a comment. One like ``#python`` may begin with a label."""
    if marks is not None:
        return line.lstrip().startswith(tuple(marks))
    return _PLAIN_COMMENT.match(line) is not None


def looks_like_remark(line: str, layout: Layout) -> bool:
    """Whether a line such as ``#made in 2019`` is a comment, because it does not have the shape of an edge."""
    if not is_marked(line):
        return False
    fields = split(line, layout.delimiter)
    return len(fields) != layout.width or (layout.numeric and not is_integer(fields[layout.ends[1]]))


def detect_delimiter(document: Document, lines: list[str]) -> str:
    given = document.options.delimiter
    if given is not None:
        delimiter = DELIMITER_NAMES.get(given, given)
        if len(delimiter) != 1 or delimiter in '"\n' or not delimiter.isascii():
            raise document.error(f"--delimiter takes one character, 'tab' or 'space', not {given!r}")
        return delimiter

    def fitness(delimiter: str) -> tuple[int, int, int]:
        rows = [split(line, delimiter) for line in lines]
        if delimiter == BLANKS:
            # In "a b, c d" the blanks belong to the labels, unless the ends are plainly numbers.
            rows = [row for row in rows if all(map(is_integer, row[:2])) or not re.search("[,;|]", "".join(row))]
        rows = [row for row in rows if len(row) > 1]
        numeric = sum(is_integer(row[0]) and is_integer(row[1]) for row in rows)
        even = max(Counter(map(len, rows)).values(), default=0) if delimiter != BLANKS else 0
        return (numeric if 2 * numeric > len(lines) else 0), min(len(rows), len(lines) * 3 // 4 or 1), even

    return (
        max(DELIMITERS, key=fitness) if any(len(split(line, d)) > 1 for line in lines for d in DELIMITERS) else BLANKS
    )


def detect_layout(document: Document) -> Layout:
    options = document.options
    content = (
        item for item in document.lines() if item[1].strip(" \t,;") and not is_comment(item[1], options.comments)
    )
    sample = list(islice(content, SAMPLE_LINES))
    if sample and re.fullmatch(r'"?sep=."?', sample[0][1]):
        del sample[0]
    unmarked = [line for _, line in sample if not is_marked(line)]
    delimiter = detect_delimiter(document, unmarked or [line for _, line in sample])
    rows = [Row(number, split(line, delimiter)) for number, line in sample]
    if not rows:
        return Layout()
    body = [row for row in rows if len(row.filled) > 1] or rows
    later = body[len(body) // 2 :]
    layout = Layout(delimiter, width=Counter(len(row.fields) for row in later).most_common(1)[0][0])
    layout.ends = columns.by_position(options.columns) or (0, 1)
    layout.numeric = all(_numeric(row, layout) for row in later)

    start = _find_header(rows, document) + 1
    if start:
        _take_header(document, layout, rows[start - 1])
        layout.numeric = all(_numeric(row, layout) for row in rows[start:][-len(later) :])
    if options.comments is None:
        remarks = {number for number, line in sample if looks_like_remark(line, layout)}
        rows = rows[:start] + [row for row in rows[start:] if row.line not in remarks]
    preamble = rows[: max(start - 1, 0)]
    if not start:
        start = _preamble_length(rows, layout, options.header)
        preamble = rows[:start]
        if preamble and len(preamble[-1].fields) == layout.width > 1 and len(preamble[-1].filled) > 1:
            _take_header(document, layout, preamble.pop())
        elif options.columns is not None and not columns.by_position(options.columns):
            raise document.error(f"no header line names the columns {' and '.join(columns.requested(options.columns))}")
    for row in preamble:
        if len(row.filled) == 1 and row.filled[0].isascii() and row.filled[0].isdecimal():
            layout.counts.append(Row(row.line, row.filled))
        else:
            document.note(f"took line {row.line} for a title: {' '.join(row.filled)[:60]!r}")
    layout.first_line = rows[start].line if start < len(rows) else None
    return layout


def _numeric(row: Row, layout: Layout) -> bool:
    return len(row.fields) > max(layout.ends) and all(is_integer(row.fields[end]) for end in layout.ends)


def _find_header(rows: list[Row], document: Document) -> int:
    """The position of a row with the requested or with customary column names, or -1."""
    options = document.options
    for position, row in enumerate(rows[:PREAMBLE_LINES] if options.header is not False else []):
        if columns.named(row.fields, options.columns) and not columns.by_position(options.columns):
            return position
        # Further down, or in a sentence, words such as "from" and "to" are not names.
        fits = position + 1 == len(rows) or len(row.filled) <= len(rows[position + 1].fields) + 1
        if columns.recognised(row.fields) and fits and not _names_recur(row, rows[position + 1 :]):
            return position
    return -1


def _names_recur(row: Row, later: list[Row]) -> bool:
    """Whether "node1 node2" is an edge after all, as other rows show by labels of the same kind."""
    stems = {re.sub(r"\d+$", "", name) for name in row.fields[:2] if name[-1:].isdecimal()}
    others = [other for other in later if other.fields != row.fields]
    return any(re.sub(r"\d+$", "", label) in stems for other in others for label in other.fields[:2])


def _take_header(document: Document, layout: Layout, row: Row) -> None:
    layout.names, layout.width = row.fields, len(row.fields)
    layout.ends = columns.choose(row.fields, document.options.columns, f"{document.where}, line {row.line}")
    tail, head = (row.fields[end] for end in layout.ends)
    document.note(f"took line {row.line} for a header; edges run from column {tail!r} to {head!r}")


def _preamble_length(rows: list[Row], layout: Layout, header: bool | None) -> int:
    """How many rows come before the edges, when none has customary column names."""
    start = 0
    while start < min(PREAMBLE_LINES, len(rows)) and len(rows[start].filled) < 2:
        start += 1
    if start == len(rows) and not all(is_integer(row.filled[0]) for row in rows if row.filled):
        return 0
    if header is False or start == len(rows):
        return start
    if layout.numeric:
        first = next(position for position, row in enumerate(rows) if _numeric(row, layout))
        # A row with one integer end is an edge with a text label, or a fault: not a title.
        wordy = all(
            not any(map(is_integer, row.fields[:2])) or len(row.fields) > layout.width for row in rows[start:first]
        )
        if (
            start < first <= PREAMBLE_LINES
            and wordy
            and sum(len(row.fields) == layout.width for row in rows[start:first]) < 3
        ):
            return first
        # A first line of two numbers may be counts. That is decided once all edges are known.
        return start
    if header:
        return start + 1
    extras = [
        at
        for at in range(layout.width)
        if all(is_number("".join(row.fields[at : at + 1])) for row in rows[start + 1 :])
    ]
    named_extras = any(
        at > 1
        and re.search("[a-zA-Z]", "".join(rows[start].fields[at : at + 1]))
        and not is_number(rows[start].fields[at])
        for at in extras
    )
    return start + (named_extras and len(rows) > start + 1)
