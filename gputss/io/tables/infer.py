"""Finding the reading that fits a table with a role for each column: a survey or an edge list.

Names that the user gave, or that are customary, settle it. Otherwise a sample of the rows must fit just one reading.
"""

import re
from dataclasses import replace

from ...reading import DIRECTION, GROUP, INDEX, NOMINEE, PERSON, SOURCE, TARGET, UNUSED, VERTEX, WEIGHT, Reading
from . import columns, evidence, nominations
from .evidence import Sample
from .fields import Row, is_marked, is_number
from .frame import FrameTable
from .layout import PREAMBLE_LINES, TableLayout, continues_header
from .table import Table

DIRECTIONS = {"directed": True, "undirected": False, "mutual": False, "both": False}


def sample_of(rows: list[Row], width: int) -> Sample:
    return [[row.at(at) for row in rows] for at in range(width)]


def survey_in_columns(table: Table) -> Reading | None:
    """A table in which a person's row names others in several columns."""
    options, header = table.file.options, None
    wanted = columns.requested(options.columns)
    by_position = len(wanted) > 2 and all(map(str.isdecimal, wanted))
    if table.names is None:
        top = table.unmarked
        header = next((row for row in top[:PREAMBLE_LINES] if nominations.may_head(row.fields, options.columns)), None)
        if header is None or (options.header is False and not by_position):
            return None
        later = {text for row in top if row.line > header.line and row.fields != header.fields for text in row.filled}
        if options.columns is None and any(text in later or is_number(text) for text in header.filled):
            return None
        header, *body = table.rows(header.line, lambda row: is_marked(row.text))
        names = header.fields
        if by_position and not nominations.is_header(names, [row.fields for row in body], options.header):
            body, header = [header, *body], None
            names = [""] * max(len(row.fields) for row in body)
        elif body and all(len(row.fields) == len(names) + 1 for row in body) and any(row.fields[-1] for row in body):
            # R gives its column of row names no name.
            names = ["", *names]
    elif nominations.may_head(names := table.names, options.columns):
        body = list(table.rows())
    else:
        return None
    body = [row for row in body[continues_header(table, body) :] if row.fields != names]
    where = table.file.where + (f", line {header.line}" if header else "")
    if (found := nominations.find(names, sample := sample_of(body, len(names)), options.columns, where)) is None:
        return None
    reading = Reading("survey", table.delimiter, header and header.line, body[0].line if body else None, tuple(names))
    return _as_survey(table, reading, found, sample)


def _as_survey(table: Table, reading: Reading, found: nominations.Columns, sample: Sample) -> Reading:
    options, roles = table.file.options, {found.person: PERSON} | dict.fromkeys(found.nominees, NOMINEE)
    if options.weights:
        roles[nominations.weight_column(reading.names, found, options.weights, table.file.where)] = WEIGHT
    split = options.split
    if split is None:
        split = nominations.separator_of(sample[found.person], [text for at in found.nominees for text in sample[at]])
        if split:
            table.file.note(f"split cells at {split!r} into several names; --split '' keeps them whole")
    return _with_other_roles(table, replace(reading, shape="survey", split=split or None), roles)


def pairs_in_rows(table: Table, layout: TableLayout, may_be_survey: bool) -> tuple[Reading, Sample]:
    """An edge list, or a survey with several names in a cell. The sample is of the rows below the header."""
    options, names = table.file.options, tuple(layout.names or [""] * layout.width)
    reading = Reading("edgelist", table.delimiter, layout.header_line, layout.first_line, names)
    rows = [] if layout.first_line is None else table.sample(layout.first_line)
    rows = [row for row in rows if row.fields != layout.names and not is_marked(row.text)]
    sample, (tail, head) = sample_of(rows, max(layout.width, *(end + 1 for end in layout.ends))), layout.ends
    if may_be_survey and options.split != "" and rows and _lists_names(table, layout, rows, sample):
        first = [rows[0].at(end) for end in layout.ends]
        never_again = all(
            table.file.text.count(text.encode()) == 1 and not re.search(r"[\d;|,]", text) for text in first
        )
        if not layout.names and options.header is None and never_again and len(rows) > 1:
            table.file.note(f"took line {rows[0].line} for a header; --no-header reads it as a person")
            names = tuple(rows[0].at(at) for at in range(layout.width))
            reading = replace(reading, names=names, header_line=layout.first_line, first_line=table.top[1].line)
        return _as_survey(table, reading, nominations.Columns(tail, [head]), sample), sample
    roles = {tail: SOURCE, head: TARGET}
    for at in set(range(len(names))) - set(roles):
        is_named = columns.bare(names[at]) in ("type", "direction", "directed", "edgetype")
        if is_named and {"directed", "undirected"} & {text.lower() for text in sample[at]}:
            roles[at] = DIRECTION
    if options.weights and rows and not (layout.width == 2 and b" {" in table.file.text):
        roles[columns.weight_column(names, layout.ends, options.weights, table.file.where)] = WEIGHT
    # As in an export from a graph database, the rows that hold no edge may list the vertices.
    others = sample_of([row for row in rows if not row.at(tail) and not row.at(head)], len(names))
    labels = {*sample[tail], *sample[head]} - {""}
    listing = [
        at for at, column in enumerate(others) if 2 * len(labels.intersection(column)) > min(len(labels), len(column))
    ]
    roles |= dict.fromkeys(listing[:1], VERTEX)
    complete = [row for row in rows if len(row.fields) >= layout.width and row.at(tail) and row.at(head)]
    return _with_other_roles(table, reading, roles), sample_of(complete, len(names))


def _lists_names(table: Table, layout: TableLayout, rows: list[Row], sample: Sample) -> bool:
    if any(any(row.fields[layout.width :]) for row in rows):
        return False
    if isinstance(table, FrameTable) and any(isinstance(table.frame.iloc[0, end], tuple) for end in layout.ends):
        return False
    return bool(table.file.options.split or nominations.separator_of(*(sample[end] for end in layout.ends)))


def _with_other_roles(table: Table, reading: Reading, roles: dict[int, str]) -> Reading:
    names = (*reading.names, *[""] * (max(roles) + 1 - len(reading.names)))
    groups = {columns.required(names, name, table.file.where) for name in table.file.options.grouping}
    is_index = any(names) and columns.bare(names[0]) in ("", "unnamed0")
    roles = {0: INDEX if is_index else UNUSED} | dict.fromkeys(groups, GROUP) | roles
    return replace(reading, names=names, roles=tuple(roles.get(at, UNUSED) for at in range(len(names))))


def refuse_if_in_doubt(table: Table, layout: TableLayout, sample: Sample, edges: evidence.Edges) -> None:
    """Where nothing names the ends of an edge list, no other two columns may be likelier."""
    file, is_frame = table.file, isinstance(table, FrameTable)
    if (
        file.options.columns is not None
        or layout.named_ends
        or file.options.grouping
        or (is_frame and layout.width == 2)
        or not sample[0]
    ):
        return
    if not is_frame and (label := evidence.stray_punctuation(*(sample[end] for end in layout.ends))):
        raise file.error(
            f"the label {label[:40]!r} looks like part of some notation: remove the brackets and punctuation, "
            "or keep them in the labels with --columns 1,2",
            layout.first_line,
        )
    if doubt := evidence.doubt(edges, sample, layout.names, layout.ends):
        way_out = "name the two vertex columns with --columns A,B" + ", or columns= in Python" * is_frame
        raise file.error(f"{doubt}: {way_out}", None if is_frame else layout.first_line)
