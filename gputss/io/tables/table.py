"""The one kind of table that text, sheets, Stata files and frames all become."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..files.input_file import InputFile
from .fields import Row, is_marked

TOP_ROWS, SAMPLE_ROWS = 200, 5_000


class Number(str):
    """The text of a cell that holds a number, so its decimal mark is not in doubt. Stata may give it a `meaning`."""

    meaning: str | None = None


def spelt(value: Any) -> str:
    """A cell's text. A gap is "", and a column of whole numbers with a gap has become one of floats."""
    if isinstance(value, list | set | np.ndarray):
        return "[" + ";".join(map(spelt, value)) + ";]"
    if isinstance(value, float | np.floating):
        if not np.isfinite(value):
            return "" if np.isnan(value) else str(value)
        return Number(int(Decimal(str(value))) if float(value).is_integer() and abs(float(value)) <= 2**63 else value)
    return "" if value is None else Number(value) if type(value) is int else str(value).strip()


def group_name(value: Any) -> str:
    return getattr(value, "meaning", None) or str(spelt(value))


class Column(NamedTuple):
    """Row i holds ``values[codes[i]]``, so whatever is asked of a value is asked once."""

    codes: np.ndarray
    values: Any

    def texts(self) -> list[str]:
        distinct = [value if isinstance(value, str) else spelt(value) for value in self.values]
        return [distinct[code] for code in self.codes.tolist()]

    def where(self, holds: Callable[[Any], bool]) -> np.ndarray:
        return np.array([holds(value) for value in self.values], np.bool_)[self.codes]

    def only(self, rows: np.ndarray) -> "Column":
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        return Column(
            codes, self.values[used] if isinstance(self.values, np.ndarray) else [self.values[at] for at in used]
        )


class Columns(NamedTuple):
    """Some of a table's columns, by their positions."""

    by_position: dict[int, Column]
    lines: np.ndarray

    @classmethod
    def of(cls, rows: Iterable[Row], positions: Sequence[int]) -> "Columns":
        seen: list[dict[str, int]] = [{} for _ in positions]

        def numbers() -> Iterator[int]:
            for row in rows:
                yield row.line
                for at, codes in zip(positions, seen, strict=True):
                    yield codes.setdefault(row.at(at), len(codes))

        lines, *codes = np.fromiter(numbers(), np.uint32).reshape(-1, len(positions) + 1).T
        return cls(
            {at: Column(own, list(values)) for at, own, values in zip(positions, codes, seen, strict=True)}, lines
        )

    def only(self, rows: np.ndarray) -> "Columns":
        return Columns({at: column.only(rows) for at, column in self.by_position.items()}, self.lines[rows])


@dataclass
class Table:
    """Rows that are split into cells already. Its subclasses for text and frames do that as they are asked."""

    file: InputFile
    cells: Sequence[Row] = ()
    names: list[str] | None = None
    """If the source has them apart from its rows."""
    delimiter: str | None = None

    def rows(self, first_line: int = 0, is_remark: Callable[[Row], bool] = lambda row: False) -> Iterator[Row]:
        """Those that are not blank or remarks."""
        return (row for row in self.cells if row.line >= first_line and row.filled and not is_remark(row))

    @cached_property
    def top(self) -> list[Row]:
        return list(islice(self.rows(), TOP_ROWS))

    @property
    def unmarked(self) -> list[Row]:
        """Of the top rows, those that do not begin as comments do."""
        return [row for row in self.top if not is_marked(row.text)]

    def sample(self, first_line: int) -> list[Row]:
        """From all over the table; every row, if there are few."""
        rows = list(self.rows(first_line))
        return rows[:: len(rows) // SAMPLE_ROWS + 1]

    def quick_columns(self, first_line: int, width: int, positions: Sequence[int]) -> Columns | None:
        """By a library. None leaves it to `rows`, which can name a faulty line."""
        return None

    def spend(self, characters: int, allowed: int) -> None:
        """One long shared string can stand in any number of cells."""
        self._spent = getattr(self, "_spent", 0) + characters
        if self._spent > allowed:
            raise self.file.error(f"its cells come to more than the limit of {allowed:,} characters")
