"""A frame as a table. One code path serves pandas and cuDF, using only calls that the two share."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..files.input_file import InputFile
from ..matrices import Grid
from . import columns
from .fields import Row
from .table import SAMPLE_ROWS, TOP_ROWS, Column, Columns, Table, spelt


def to_host(values: Any) -> Any:
    return values.to_pandas() if hasattr(values, "to_pandas") else values


def factorized(series: Any) -> Column:
    """Where the frame lives; only the codes and the distinct values come to the host. A gap is None."""
    try:
        codes, values = series.factorize()
    except TypeError:
        # Its cells hold lists.
        codes, values = to_host(series).map(spelt).factorize()
    codes, values = codes.get() if hasattr(codes, "get") else codes, to_host(values)
    if codes.min(initial=0) < 0:
        return Column(codes % (len(values) + 1), [*values.tolist(), None])
    return Column(codes, values.to_numpy() if values.dtype.kind == "f" else values.tolist())


def from_polars(frame: Any) -> Any:
    import pandas as pd

    def column(series: Any) -> Any:
        # Through NumPy, whole numbers with a gap would be rounded to floats.
        is_plain = series.dtype.is_numeric() and not series.null_count()
        return series.to_numpy() if is_plain else pd.Series(series.to_list(), dtype=object)

    return pd.DataFrame({series.name: column(series) for series in frame})


class FrameTable(Table):
    """Its labels keep their types, where those of other tables are read from their text."""

    names: list[str]

    def __init__(self, file: InputFile, frame: Any) -> None:
        self.file, self.frame, self.names = file, frame, [str(name) for name in frame.columns]

    def _spelt(self, part: slice) -> list[Row]:
        rows = to_host(self.frame.iloc[part])
        cells = rows.astype(object).where(rows.notna(), None).itertuples(index=False, name=None)
        return [
            Row(line, list(map(spelt, row))) for line, row in zip(range(len(self.frame))[part], cells, strict=False)
        ]

    def rows(self, first_line: int = 0, is_remark: Callable[[Row], bool] = lambda row: False) -> Iterator[Row]:
        for first in range(first_line, len(self.frame), SAMPLE_ROWS):
            yield from self._spelt(slice(first, first + SAMPLE_ROWS))

    @cached_property
    def top(self) -> list[Row]:
        return self._spelt(slice(TOP_ROWS))

    def sample(self, first_line: int) -> list[Row]:
        return self._spelt(slice(first_line, None, len(self.frame) // SAMPLE_ROWS + 1))

    def quick_columns(self, first_line: int, width: int, positions: Sequence[int]) -> Columns:
        found = {at: factorized(self.frame.iloc[first_line:, at]) for at in positions}
        return Columns(found, np.arange(first_line, len(self.frame)))

    def with_index(self) -> "FrameTable | None":
        """With its index as the first column, if that may hold people."""
        index = self.frame.index
        if index.nlevels > 1 or (index.name is None and getattr(index, "start", None) == 0):
            return None
        return FrameTable(self.file, to_host(self.frame).reset_index(names=[index.name or ""], allow_duplicates=True))

    def grid(self) -> Grid | None:
        """If it could be a matrix. Row names are in the index, or in the first column if it was read without one."""
        frame = self.frame
        names, numeric = list(frame.columns), [getattr(kind, "kind", "O") in "biuf" for kind in frame.dtypes]
        if not len(frame) or not names or not all(numeric[1:]):
            return None
        if len(names) == 2 < len(frame) and numeric[0] and getattr(frame.index.dtype, "kind", "O") in "iu":
            return None
        if columns.recognised(names) and len(frame) > len(names):
            return None
        frame = to_host(frame)
        rows, first = frame.index.tolist(), frame.iloc[:, 0].tolist()
        repeats_names = list(map(str, first)) == self.names[1:] != self.names[-1:]
        if not numeric[0] or columns.bare(names[0]) in ("", "unnamed0") or repeats_names:
            rows, names, frame = first, names[1:], frame.iloc[:, 1:]
        elif rows == list(range(len(rows))) and (rows != names or len(rows) <= 3):
            rows = None
        if not names or (rows is not None and len(set(rows)) < len(rows)):
            return None
        if columns.recognised(names) and set(rows or ()) != set(names):
            return None
        return Grid(frame.to_numpy(np.float64, na_value=np.nan), rows, names, self.file.where, self.file.options)
