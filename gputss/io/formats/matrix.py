"""A table that is a matrix, with or without the names of its rows and columns."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...reading import CELLS, VERTEX, Reading
from ..edges import Edges
from ..files.input_file import InputFile
from ..labels import typed
from ..matrices import WIDE, Grid, is_sparse, ways_out
from ..tables import columns
from ..tables.evidence import counts_up
from ..tables.fields import BLANKS, Row, is_integer, is_marked
from ..tables.frame import FrameTable
from ..tables.table import TOP_ROWS, Table

_WORDS = {"": 0.0, "na": np.nan, "n/a": np.nan, "-": 0.0, "true": 1.0, "false": 0.0}
TITLE_LINES = 3


def read_if_matrix(table: Table, certain: bool) -> Edges | None:
    file, rows = table.file, table.unmarked
    if isinstance(table, FrameTable):
        grid, reading = table.grid(), Reading("matrix")
    else:
        header = [] if table.names is None else [Row(1, table.names)]
        top = header + _without_titles(rows, table.delimiter) if rows else []
        if not top or not (certain or _is_candidate(top, complete=len(rows) < TOP_ROWS // 2)):
            return None
        found = _trimmed(header + list(table.rows(top[0].line, lambda row: is_marked(row.text))))
        grid = _grid(file, found, certain, True if header else file.options.header)
        lines = [row.line for row in found]
        reading = Reading("matrix", table.delimiter, *(lines[:2] if grid and grid.columns else (None, lines[0])))
    if grid is None or (edges := grid.edges(certain)) is None:
        return None
    if not certain and not isinstance(table, FrameTable):
        file.note(f"read it as {'a two-mode' if edges.two_mode else 'an adjacency'} matrix")
    roles = (VERTEX,) * (grid.rows is not None) + (CELLS,) * grid.values.shape[1]
    names = ("",) * (grid.rows is not None) + tuple(map(str, grid.columns or [""] * grid.values.shape[1]))
    return replace(edges, reading=replace(reading, names=names, roles=roles, rows={"used": len(grid.values)}))


def _numbers(fields: Iterable[str]) -> np.ndarray | None:
    with suppress(ValueError):
        return np.array(fields, np.float64)
    with suppress(ValueError):
        return np.array([_WORDS.get(text.lower(), text.replace(",", ".")) for text in fields], np.float64)
    return None


def _without_titles(top: list[Row], delimiter: str | None) -> list[Row]:
    """Also without a line that gives the size."""
    width = len(top[-1].fields)
    for at, row in enumerate(top[:TITLE_LINES]):
        if width < 3 or (
            len(row.fields) >= width - 1 and len(row.filled) > 1 and (width > 3 or at or delimiter != BLANKS)
        ):
            return top[at:]
        if len(row.filled) > 1 and len(row.fields) in (width, width - 1):
            break
    return top


def _trimmed(found: list[Row]) -> list[Row]:
    """Without the empty columns that a delimiter at the end of every line makes."""
    width = max(max(at for at, text in enumerate(row.fields) if text) for row in found) + 1
    return [Row(row.line, row.fields[:width]) for row in found]


def _is_candidate(top: list[Row], complete: bool) -> bool:
    """A quick look, so that a long edge list is not parsed twice."""
    body = top[1:] or top
    cells = [_numbers(row.fields[1:]) for row in body]
    if columns.recognised(top[0].fields) and not any(row.fields[0] in top[0].fields for row in body if row.fields[0]):
        return False
    if any(row is None for row in cells) or not (width := len(body[0].fields) - 1):
        return False
    if len({len(row.fields) for row in body[:-1] or body}) > 1:
        return False
    if complete or width >= TOP_ROWS // 4:
        return True
    return width > 1 and is_sparse(np.array(cells[:-1]))


def _grid(file: InputFile, found: list[Row], certain: bool, header: bool | None) -> Grid | None:
    first, body = found[0], found[1:] or found
    width = len(body[0].fields)
    sides = [row.fields[0] for row in body]
    corner = len(first.fields) == width - 1 or not first.fields[0]
    if header is None:
        # pandas numbers the columns 0, 1, 2 and so on.
        counted = width > 2 and len(body) == width and counts_up(first.fields)
        cornered = corner and (len(first.filled) > 2 or len(body) == width - 1) and len(set(first.filled)) == width - 1
        header = counted or cornered or _numbers(first.fields[1:]) is None
        header |= _numbers(first.fields[:1]) is None and first.fields[1:] == sides and len(sides) > 1
        if not header and width > 3 and first.fields[1:] == sides and counts_up(sides):
            raise file.error("this row could be names or weights: give --header or --no-header", first.line)
    body = found[1:] if header else found
    sides = [row.fields[0] for row in body]
    distinct = len(set(sides)) == len(sides) and all(sides)
    as_named = bool(header) and (corner or first.fields[1:] == sides or (width >= WIDE and len(body) != width))
    named_rows = _numbers(sides) is None or (distinct and as_named and (corner or len(body) > 2))
    values = [_numbers(row.fields[named_rows:]) for row in body]
    if len(body) < 2 - certain or (named_rows and not distinct and not certain and len(body) != width - 1):
        return None
    for row, numbers in zip(body, values, strict=True):
        if numbers is None or len(row.fields) != width:
            if certain or (width >= WIDE and row is not body[0] and is_sparse(np.array(values[:1]))):
                raise file.error(f"expected a row of {width - named_rows} numbers: is the file truncated?", row.line)
            return None
    names = first.fields[len(first.fields) - width + named_rows :] if header else None
    if names is not None and len(names) != width - named_rows:
        return None
    if not certain and not header and len(body) < width - 1 and width >= WIDE and all(map(is_integer, first.fields)):
        raise file.error(
            f"has {len(body)} rows of {width} numbers: edges go one to a row, so transpose it; {ways_out(False)}"
        )
    return Grid(
        np.array(values), typed(sides) if named_rows else None, names and typed(names), file.where, file.options
    )
