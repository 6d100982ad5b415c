"""Excel workbooks. openpyxl parses a sheet, which is then read as the same table in CSV would be."""

import csv
import io
import re
import warnings
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import check_archive
from . import table


def read(file: InputFile) -> Edges:
    return table.read(as_csv(file))


def as_csv(file: InputFile) -> InputFile:
    """The one sheet that holds the data; its rows keep their numbers."""
    import openpyxl

    allowed = check_archive(file.data, file.where)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            wanted = [sheet for sheet in book.worksheets if file.options.member in (None, sheet.title)]
            texts = {sheet.title: text for sheet in wanted if (text := _text(file, sheet, allowed)).strip(",\r\n")}
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in openpyxl in a dozen ways.
        raise file.error(f"the workbook is truncated or damaged ({type(error).__name__}: {error})") from None
    names = list(texts) if len(texts) == 1 else [name for name in texts if re.search("(?i)edge|link|ties", name)]
    if len(names) != 1:
        raise file.error(f"cannot tell which sheet to read; name it with --member ({', '.join(book.sheetnames)})")
    if len(texts) > 1:
        file.note(f"read only the sheet {names[0]!r}; --member chooses another")
    options = replace(file.options, delimiter=",", encoding=None)
    return InputFile(texts[names[0]].encode(), file.where, "", options, file.notes)


def _text(file: InputFile, sheet: Any, allowed: int) -> str:
    # Writers often declare a wrong extent.
    sheet.reset_dimensions()
    rows, cells = [], 0
    for row in sheet.values:
        if (cells := cells + len(row) + 1) > allowed:
            raise file.error(f"the sheet {sheet.title!r} spans more than the limit of {allowed:,} cells")
        rows.append(["" if cell is None else _cell(cell) for cell in row])
    used = sorted({at for row in rows for at, cell in enumerate(row) if cell})
    first, width = (used[0], used[-1] + 1) if used else (0, 0)
    if len(rows) * width > allowed:
        raise file.error(f"the sheet {sheet.title!r} spans more than the limit of {allowed:,} cells")
    text = io.StringIO()
    csv.writer(text).writerows((row + [""] * width)[first:width] if any(row) else [] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value)
