"""Working out from its first lines how an edge list is laid out. Parsing is elsewhere."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from ..files.input_file import InputFile
from . import columns
from .fields import BLANKS, Row, detect_delimiter, has_content, is_integer, is_marked, is_number, split

SAMPLE_LINES = 200
PREAMBLE_LINES = 12


@dataclass
class TableLayout:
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

    def has_integer_ends(self, row: Row) -> bool:
        return all(is_integer(row.at(end)) for end in self.ends)

    def is_remark(self, line: str) -> bool:
        """Whether a line such as ``#made in 2019`` is a comment, because it does not have the shape of an edge."""
        if not is_marked(line):
            return False
        row = Row(0, split(line, self.delimiter))
        return len(row.fields) != self.width or (self.numeric and not is_integer(row.at(self.ends[1])))


def detect_layout(file: InputFile) -> TableLayout:
    options = file.options
    sample = dict(islice((item for item in file.lines() if has_content(item[1], options.comments)), SAMPLE_LINES))
    lines = {number: line for number, line in sample.items() if not re.fullmatch(r'"?sep=."?', line)}
    if not lines:
        return TableLayout()
    unmarked = [line for line in lines.values() if not is_marked(line)]
    delimiter = detect_delimiter(file, unmarked or list(lines.values()))
    rows = [Row(number, split(line, delimiter)) for number, line in lines.items()]
    body = [row for row in rows if len(row.filled) > 1]
    body = [row for row in body if not is_marked(lines[row.line])] or body or rows
    # The later half of the sample is past any title or header.
    typical = body[len(body) // 2 :]
    layout = TableLayout(delimiter, width=Counter(len(row.fields) for row in typical).most_common(1)[0][0])
    layout.ends = columns.by_position(options.columns) or (0, 1)
    layout.numeric = all(map(layout.has_integer_ends, typical))

    start = _rows_through_known_header(rows, file)
    known_header = start > 0
    if options.comments is None:
        rows = rows[:start] + [row for row in rows[start:] if not layout.is_remark(lines[row.line])]
    start = start or _rows_before_edges(rows, typical, layout, options.header)
    preamble = rows[:start]
    if known_header or (preamble and len(preamble[-1].fields) == layout.width and len(preamble[-1].filled) > 1):
        _take_header(file, layout, preamble.pop())
        layout.numeric = all(map(layout.has_integer_ends, typical))
    elif options.columns is not None and not columns.by_position(options.columns):
        raise file.error(f"no header line names the columns {' and '.join(columns.requested(options.columns))}")
    for row in preamble:
        if len(row.filled) == 1 and re.fullmatch("[0-9]{1,18}", row.filled[0]):
            layout.counts.append(Row(row.line, row.filled))
        else:
            file.note(f"took line {row.line} for a title: {' '.join(row.filled)[:60]!r}")
    layout.first_line = rows[start].line if start < len(rows) else None
    return layout


def _take_header(file: InputFile, layout: TableLayout, row: Row) -> None:
    layout.names, layout.width = row.fields, len(row.fields)
    layout.ends = columns.choose(row.fields, file.options.columns, f"{file.where}, line {row.line}")
    tail, head = (row.fields[end] for end in layout.ends)
    file.note(f"took line {row.line} for a header; edges run from column {tail!r} to {head!r}")


def _rows_through_known_header(rows: list[Row], file: InputFile) -> int:
    """How many rows there are up to one with the requested or with customary column names; 0 if there is none."""
    options = file.options
    for count, row in enumerate(rows[:PREAMBLE_LINES] if options.header is not False else [], 1):
        if columns.named(row.fields, options.columns) and not columns.by_position(options.columns):
            return count
        # In a sentence, words such as "from" and "to" are not names.
        as_wide = count == len(rows) or len(row.filled) <= len(rows[count].fields) + 1
        if columns.recognised(row.fields) and as_wide and (options.header or not _recurs(row, rows[count:])):
            return count
    return 0


def _recurs(row: Row, later: list[Row]) -> bool:
    """Whether a row is an edge after all: later rows have its labels, or for "node1 node2" others like them."""

    def stem(label: str) -> str:
        return re.sub(r"(?<=\D)\d+$", "0", label)

    stems = {stem(label) for label in row.filled[:2] if not is_number(label)}
    return any(stem(label) in stems for other in later if other.fields != row.fields for label in other.fields[:2])


def _rows_before_edges(rows: list[Row], typical: list[Row], layout: TableLayout, header: bool | None) -> int:
    """The length of the preamble, when no row has customary column names."""
    top = rows[:PREAMBLE_LINES]
    start = next((at for at, row in enumerate(top) if len(row.filled) > 1), None)
    if start is None:
        # Only counts, of a graph without edges; or else no edge list at all, which the parser will say.
        return len(rows) if len(rows) < 3 and all(is_integer("".join(row.filled)) for row in rows) else 0
    numbers = [column for column in range(layout.width) if all(is_number(row.at(column)) for row in typical)]
    first_edge = next((at for at, row in enumerate(top) if all(is_number(row.at(column)) for column in numbers)), 0)
    if header is not False and first_edge > start:
        last = rows[first_edge - 1]
        # A row with some of its numbers in place is an edge with a text label, or a fault.
        wordy = len(last.fields) != layout.width or not any(is_number(last.at(column)) for column in numbers)
        if wordy and not any(_recurs(rows[at], rows[at + 1 :]) for at in range(start, first_edge)):
            return first_edge
    # A first row of two integers may be counts. That is decided once all edges are known.
    return start + bool(header and not layout.has_integer_ends(rows[start]))
