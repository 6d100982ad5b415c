"""Writing a table as an Excel workbook."""

import io
from typing import Any

from ..errors import StorageError

LAST_ROW = 1_048_576
"""Excel's own limit."""
LONGEST_TEXT = 32_767
LARGEST_EXACT = 10**15


def workbook(table: list[list[Any]], where: object) -> bytes:
    """Text is never a formula, and a number that Excel would round is text."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if len(table) > LAST_ROW:
        raise StorageError(f"cannot write {where}: a sheet holds at most {LAST_ROW:,} rows; use .csv")
    for text in (value for row in table for value in row if isinstance(value, str)):
        if len(text) > LONGEST_TEXT or "\r" in text or ILLEGAL_CHARACTERS_RE.search(text):
            raise StorageError(f"cannot write {where}: a cell cannot hold {text[:40]!r}; use .csv")
    book, stream = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("vertices")

    def cell(value: Any) -> Any:
        if value is None or (isinstance(value, int | float) and abs(value) < LARGEST_EXACT):
            return value
        text = WriteOnlyCell(sheet, str(value))
        text.data_type = "s"
        return text

    for row in table:
        sheet.append([cell(value) for value in row])
    book.save(stream)
    return stream.getvalue()
