"""Reading a number for each vertex, such as its threshold."""

import math
import os
import re
from typing import Any, NamedTuple

from ...errors import USE_FORBIDDEN, USE_FRACTIONS, InputError
from ...graph import Graph
from ..tables.amounts import could_be_amounts, read_amounts
from ..tables.columns import bare, column_words, listing
from ..tables.fields import BLANKS, Row
from ..weights import as_float
from .table import Headed, VertexFile, is_index
from .vertices import label_column

PARTS = ("threshold", "fraction", "cost", "reward", "acceptance", "noise", "weight")
_UNIT = re.compile(r"[(\[].*|[\W_](in|per)[\W_].*|[\W_](usd|eur|gbp|chf|dollars|euros|pct|percent|value|\d+)\W*$")


class Column(NamedTuple):
    values: dict[Any, Any]
    origin: str = ""
    """Which column it was, in words."""


class MoreVertices(InputError):
    """A table has every vertex of the graph, and these too."""

    def __init__(self, message: str, labels: list[Any] | None = None, where: str = "") -> None:
        super().__init__(message)
        self.labels, self.where = labels or [], where


def read_values(path: str | os.PathLike[str], graph: Graph, noun: str, whole: bool) -> Column:
    """A JSON object by label, or a table of labels and values. `noun` is also the name of the values' column."""
    source = VertexFile(path, graph)
    file = source.file
    if isinstance(record := source.json(), dict):
        source.named_columns([], 1)
        return Column({source.find(text): value for text, value in record.items()})
    names, body, header_line = source.table()
    if not body:
        return Column({})
    if source.source.delimiter == BLANKS and (header_line is None or len(names) == 2):
        body = [_with_spaces_in_the_label(source, row) for row in body]
        names = names if header_line else [""] * max(len(row.fields) for row in body)
    for row in body:
        if len(row.filled) < 2:
            raise file.error(f"expected a label and its {noun} but found {row.filled[0][:60]!r}", row.line)
        if len(row.fields) > len(names):
            raise file.error(f"has {len(row.fields)} fields, not {len(names)}", row.line)
    table = Headed(names, body, header_line).columns
    label_at, value_at = _columns(source, names, table, noun, header_line or body[0].line)
    if source.covers(table[label_at]) and (more := source.strangers(body, label_at)):
        line = next(row.line for row in body if not source.has(row.at(label_at)))
        raise MoreVertices(str(file.error(f"{graph.name} has no vertex labelled {more[0]!r}", line)), more, file.where)
    labels = [source.find(row.at(label_at), row.line) for row in body]
    values = _numbers(source, Cells(labels, table[value_at], [row.line for row in body]), noun, whole)
    origin = column_words(names, value_at)
    other = next((part for part in PARTS if _is_headed(names[value_at], part)), noun)
    doubt = f", though it is headed as the {other}s are" if other != noun and source.wanted.column is None else ""
    source.tell(f"took the {noun}s from {origin}{doubt}")
    return Column(values, origin)


class Cells(NamedTuple):
    labels: list[Any]
    texts: list[str]
    lines: list[int]


def _numbers(source: VertexFile, cells: Cells, noun: str, whole: bool) -> dict[Any, float]:
    file, values = source.file, dict[Any, float]()
    for label, text, line in zip(*cells, strict=True):
        if noun == "cost" and as_float(text) == math.inf:
            raise file.error(f"the cost of vertex {label!r} is infinite{USE_FORBIDDEN}", line)
        if noun == "threshold" and text.endswith("%"):
            raise file.error(f"the threshold of vertex {label!r} is {text}{USE_FRACTIONS}", line)
    numbers, _ = read_amounts(
        file,
        cells.texts,
        cells.lines,
        lambda at: f"the {noun} of vertex {cells.labels[at]!r}",
        source.source.delimiter or ",",
    )
    for label, text, line, value in zip(*cells, numbers.tolist(), strict=True):
        if value < 0 or (whole and not value.is_integer()):
            kind = "a whole number" if whole else "a number"
            advice = USE_FRACTIONS if 0 <= numbers.min() <= numbers.max() <= 1 else ""
            raise file.error(f"the {noun} of vertex {label!r} is {text}; it must be {kind}, 0 or more{advice}", line)
        if values.setdefault(label, value) != value:
            raise file.error(f"vertex {label!r} has two different {noun}s", line)
    return values


def _with_spaces_in_the_label(source: VertexFile, row: Row) -> Row:
    label = " ".join(row.fields[:-1])
    return Row(row.line, [label, row.fields[-1]]) if source.has(label) else row


def _is_headed(name: str, noun: str) -> bool:
    """As ``Cost``, ``training_cost`` and ``cost (USD)`` are, and ``cost_center`` is not."""
    return bare(_UNIT.sub("", name.lower())).removesuffix("s").endswith(noun)


def _columns(source: VertexFile, names: list[str], table: list[list[str]], noun: str, line: int) -> tuple[int, int]:
    """Those of the labels and the values. The values are never a choice among several that could be meant."""
    asked = source.named_columns(names, line)
    if len(asked) == 2:
        return asked[0], asked[1]
    exact = [at for at, name in enumerate(names) if bare(name) in (noun, noun + "s")]
    alike = [at for at, name in enumerate(names) if noun in bare(name)]
    found = asked or exact or (alike if len(alike) == 1 and _is_headed(names[alike[0]], noun) else [])
    label_at = label_column(source, names, table, line, found[0] if len(found) == 1 else None)
    if not found:
        others = [at for at in range(len(names)) if at != label_at]
        others = [at for at in others if len(others) == 1 or not (at == 0 and is_index(names[at], table[at]))]
        found = [at for at in others if len(others) == 1 or at in alike or could_be_amounts(table[at])]
    if len(found) != 1:
        choices = found or [at for at in range(len(names)) if at != label_at]
        raise source.file.error(
            f"cannot tell which column holds the {noun}s, of {listing(names, choices)}: "
            f"name it, as in {source.wanted.path}{':' + source.wanted.member if source.wanted.member else ''}:COLUMN",
            line,
        )
    return label_at, found[0]
