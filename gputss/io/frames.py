"""Edge tables in pandas or cuDF. One code path serves both, using only calls that the two share."""

import importlib
import logging
from collections.abc import Sequence
from contextlib import nullcontext
from io import BytesIO
from types import ModuleType
from typing import Any

import numpy as np

from ..backends.cuda.tables import cudf_on
from ..errors import InputError
from .edges import Coded, Edges, from_codes
from .frame_surveys import as_survey, column_of_weights, to_host
from .matrices import Grid
from .options import ReadOptions
from .tables import columns, evidence, remarks
from .tables.fields import BLANKS
from .tables.layout import TableLayout
from .tables.rows import SPREAD_LINES

log = logging.getLogger("gputss")


def library_of(frame: Any) -> ModuleType:
    return importlib.import_module("cudf" if type(frame).__module__.startswith("cudf") else "pandas")


def _factorize(library: ModuleType, tails: Any, heads: Any) -> Coded:
    """Relabel where the frame lives; only the codes and the distinct labels come to the host."""
    codes, labels = library.concat([tails, heads], ignore_index=True).factorize()
    codes = codes.get() if hasattr(codes, "get") else codes
    return codes[: len(tails)], codes[len(tails) :], to_host(labels).tolist()


def from_frame(frame: Any, options: ReadOptions, where: str) -> Edges:
    names = list(frame.columns)
    if options.format not in (None, "table", "edgelist", "matrix", "parquet"):
        raise InputError(f"{where}: a frame is a table, an edgelist or a matrix, not {options.format!r}")
    if options.format not in ("edgelist", "matrix") and (edges := as_survey(frame, options, where)) is not None:
        return edges
    if options.columns is None and options.format != "edgelist":
        if (edges := _as_matrix(frame, options, where)) is not None:
            return edges
        if options.format == "matrix":
            raise InputError(f"{where}: a matrix holds only numbers, beside the names of its rows")
    positions = columns.choose(names, options.columns, where)
    ends = [frame.iloc[:, at] for at in positions]
    for end in ends:
        if end.isna().any():
            raise InputError(
                f"{where}: row {int(np.argmax(end.isna().to_numpy()))} has no value in column {end.name!r}"
            )
    if ends[0].dtype != ends[1].dtype:
        # Joining int64 with uint64 or float would round large labels.
        ends = [to_host(end).astype(object) for end in ends]
    edges = from_codes(*_factorize(library_of(ends[0]), *ends))
    if (kind := columns.type_column(names)) is not None:
        edges.arrows = arrows_from(to_host(frame.iloc[:, kind]).tolist())
    rows = to_host(frame.iloc[:: len(frame) // SPREAD_LINES + 1])
    sample = [[str(value) for value in rows.iloc[:, at].tolist()] for at in range(len(names))]
    told = options.columns is not None or columns.are_surely_ends(names) or len(names) == 2
    if not told and (doubt := evidence.doubt(edges, sample, names, positions)):
        raise InputError(f"{where}: {doubt}: name the two vertex columns with --columns A,B, or columns= in Python")
    edges.notes += remarks.remarks_on(edges, sample, [str(name) for name in names], positions, options)
    if options.weights:
        edges = edges.weighed(column_of_weights(frame, columns.weight_column(names, positions, options.weights, where)))
    return edges.two_sided() if options.bipartite else edges


def from_polars(frame: Any, options: ReadOptions) -> Edges:
    import pandas as pd

    def column(series: Any) -> Any:
        # Through NumPy, whole numbers with a gap would be rounded to floats.
        return (
            series.to_numpy()
            if series.dtype.is_numeric() and not series.null_count()
            else pd.Series(series.to_list(), dtype=object)
        )

    return from_frame(pd.DataFrame({series.name: column(series) for series in frame}), options, "the frame")


def _as_matrix(frame: Any, options: ReadOptions, where: str) -> Edges | None:
    """Row names are in the index, or in the first column if the frame was read without one."""
    names, numeric = list(frame.columns), [getattr(kind, "kind", "O") in "biuf" for kind in frame.dtypes]
    if not len(frame) or not names or not all(numeric[1:]):
        return None
    if len(names) == 2 < len(frame) and numeric[0] and getattr(frame.index.dtype, "kind", "O") in "iu":
        return None
    if columns.recognised(names) and len(frame) > len(names):
        return None
    frame = to_host(frame)
    rows, first = frame.index.tolist(), frame.iloc[:, 0].tolist()
    if (
        not numeric[0]
        or columns.bare(names[0]) in ("", "unnamed0")
        or list(map(str, first)) == list(map(str, names[1:])) != [str(names[-1])]
    ):
        rows, names, frame = first, names[1:], frame.iloc[:, 1:]
    elif rows == list(range(len(rows))) and (rows != names or len(rows) <= 3):
        rows = None
    if not names or (rows is not None and len(set(rows)) < len(rows)):
        return None
    if columns.recognised(names) and set(rows or ()) != set(names):
        return None
    return Grid(frame.to_numpy(np.float64, na_value=np.nan), rows, names, where, options).edges()


def arrows_from(kinds: Sequence[Any]) -> np.ndarray | None:
    """Gephi's Type column as a mask, or None if the column means something else."""
    lowered = np.array([str(kind).lower() for kind in kinds])
    return lowered != "undirected" if np.isin(lowered, ("directed", "undirected")).any() else None


def read_plain_table(text: bytes, layout: TableLayout, device: int | None = None) -> Coded | None:
    """Read a large table that holds no surprises, with pandas or on a device.

    None leaves it to the reader that can name a faulty line.
    """
    if any(mark in text for mark in (b'"', b"#", b"%", b"//")):
        return None
    if layout.delimiter == BLANKS and (b"\t" in text or b"  " in text or b"\n " in text or layout.width > 2):
        return None
    rows = text.count(b"\n") + (not text.endswith(b"\n"))
    if text.count(layout.delimiter.encode()) != rows * (layout.width - 1):
        return None
    names = [str(at) for at in range(layout.width)]
    try:
        with nullcontext(importlib.import_module("pandas")) if device is None else cudf_on(device) as library:
            frame = library.read_csv(
                BytesIO(text), sep=layout.delimiter, header=None, names=names, dtype=str, na_filter=False
            )
            tails, heads, texts = _factorize(library, frame[names[layout.ends[0]]], frame[names[layout.ends[1]]])
            # It must be freed on its own device.
            del frame
    except Exception as error:
        # cuDF can be installed on a host with no GPU, and fails there in many ways.
        log.info("%s could not read the table: %s", "pandas" if device is None else "cuDF", error)
        return None
    clean = all(isinstance(text, str) and text and text == text.strip() for text in texts)
    if not clean or len(tails) != rows or min(tails.min(), heads.min()) < 0 or set(layout.names).intersection(texts):
        return None
    return tails, heads, texts
