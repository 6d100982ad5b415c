"""Stata's data sets, parsed by pandas. Their first observation is on line 2, as in CSV."""

import io
import re
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import allowed_bytes
from ..tables.fields import Row
from ..tables.table import Number, Table, spelt
from .table import edges_of

MAGIC = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01(?s:.)")
_UNICODE = re.compile(rb"<stata_dta><header><release>1(1[89]|[2-9])")


def read(file: InputFile) -> Edges:
    return edges_of(as_table(file))


def as_table(file: InputFile) -> Table:
    from pandas.io.stata import StataReader

    try:
        with warnings.catch_warnings(action="ignore"), StataReader(io.BytesIO(file.data)) as reader:
            # Value labels need not be distinct, and one column of ids may have them while the next does not.
            frame = reader.read(convert_categoricals=False, convert_dates=False)
            meanings = [reader.value_labels().get(name, {}) for name in reader._lbllist]
    except Exception as error:
        raise file.error(f"the Stata file is truncated or damaged ({type(error).__name__}: {error})") from None
    table = Table(replace(file, data=b""), names=[_decoded(file, name) for name in frame.columns])

    def cell(value: Any, labels: dict[Any, str]) -> str:
        text = _decoded(file, value).strip() if isinstance(value, str) else spelt(value)
        table.spend(len(text), allowed_bytes(len(file.data)))
        if isinstance(value, np.float32) and abs(value) > 1 << 24:
            file.note("it keeps numbers above 16,777,216 as floats, which may have rounded different ids to one")
        if text and not isinstance(value, str):
            text = Number(text)
            text.meaning = _decoded(file, labels[value]) if value in labels else None
        return text

    rows = zip(*(frame[name].to_numpy() for name in frame.columns), strict=True)
    table.cells = [Row(line, list(map(cell, values, meanings))) for line, values in enumerate(rows, 2)]
    return table


def _decoded(file: InputFile, text: str) -> str:
    """Before version 14, Stata kept the bytes of some code page, which pandas takes for Latin-1."""
    if text.isascii() or _UNICODE.match(file.data):
        return text
    cell = InputFile(text.encode("latin-1"), file.where, "", file.options)
    text = cell.verbatim.decode()
    file.notes.extend(note.replace("line 1", "its text") for note in cell.notes)
    return text
