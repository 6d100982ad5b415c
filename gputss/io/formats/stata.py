"""Stata's data sets, parsed by pandas. Their first observation is on line 2, as in CSV."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace

from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import allowed_bytes
from . import table
from ._cells import Allowance, cell_text, csv_file

MAGIC = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00")


def read(file: InputFile) -> Edges:
    return table.read(as_csv(file))


def as_csv(file: InputFile) -> InputFile:
    import pandas as pd

    try:
        with warnings.catch_warnings(action="ignore"):
            # Value labels need not be distinct, and one column of ids may have them while the next does not.
            frame = pd.read_stata(io.BytesIO(file.data), convert_categoricals=False, convert_dates=False)
    except Exception as error:
        raise file.error(f"the Stata file is truncated or damaged ({type(error).__name__}: {error})") from None
    allowance = Allowance(file, allowed_bytes(len(file.data)))

    def rows() -> Iterator[list[str]]:
        yield list(frame.columns)
        for values in zip(*(frame[name].to_numpy() for name in frame.columns), strict=True):
            allowance.spend(sum(map(len, row := [cell_text(value) for value in values])))
            yield row

    return csv_file(replace(file, options=replace(file.options, header=True)), rows())
