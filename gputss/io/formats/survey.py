"""Tables in which a row names several vertices: in several columns, or in one cell."""

import re

from ..edges import Edges
from ..files.input_file import InputFile
from ..labels import from_pairs_of_text
from ..tables import columns, nominations
from ..tables.amounts import read_amounts
from ..tables.fields import Row, detect_delimiter, is_marked, is_number, split
from ..tables.layout import PREAMBLE_LINES, detect_layout
from ..tables.rows import rows, spread_rows, top_records
from ..weights import Weighed


def read_if_survey(file: InputFile) -> Edges | None:
    records = {line: text for line, text in top_records(file).items() if not is_marked(text)}
    if not records:
        return None
    delimiter = detect_delimiter(file, list(records.values()))
    top = [Row(line, split(text, delimiter)) for line, text in records.items()]
    edges = _in_columns(file, top, delimiter)
    return _in_cells(file, top, delimiter) if edges is None else edges


def _in_columns(file: InputFile, top: list[Row], delimiter: str) -> Edges | None:
    options = file.options
    wanted = columns.requested(options.columns)
    positions_only = len(wanted) > 2 and all(map(str.isdecimal, wanted))
    header = next((row for row in top[:PREAMBLE_LINES] if nominations.may_head(row.fields, options.columns)), None)
    if header is None or (options.header is False and not positions_only):
        return None
    later = {text for row in top if row.line > header.line and row.fields != header.fields for text in row.filled}
    if options.columns is None and any(text in later or is_number(text) for text in header.filled):
        return None
    first, *body = rows(file, delimiter, file.offset_of(header.line), is_marked)
    names = first.fields
    if positions_only and not nominations.is_header(first.fields, [row.fields for row in body], options.header):
        names, body = [""] * max(len(row.fields) for row in (first, *body)), [first, *body]
    elif body and all(len(row.fields) == len(names) + 1 for row in body) and any(row.fields[-1] for row in body):
        # R gives its column of row names no name.
        names = ["", *names]
    body = [row for row in body if row.fields != names]
    table = [[row.at(at) for row in body] for at in range(len(names))]
    if (found := nominations.find(names, table, options.columns, f"{file.where}, line {header.line}")) is None:
        return None
    for row in body:
        if any(row.fields[len(names) :]):
            raise file.error(f"has {len(row.filled)} fields, not {len(names)}", row.line)
    return _edges(file, names, body, found, delimiter)


def _in_cells(file: InputFile, top: list[Row], delimiter: str) -> Edges | None:
    if not file.options.split and (file.options.split == "" or not nominations.may_hold_lists(file.text, delimiter)):
        return None
    sample = spread_rows(file, delimiter, file.offset_of(top[0].line))
    if not file.options.split and not any(nominations.separator_in(text) for row in sample for text in row):
        return None
    layout = detect_layout(file)
    if layout.first_line is None:
        return None
    ends = [[Row(0, fields).at(end) for fields in sample] for end in layout.ends]
    if not (file.options.split or nominations.separator_of(*ends)):
        return None
    body = list(rows(file, delimiter, file.offset_of(layout.first_line), layout.is_remark))
    if any(any(row.fields[layout.width :]) for row in body):
        return None
    names, first = layout.names, [body[0].at(end) for end in layout.ends]
    never_again = all(file.text.count(text.encode()) == 1 and not re.search(r"[\d;|,]", text) for text in first)
    if not names and file.options.header is None and never_again:
        file.note(f"took line {body[0].line} for a header; --no-header reads it as a person")
        names = body.pop(0).fields
    found = nominations.Columns(layout.ends[0], [layout.ends[1]])
    return _edges(file, names or [""] * layout.width, body, found, delimiter)


def _edges(file: InputFile, names: list[str], body: list[Row], found: nominations.Columns, delimiter: str) -> Edges:
    table = [[row.at(at) for row in body] for at in range(len(names))]

    def fault(at: int, message: str) -> Exception:
        return file.error(message, body[at].line)

    named = nominations.read(names, table, found, file.options.split, fault)
    file.notes.extend(named.notes)
    edges = from_pairs_of_text(file, named.pairs, named.people)
    if file.options.weights:
        at = nominations.weight_column(names, found, file.options.weights, file.where)
        texts, lines = [table[at][row] for row in named.rows], [body[row].line for row in named.rows]
        values = read_amounts(file, texts, lines, lambda _: "a weight", delimiter)
        edges = edges.weighed(Weighed(values, columns.column_words(names, at)))
    return edges.two_sided() if file.options.bipartite else edges
