"""Surveys in frames, whose cells are spelt as text so that they are read as a file's are."""

from typing import Any

import numpy as np

from ..errors import InputError
from .edges import Edges, encode, from_codes
from .options import ReadOptions
from .tables import columns, nominations
from .tables.fields import is_integer
from .tables.rows import SPREAD_LINES
from .weights import Weighed, as_decimals, as_float

LISTS = list | set | np.ndarray
"""A tuple is one label."""


def to_host(values: Any) -> Any:
    return values.to_pandas() if hasattr(values, "to_pandas") else values


def column_of_weights(frame: Any, at: int) -> Weighed:
    values = to_host(frame.iloc[:, at]).to_numpy()
    numbers = as_decimals(values) if values.dtype.kind in "biuf" else np.array([as_float(value) for value in values])
    return Weighed(numbers, columns.column_words(list(frame.columns), at))


def _text(value: Any) -> str:
    """A column of whole numbers with a gap has become one of floats."""
    if isinstance(value, LISTS):
        return "[" + ";".join(map(_text, value)) + ";]"
    return value.strip() if isinstance(value, str) else str(value).removesuffix(".0")


def _texts(column: Any) -> list[str]:
    column = to_host(column)
    return ["" if gap else _text(value) for value, gap in zip(column.tolist(), column.isna().tolist(), strict=True)]


def as_survey(frame: Any, options: ReadOptions, where: str) -> Edges | None:
    """None if each row holds one edge."""
    names, index = list(frame.columns), frame.index
    may_be_people = index.name is not None or getattr(index, "start", None) != 0
    if may_be_people and index.nlevels == 1 and nominations.may_head(["", *names], None) and not _by_position(options):
        with_index = to_host(frame).reset_index(names=[index.name or ""], allow_duplicates=True)
        if (survey := as_survey(with_index, options, where)) is not None:
            return survey
    if (found := _columns(frame, options, where)) is None:
        return None
    table = [_texts(frame.iloc[:, at]) if at in (found.person, *found.nominees) else [] for at in range(len(names))]

    def fault(at: int, message: str) -> Exception:
        return InputError(f"{where}: in row {at}, {message}")

    named = nominations.read(names, table, found, options.split, fault)
    tails, heads, texts = encode(end for pair in named.pairs for end in pair)
    people = dict(zip(table[found.person], to_host(frame.iloc[:, found.person]).tolist(), strict=True))
    numbered = not any(isinstance(label, str) for label in people.values())
    labels = [int(text) if numbered and is_integer(text) else text for text in dict.fromkeys([*texts, *named.people])]
    edges = from_codes(tails, heads, labels)
    edges.notes += named.notes
    if options.weights:
        values, origin = column_of_weights(frame, nominations.weight_column(names, found, options.weights, where))
        edges = edges.weighed(Weighed(values[named.rows], origin))
    return edges.two_sided() if options.bipartite else edges


def _by_position(options: ReadOptions) -> bool:
    return any(map(str.isdecimal, columns.requested(options.columns)))


def _columns(frame: Any, options: ReadOptions, where: str) -> nominations.Columns | None:
    names = list(frame.columns)
    if nominations.may_head(names, options.columns):
        table = [_texts(frame.iloc[:, at]) for at in range(len(names))]
        if (found := nominations.find(names, table, options.columns, where)) is not None:
            return found
    if not options.split and all(getattr(kind, "kind", "O") in "biuf" for kind in frame.dtypes):
        return None
    try:
        tail, head = columns.choose(names, options.columns, where)
    except InputError:
        # It may yet be a matrix.
        return None
    rows = to_host(frame.iloc[:: len(frame) // SPREAD_LINES + 1])
    if any(isinstance(value, tuple) for end in (tail, head) for value in rows.iloc[:, end].tolist()):
        return None
    lists = options.split is None and nominations.separator_of(_texts(rows.iloc[:, tail]), _texts(rows.iloc[:, head]))
    return nominations.Columns(tail, [head]) if options.split or lists else None
