"""The rows that `--where` keeps, and the cells that `--missing` calls no answer."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...reading import Reading
from ...text import some_of
from ..weights import as_float
from . import columns
from .table import Columns, Table, spelt


def matches(value: Any, wanted: Sequence[str]) -> bool:
    """As it is spelt, or by Stata's value label. 3.0 is 3, but 03 is not, and the text 1.10 is not 1.1."""
    text = spelt(value)
    if text in wanted or getattr(value, "meaning", None) in wanted:
        return True
    if isinstance(value, str) and not as_float(text).is_integer():
        return False
    return any("." in text + each and as_float(text) == as_float(each) for each in wanted)


def selected(table: Table, reading: Reading, found: Columns) -> Columns:
    for name, wanted in table.file.options.where:
        column = found.by_position[at := columns.required(reading.names, name, table.file.where)]
        for each in wanted:
            if not any(matches(value, [each]) for value in column.values):
                held = some_of([repr(spelt(value)) for value in column.values[:11]])
                raise table.file.error(
                    f"no row has {each!r} in {columns.column_words(reading.names, at)}, which holds {held}"
                )
        found = found.only(np.flatnonzero(column.where(lambda value, wanted=wanted: matches(value, wanted))))  # type: ignore[misc]
    return found
