"""Working out from its first lines how an edge list is laid out. Parsing is elsewhere."""

import re
from collections import Counter
from dataclasses import dataclass, field

from ..files.input_file import InputFile
from . import columns
from .evidence import counts_up
from .fields import BLANKS, Row, is_integer, is_marked, is_number
from .table import Table

PREAMBLE_LINES = 12
_OR_COLUMNS = "or, if only two of the fields are vertices, name those with --columns A,B"


@dataclass
class TableLayout:
    delimiter: str | None = BLANKS
    first_line: int | None = None
    """Of the edges; None if there are none."""
    ends: tuple[int, int] = (0, 1)
    width: int = 2
    names: list[str] = field(default_factory=list)
    named_ends: bool = False
    """Whether the header says which columns are the ends."""
    counts: list[Row] = field(default_factory=list)
    """Lines at the top that hold one number each."""
    numeric: bool = False
    """Whether the sampled labels are all integers."""
    header_line: int | None = None

    def has_integer_ends(self, row: Row) -> bool:
        return all(is_integer(row.at(end)) for end in self.ends)

    def is_remark(self, row: Row) -> bool:
        """Whether a line such as ``#made in 2019`` is a comment, because it does not have the shape of an edge."""
        if not is_marked(row.text):
            return False
        is_numbered = row.text.lstrip()[1:2].isdecimal() and is_integer(row.at(self.ends[1]))
        return len(row.fields) != self.width or (self.numeric and not is_numbered)

    def fault_in(self, row: Row) -> str | None:
        """Why taking two of its fields as the edge might silently be wrong, and a way out."""
        fields = row.fields
        if self.delimiter != BLANKS:
            surplus = [field for field in fields[self.width :] if field]
            # Under a header, even a number too many means that a field was split. Without one, it is a weight.
            if len(surplus) == 1 and len(self.names) == 2 and is_integer(fields[0]):
                return (
                    "has 3 fields, not 2: give --columns 2,3 if the first is a row name, or 1,2 if the last is a weight"
                )
            if surplus and (self.names or not all(map(is_number, surplus))):
                lists = "" if self.names else ", give --format adjlist if a line lists a vertex and its neighbours"
                advice = f"quote labels that hold {self.delimiter!r}{lists}, {_OR_COLUMNS}"
                return f"has {len(fields)} fields, not {self.width}: {advice}"
            return None
        fields = fields[: next((at for at in range(2, len(fields)) if is_marked(fields[at])), None)]
        count, usual = len(fields), len(fields) == self.width
        if count > 2 and all(map(is_integer, fields)) and not usual and max(count, self.width) > 3:
            return f"lines differ in length, as in an adjacency list: give --format adjlist, {_OR_COLUMNS}"
        wordy = count > 2 and not self.has_integer_ends(Row(0, fields))
        if wordy and (not usual or (count > 3 and not self.names and not is_number(fields[2]))):
            return f"has {count} words: if labels hold spaces, quote them or give --delimiter, {_OR_COLUMNS}"
        return None


def continues_header(table: Table, body: list[Row]) -> int:
    """How many rows below the names still belong to the header. Qualtrics gives each question's text and its id."""
    for count, row in enumerate(body[:2], 1):
        if row.filled and all(text.startswith('{"ImportId"') for text in row.filled):
            table.file.note(f"took the {count} rows below the names for more of the header")
            return count
    return 0


def detect_layout(table: Table) -> TableLayout:
    file, options, rows = table.file, table.file.options, table.top
    if table.names is not None:
        ends, first_line = (
            columns.choose(table.names, options.columns, file.where, options.grouping),
            rows[0].line if rows else None,
        )
        return TableLayout(None, first_line, ends, len(table.names), table.names, columns.are_surely_ends(table.names))
    if not rows:
        return TableLayout()
    body = [row for row in rows if len(row.filled) > 1]
    body = [row for row in body if not is_marked(row.text)] or body or rows
    # The later half of the sample is past any title or header.
    typical = body[len(body) // 2 :]
    layout = TableLayout(table.delimiter, width=Counter(len(row.fields) for row in typical).most_common(1)[0][0])
    free = [at for at in range(layout.width + 2) if str(at + 1) not in options.grouping]
    layout.ends = columns.by_position(options.columns) or (free[0], free[1])
    layout.numeric = all(map(layout.has_integer_ends, typical))

    start = _rows_through_known_header(rows, file)
    if not start and options.header is not False:
        start = _rows_through_index_header(rows, layout.width)
    known_header = start > 0
    if options.comments is None:
        rows = rows[:start] + [row for row in rows[start:] if not layout.is_remark(row)]
    start = start or _rows_before_edges(file, rows, typical, layout)
    preamble = rows[:start]
    last = preamble[-1] if preamble else Row(0, [])
    as_wide = len(last.fields) == layout.width or _has_row_names(last, rows[start:])
    if known_header or (as_wide and len(last.filled) > 1):
        header = preamble.pop()
        if _has_row_names(header, rows[start:]):
            header = Row(header.line, ["", *header.fields])
        _take_header(file, layout, header, body[-1])
        start += continues_header(table, rows[start:])
        layout.numeric = all(map(layout.has_integer_ends, typical))
    elif options.columns is not None and not columns.by_position(options.columns):
        raise file.error(f"no header line names the columns {' and '.join(columns.requested(options.columns))}")
    for row in preamble:
        if len(row.filled) == 1 and re.fullmatch("[0-9]+", row.filled[0]):
            file.integer(row.filled[0], "a count", row.line)
            layout.counts.append(Row(row.line, row.filled))
        else:
            file.note(f"took line {row.line} for a title: {' '.join(row.filled)[:60]!r}")
    layout.first_line = rows[start].line if start < len(rows) else None
    return layout


def _take_header(file: InputFile, layout: TableLayout, row: Row, edge: Row) -> None:
    if (ends := columns.by_position(file.options.columns)) and len(row.fields) < len(edge.fields):
        lacking = [""] * (len(edge.fields) - len(row.fields))
        row = Row(row.line, lacking + row.fields if max(ends) >= len(row.fields) else row.fields + lacking)
    layout.names, layout.width, layout.header_line = row.fields, len(row.fields), row.line
    layout.ends = columns.choose(
        row.fields, file.options.columns, f"{file.where}, line {row.line}", file.options.grouping
    )
    layout.named_ends = columns.are_surely_ends(row.fields)
    if layout.delimiter == BLANKS and len(edge.fields) > layout.width:
        # A name is missing, and it may be the first.
        layout.names, layout.named_ends = row.fields + [""] * (len(edge.fields) - layout.width), False
        layout.width = len(edge.fields)
    if columns.recognised(layout.names) is None and file.options.columns is None:
        tail, head = (row.fields[end] for end in layout.ends)
        file.note(f"took line {row.line} for a header; edges run from column {tail[:40]!r} to {head[:40]!r}")


def _has_row_names(header: Row, body: list[Row]) -> bool:
    """R's write.table gives its column of row names no name. The other header that is one short leaves out a weight."""
    if not body or any(len(row.fields) != len(header.fields) + 1 for row in body) or len(header.fields) < 2:
        return False
    first, second, third = ([row.fields[at] for row in body] for at in range(3))
    if len(set(first)) < len(first) or any(map(is_number, header.fields)) or not all(row.fields[-1] for row in body):
        return False
    if all(row.text.startswith('"') for row in (header, *body)) and all(map(is_integer, first)):
        return True
    if len(body) < 3 or _recurs(header, body) or (set(second).isdisjoint(third) and is_number(third[0])):
        return False
    is_path = first[1:] == second[:-1]
    return (first[0] == "1" and counts_up(first) and not is_path) or set(first).isdisjoint([*second, *third])


def _rows_through_index_header(rows: list[Row], width: int) -> int:
    """1 if the first row is a header over a column of row names, as pandas and R write them; otherwise 0."""
    first = rows[0]
    blank_corner = len(first.fields) == width > 2 and not first.fields[0] and all(first.fields[1:])
    return int(blank_corner or (width > 2 and _has_row_names(first, rows[1:])))


def _rows_through_known_header(rows: list[Row], file: InputFile) -> int:
    """How many rows there are up to one with the requested or with customary column names; 0 if there is none."""
    options = file.options
    for count, row in enumerate(rows[:PREAMBLE_LINES] if options.header is not False else [], 1):
        names_a_group = any(name in row.fields and not is_number(name) for name in options.grouping)
        if columns.named(row.fields, options.columns) or names_a_group:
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


def _rows_before_edges(file: InputFile, rows: list[Row], typical: list[Row], layout: TableLayout) -> int:
    """The length of the preamble, when no row has customary column names."""
    top, header = rows[:PREAMBLE_LINES], file.options.header
    start = next((at for at, row in enumerate(top) if len(row.filled) > 1), None)
    if start is None:
        # Only counts, of a graph without edges; or else no edge list at all, which the parser will say.
        return len(rows) if len(rows) < 3 and all(is_integer("".join(row.filled)) for row in rows) else 0
    numbers = [column for column in range(layout.width) if all(is_number(row.at(column)) for row in typical)]
    first_edge = next((at for at, row in enumerate(top) if all(is_number(row.at(column)) for column in numbers)), 0)
    # A short line of numbers is counts or an edge, and never a title.
    first_edge = next((at for at in range(start, first_edge) if all(map(is_number, rows[at].fields))), first_edge)
    if header is not False and first_edge > start:
        last = rows[first_edge - 1]
        # A row with some of its numbers in place is an edge with a text label, or a fault.
        wordy = len(last.fields) != layout.width or not any(is_number(last.at(column)) for column in numbers)
        if wordy and not any(_recurs(rows[at], rows[at + 1 :]) for at in range(start, first_edge)):
            could_be_edge = len(last.filled) == 2 < layout.width and not set(layout.ends) & set(numbers)
            if could_be_edge and header is None and not columns.are_column_words(last.filled):
                raise file.error("this short line could be an edge or a title: give --no-header or --header", last.line)
            return first_edge
    if header is None and _is_unlike_the_rest(rows[start], rows[start + 1 :], layout.ends):
        return start + 1
    # A first row of two integers may be counts. That is decided once all edges are known.
    return start + bool(header and not layout.has_integer_ends(rows[start]))


def _is_unlike_the_rest(row: Row, later: list[Row], ends: tuple[int, int]) -> bool:
    """Whether a first row among text labels is a header."""
    if not later or _recurs(row, later):
        return not later and any(map(columns.are_column_words, (row.fields[:2], row.fields[2:] or [""])))
    names, labels = [row.at(end) for end in ends], [other.at(end) for other in later for end in ends]
    if names == ["0", "1"]:
        # So pandas calls the columns of an unnamed frame.
        return not any(map(is_number, labels))
    coded = len(later) > 2 and all(re.search(r"\d", label) for label in labels) and not re.search(r"\d", "".join(names))
    measures = [(at, name) for at, name in enumerate(row.fields) if columns.is_measure(name)]
    measures = [(at, name) for at, name in measures if at not in ends or later[0].at(at)[:1].isdecimal()]
    return coded or columns.are_column_words(names) or any(later[0].at(at) != name for at, name in measures)
