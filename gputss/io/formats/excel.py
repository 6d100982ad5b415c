"""Excel workbooks. openpyxl parses a sheet, which is then read as the same table in CSV would be."""

import io
import re
import warnings
import zipfile
from itertools import repeat
from typing import Any

from ...errors import InputError
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import check_archive
from ..tables import columns
from ..tables.fields import split
from ..tables.rows import top_records
from . import table
from ._cells import Allowance, cell_text, csv_file

LAST_ROW = 1_048_576
"""Excel's own limit."""
NO_VALUE = "=formula without a value"
"""Stands for a formula that no spreadsheet has worked out yet."""

_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_ROUNDED = re.compile(r"[0-9]{15}0+")

Sheet = dict[int, dict[int, str]]
"""The cells that hold something, by row and column."""


def read(file: InputFile) -> Edges:
    sheet = as_csv(file)
    line = sheet.text.count(b"\n", 0, sheet.text.find(NO_VALUE.encode())) + 1
    unstored = file.error("a formula has no stored value: open the workbook in a spreadsheet and save it", line)
    # Only the columns of an edge list are known not to matter.
    if (
        NO_VALUE.encode() in sheet.text
        and not file.options.columns
        and not any(columns.recognised(split(text, ",")) for text in top_records(sheet).values())
    ):
        raise unstored
    edges = table.read(sheet)
    labels = [str(label) for label in edges.labels]
    if NO_VALUE in labels:
        raise unstored
    if rounded := next(filter(_ROUNDED.fullmatch, labels), None):
        file.note(f"labels such as {rounded} were rounded by a spreadsheet, which may have merged different vertices")
    return edges


def as_csv(file: InputFile, likely_title: str = "edge|link|ties") -> InputFile:
    """The one sheet that holds the data; its rows keep their numbers."""
    allowance = Allowance(file, check_archive(file.data, file.where))
    try:
        with warnings.catch_warnings(action="ignore"):
            titles, sheets = _sheets(file, allowance)
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in openpyxl in a dozen ways.
        raise file.error(f"the workbook is truncated or damaged ({type(error).__name__}: {error})") from None
    names = list(sheets) if len(sheets) == 1 else [name for name in sheets if re.search(likely_title, name.lower())]
    if len(names) != 1:
        raise file.error(f"cannot tell which sheet to read; name it with --member ({', '.join(titles)})")
    if len(sheets) > 1:
        file.note(f"read only the sheet {names[0]!r}; name another with --member")
    sheet = sheets[names[0]]
    used = range(min(map(min, sheet.values())), max(map(max, sheet.values())) + 1)
    allowance.spend(len(sheet) * len(used))
    rows = ([sheet[row].get(at, "") for at in used] if row in sheet else [] for row in range(max(sheet) + 1))
    return csv_file(file, rows)


def _sheets(file: InputFile, allowance: Allowance) -> tuple[list[str], dict[str, Sheet]]:
    """All titles, and the wanted sheets that are not empty."""
    import openpyxl

    archive = zipfile.ZipFile(io.BytesIO(file.data))
    book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
    as_typed = None
    if any(_FORMULA.search(archive.read(name)) for name in archive.namelist() if "worksheets/" in name):
        as_typed = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True)
    wanted = [sheet for sheet in book.worksheets if file.options.member in (None, sheet.title, file.inner_name)]
    found = {sheet.title: _cells(file, sheet, as_typed and as_typed[sheet.title], allowance) for sheet in wanted}
    return book.sheetnames, {title: cells for title, cells in found.items() if cells}


def _cells(file: InputFile, sheet: Any, as_typed: Any, allowance: Allowance) -> Sheet:
    # Writers often declare a wrong extent.
    for each in filter(None, (sheet, as_typed)):
        each.reset_dimensions()
    found: Sheet = {}
    for at, (row, typed) in enumerate(zip(sheet.rows, as_typed.rows if as_typed else repeat(()), strict=False)):
        if at >= LAST_ROW:
            raise file.error(f"the sheet {sheet.title!r} has more than the limit of {LAST_ROW:,} rows")
        # Even an empty row takes as long as several characters.
        allowance.spend(len(row) + 8)
        if not row:
            continue
        cells = {column: cell_text(cell.value) for column, cell in enumerate(row) if cell.value not in (None, "")}
        for column, cell in enumerate(typed):
            if cell.data_type == "f" and column not in cells and row[column].data_type == "n":
                cells[column] = NO_VALUE
        if cells:
            allowance.spend(sum(map(len, cells.values())))
            found[at] = cells
    return found
