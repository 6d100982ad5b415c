"""Tables of typed cells, such as a sheet, as CSV. They are then read as any other table is."""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..files.input_file import InputFile


class Allowance:
    """Counts the characters that a file's cells come to. One long shared string can stand in any number of cells."""

    def __init__(self, file: InputFile, limit: int) -> None:
        self.file, self.limit, self.spent = file, limit, 0

    def spend(self, characters: int) -> None:
        self.spent += characters
        if self.spent > self.limit:
            raise self.file.error(f"its cells come to more than the limit of {self.limit:,} characters")


def cell_text(value: Any) -> str:
    if value is None or value != value:
        return ""
    text = str(value)
    return text.removesuffix(".0") if not isinstance(value, str) else text


def csv_file(file: InputFile, rows: Iterable[Iterable[str]]) -> InputFile:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return InputFile(
        text.getvalue().encode(), file.where, "", replace(file.options, delimiter=",", encoding=None), file.notes
    )
