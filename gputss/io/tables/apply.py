"""Reading a survey or an edge list as a `Reading` says. Each column has its role by now, and every row is counted."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ...kernels.arrays import NO_VERTICES
from ...reading import DIRECTION, GROUP, NOMINEE, PERSON, SOURCE, TARGET, VERTEX, WEIGHT, Reading
from ...text import some_of
from ..edges import Edges, encode, from_codes, from_integers
from ..labels import from_texts
from ..weights import Weighed, as_decimals
from . import columns, nominations
from .amounts import read_amounts
from .fields import BLANKS, Row, is_integer, is_marked
from .frame import FrameTable
from .infer import DIRECTIONS
from .layout import TableLayout
from .selecting import matches, selected
from .table import Column, Columns, Table, group_name, spelt
from .text import TextTable


def apply(table: Table, reading: Reading, layout: TableLayout | None = None) -> Edges:
    """An edge list's `layout` tells its remarks, and its faulty rows."""
    used, options = (
        reading.having(SOURCE, TARGET, PERSON, NOMINEE, WEIGHT, DIRECTION, GROUP, VERTEX),
        table.file.options,
    )
    if reading.first_line is None:
        return edges_in(table, reading, Columns.of([], used))
    rows = checked_rows(table, reading, layout)
    first = next(rows, None)
    is_regular = first is not None and len(first.fields) == len(reading.names)
    if (
        is_regular
        and isinstance(table, TextTable)
        and layout
        and layout.numeric
        and len(used) == 2
        and not options.missing
    ):
        pairs = table.integer_pairs(reading.first_line, used)
        if pairs is not None and not options.grouping:
            return replace(from_integers(*pairs), reading=replace(reading, rows={"used": pairs.shape[1]}))
    found = table.quick_columns(reading.first_line, len(reading.names), used) if is_regular else None
    if found and isinstance(table, TextTable) and any(reading.names[at] in found.by_position[at].values for at in used):
        # The header may be repeated further down.
        found = None
    found = found or Columns.of(chain([first] if first else [], rows), used)
    kept = selected(table, reading, found)
    if options.by is not None:
        return Edges(NO_VERTICES, NO_VERTICES, NO_VERTICES, reading=reading, groups=_groups(table, reading, kept))
    edges = edges_in(table, reading, kept)
    assert edges.reading
    if left_out := len(found.lines) - len(kept.lines):
        edges.reading.rows["left out by --where"] = left_out
    return edges


def _groups(table: Table, reading: Reading, found: Columns) -> dict[str, Any]:
    """For each group's name, a function that gives its edges."""
    column = found.by_position[at := columns.required(reading.names, table.file.options.by or "", table.file.where)]
    names, spellings = list(map(group_name, column.values)), dict[str, str]()
    for name, value in zip(names, column.values, strict=True):
        if spellings.setdefault(name, spelt(value)) != spelt(value):
            raise table.file.error(f"the groups {spellings[name]} and {spelt(value)} are both called {name!r}")
    for line in found.lines[column.where(lambda value: not spelt(value))][:1]:
        raise table.file.error(
            f"{columns.column_words(reading.names, at)} does not say which group this is in", int(line)
        )
    # A frame may hold one name as both 1 and "1".
    numbers = {name: number for number, name in enumerate(spellings)}
    codes = np.array([numbers[name] for name in names], np.intp)[column.codes]
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return {
        name: lambda own=own: edges_in(table, reading, found.only(own))
        for name, own in zip(numbers, rows, strict=False)
    }


def checked_rows(table: Table, reading: Reading, layout: TableLayout | None) -> Iterator[Row]:
    names, is_settled = list(reading.names), table.file.options.columns is not None
    for row in table.rows(reading.first_line or 0, layout.is_remark if layout else lambda row: is_marked(row.text)):
        if row.fields == names and table.names is None:
            table.file.note(f"skipped line {row.line}, which repeats the header")
        elif layout is None and any(row.fields[len(names) :]):
            raise table.file.error(f"has {len(row.filled)} fields, not {len(names)}", row.line)
        elif layout and not is_settled and len(row.fields) > 2 and (fault := layout.fault_in(row)):
            raise table.file.error(fault, row.line)
        else:
            yield row


def edges_in(table: Table, reading: Reading, found: Columns) -> Edges:
    found = _by_their_meanings(table, reading, found)
    edges, rows, fates = (_nominations if reading.shape == "survey" else _pairs)(table, reading, found)
    for at in reading.having(DIRECTION):
        edges.arrows = found.by_position[at].where(lambda value: DIRECTIONS.get(spelt(value).lower(), True))[rows]
    for at in reading.having(WEIGHT):
        values, mark = _weights(table, found.by_position[at].only(rows), found.lines[rows])
        edges, reading = (
            edges.weighed(Weighed(values, columns.column_words(reading.names, at))),
            replace(reading, decimal_mark=mark),
        )
    return replace(edges, reading=replace(reading, rows={fate: count for fate, count in fates.items() if count}))


def _by_their_meanings(table: Table, reading: Reading, found: Columns) -> Columns:
    """Stata's `encode` numbers each column of names by itself, so one number can mean two people."""
    ends, meanings = reading.having(SOURCE, TARGET, PERSON, NOMINEE), dict[str, str]()
    values = [value for at in ends for value in found.by_position[at].values] if table.names and table.cells else []
    if all(
        meanings.setdefault(value, meaning) == meaning
        for value in values
        if (meaning := getattr(value, "meaning", None))
    ):
        return found
    table.file.note("took the vertices' names from the value labels, since the columns number them differently")
    meant = {at: [getattr(value, "meaning", None) or value for value in found.by_position[at].values] for at in ends}
    return found._replace(
        by_position=found.by_position | {at: found.by_position[at]._replace(values=meant[at]) for at in ends}
    )


def _pairs(table: Table, reading: Reading, found: Columns) -> tuple[Edges, np.ndarray, dict[str, int]]:
    """The edges, the row of each, and what became of the rows."""
    ends, missing = [found.by_position[at] for at in reading.having(SOURCE, TARGET, VERTEX)], table.file.options.missing
    blank = [end.where(lambda value: value is None or (isinstance(value, str) and not value)) for end in ends]
    absent = [
        gap | end.where(lambda value: matches(value, missing)) if missing else gap
        for gap, end in zip(blank, ends, strict=True)
    ]
    is_edge = ~absent[0] & ~absent[1]
    lists_a_vertex = blank[0] & blank[1] & (~absent[2] if ends[2:] else False)
    for row in np.flatnonzero((blank[0] | blank[1]) & ~lists_a_vertex & ("" not in missing))[:1]:
        raise _lacks_an_end(table, reading, int(found.lines[row]), int(blank[1][row] > blank[0][row]))
    present = [~absent[0], ~absent[1], lists_a_vertex]
    ends = [end if rows.all() else end.only(rows) for end, rows in zip(ends, present, strict=False)]
    numbers: dict[Any, int] = {}
    codes = [np.array([numbers.setdefault(value, len(numbers)) for value in end.values], np.uint32) for end in ends]
    tails, heads = (codes[at][ends[at].codes][is_edge[present[at]]] for at in (0, 1))
    if isinstance(table, FrameTable):
        edges = from_codes(
            tails, heads, [value.item() if isinstance(value, np.generic) else value for value in numbers]
        )
    else:
        edges = from_texts(table.file, tails, heads, list(numbers), found.lines[is_edge])
    fates = {"used": is_edge, "that list a vertex": lists_a_vertex, "with no answer": ~is_edge & ~lists_a_vertex}
    return edges, np.flatnonzero(is_edge), {fate: int(rows.sum()) for fate, rows in fates.items()}


def _lacks_an_end(table: Table, reading: Reading, line: int, end: int) -> Exception:
    file, column = table.file, columns.column_words(reading.names, reading.having(SOURCE, TARGET)[end])
    if not isinstance(table, TextTable):
        return file.error(f"expected two vertices, but it has no value in {column}; --missing '' allows that", line)
    cut = "; is the file truncated?" if line > file.text.rstrip().count(b"\n") else ""
    return file.error(
        f"expected two vertices but found {table.delimiter.join(next(table.rows(line)).fields)[:60]!r}{cut}", line
    )


def _nominations(table: Table, reading: Reading, found: Columns) -> tuple[Edges, np.ndarray, dict[str, int]]:
    file, (person, *nominees) = table.file, reading.having(PERSON, NOMINEE)
    people, *cells = (found.by_position[at].texts() for at in (person, *nominees))
    headings = some_of([repr(reading.names[at]) if reading.names[at] else at + 1 for at in nominees])
    file.note(f"edges run from {columns.column_words(reading.names, person)} to those named in {headings}")
    named = nominations.read(file, people, cells, reading.split)
    for row, text in named.by_nobody[:1]:
        who = columns.column_words(reading.names, person)
        raise file.error(f"{who} does not say who names {text[:40]!r}", int(found.lines[row]))
    tails, heads, texts = encode(end for pair in named.pairs for end in pair)
    texts, rows = list(dict.fromkeys([*texts, *named.people])), np.array(named.rows, np.int64)
    if isinstance(table, FrameTable):
        numbered = not any(isinstance(value, str) for value in found.by_position[person].values)
        edges = from_codes(tails, heads, [int(text) if numbered and is_integer(text) else str(text) for text in texts])
    else:
        edges = from_texts(file, tails, heads, texts, found.lines[rows])
    return edges, rows, {"used": len(set(named.rows)), "that name nobody": len(people) - len(set(named.rows))}


def _weights(table: Table, column: Column, lines: np.ndarray) -> tuple[np.ndarray, str | None]:
    for line in (
        lines[column.where(lambda value: matches(value, missing))][:1]
        if (missing := table.file.options.missing)
        else ()
    ):
        raise table.file.error("the weight is a code for no answer; leave such rows out with --where", int(line))
    if isinstance(column.values, np.ndarray):
        return as_decimals(column.values)[column.codes], None
    first_lines = lines[np.unique(column.codes, return_index=True)[1]].tolist()
    texts = [
        value if isinstance(value, str) else spelt(int(value) if isinstance(value, bool) else value)
        for value in column.values
    ]
    values, mark = read_amounts(table.file, texts, first_lines, lambda _: "a weight", table.delimiter or BLANKS)
    return values[column.codes], mark
