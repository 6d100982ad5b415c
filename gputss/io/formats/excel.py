"""Excel workbooks, parsed by openpyxl."""

import io
import re
import warnings
import zipfile
from dataclasses import replace
from itertools import repeat
from typing import Any

from ...errors import InputError
from ...output.workbooks import LAST_ROW
from ...text import some_of
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import check_archive
from ..tables import columns
from ..tables.fields import Row
from ..tables.table import Number, Table, spelt
from .table import edges_of

NO_VALUE = "=formula without a value"
"""Stands for a formula that no spreadsheet has worked out yet."""

_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_ROUNDED = re.compile(r"[0-9]{15}0+")

Sheet = dict[int, dict[int, str]]
"""The cells that hold something, by line and column."""


def read(file: InputFile) -> Edges:
    table = as_table(file)
    line = next((row.line for row in table.cells if NO_VALUE in row.fields), None)
    unstored = file.error("a formula has no stored value: open the workbook in a spreadsheet and save it", line)
    # Only the columns of an edge list are known not to matter.
    if line and not file.options.columns and not any(columns.recognised(row.fields) for row in table.top):
        raise unstored
    edges = edges_of(table)
    labels = {str(label) for label in edges.labels}
    if NO_VALUE in labels:
        raise unstored
    numbers = (text for row in table.cells for text in row.fields if isinstance(text, Number) and text in labels)
    if rounded := next(filter(_ROUNDED.fullmatch, numbers), None):
        file.note(f"labels such as {rounded} were rounded by a spreadsheet, which may have merged different vertices")
    return edges


def as_table(file: InputFile, likely_title: str = r"edge|link|(?<![a-z])ties") -> Table:
    """The one sheet that holds the data; its rows keep their numbers."""
    table, allowed = Table(file), check_archive(file.data, file.where)
    try:
        with warnings.catch_warnings(action="ignore"):
            titles, sheets = _sheets(table, allowed)
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in openpyxl in a dozen ways.
        raise file.error(f"the workbook is truncated or damaged ({type(error).__name__}: {error})") from None
    titled = [title for title in sheets if len(sheets) == 1 or re.search(likely_title, title.lower())]
    headed = [title for title, (cells, _) in sheets.items() if columns.recognised(list(cells[min(cells)].values()))]
    if len(chosen := titled or (headed if "edge" in likely_title else [])) != 1:
        raise file.error(f"cannot tell which sheet to read; name it with --member ({', '.join(titles)})")
    if len(sheets) > 1:
        file.note(f"read only the sheet {chosen[0]!r}; name another with --member")
    cells, xml = sheets[chosen[0]]
    _fill_merged(file, cells, xml)
    if hidden := [int(line) for line in _HIDDEN.findall(xml) if int(line) in cells]:
        file.note(f"read its hidden rows too ({some_of(hidden)}); --where keeps some rows")
    used = range(min(map(min, cells.values())), max(map(max, cells.values())) + 1)
    table.spend(len(cells) * len(used), allowed)
    rows = {line: [cells[line].get(at, "") for at in used] for line in sorted(cells)}
    return Table(replace(file, data=b""), [Row(line, fields, fields[0]) for line, fields in rows.items()])


def _fill_merged(file: InputFile, cells: Sheet, xml: bytes) -> None:
    """Only the first of some merged cells holds their value, which is meant for each of their rows."""
    from openpyxl.utils import range_boundaries

    for reference in map(bytes.decode, _MERGED.findall(xml)):
        column, first, _, last = range_boundaries(reference)
        if last > first and (value := cells.get(first, {}).get(column - 1)):
            file.note("where cells are merged, each of their rows got the value")
            for line in range(first, min(last, max(cells)) + 1):
                cells.get(line, {})[column - 1] = value


def _sheets(table: Table, allowed: int) -> tuple[list[str], dict[str, tuple[Sheet, bytes]]]:
    """All titles, and the cells and XML of the wanted sheets that are not empty."""
    import openpyxl

    file, found = table.file, {}
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        if file.options.member in (None, sheet.title, file.inner_name):
            xml = archive.read(sheet._worksheet_path)
            as_typed = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True) if _FORMULA.search(xml) else None
            found[sheet.title] = _cells(table, allowed, sheet, as_typed and as_typed[sheet.title]), xml
    return book.sheetnames, {title: each for title, each in found.items() if each[0]}


def _cells(table: Table, allowed: int, sheet: Any, as_typed: Any) -> Sheet:
    from openpyxl.utils.escape import unescape

    # Writers often declare a wrong extent.
    for each in filter(None, (sheet, as_typed)):
        each.reset_dimensions()
    found: Sheet = {}
    formulas: dict[tuple[int, int], Any] = {}
    for line, (row, typed) in enumerate(zip(sheet.rows, as_typed.rows if as_typed else repeat(()), strict=False), 1):
        if line > LAST_ROW:
            raise table.file.error(f"the sheet {sheet.title!r} has more than the limit of {LAST_ROW:,} rows")
        values = (unescape(cell.value) if isinstance(cell.value, str) else cell.value for cell in row)
        found[line] = {at: text for at, value in enumerate(values) if (text := spelt(value))}
        # Even an empty row takes as long as several characters.
        table.spend(len(row) + 8 + sum(map(len, found[line].values())), allowed)
        formulas |= {(line, at): row[at] for at, cell in enumerate(typed) if cell.data_type == "f"}
    # Some writers store 0 for every formula, and ask the spreadsheet to work them all out.
    are_zeros = sheet.parent.calculation.fullCalcOnLoad and all(cell.value == 0 for cell in formulas.values())
    for (line, at), cell in formulas.items():
        if are_zeros or (cell.value is None and cell.data_type == "n"):
            found[line][at] = NO_VALUE
    return {line: cells for line, cells in found.items() if cells}
