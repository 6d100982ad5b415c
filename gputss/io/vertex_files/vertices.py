"""Reading a list of all vertices, of which some may have no edge."""

import os
from typing import Any

from ...graph import Graph
from ..tables.columns import column_words, listing, required
from ..tables.fields import Row
from .table import LABEL_NAMES, Headed, VertexFile, is_index, name_column


def read_vertices(path: str | os.PathLike[str], graph: Graph) -> list[Any]:
    """The labels in it that the graph lacks. It must have all the others."""
    source = VertexFile(path, graph)
    lines = source.lines()
    if isinstance(record := source.json(), list):
        headed = Headed([""], [Row(1, [str(label)]) for label in record], None)
    elif source.wanted.column is None and lines and source.covers(row.fields[0] for row in lines):
        has_header = not source.has(lines[0].at(0)) and name_column(lines[0].fields, LABEL_NAMES) is not None
        body = [row for row in lines[has_header:] if not source.is_remark(row.at(0))]
        headed = Headed(lines[0].fields if has_header else [""], body, None)
    else:
        headed = source.table()
    (names, body, line), table = headed, headed.columns
    at = next(iter(source.named_columns(names, line)), None)
    at = label_column(source, names, table, line) if at is None else at
    if not source.covers(table[at]):
        listed = {source.find(text) for text in table[at] if source.has(text)}
        lacking = next(label for label in graph.labels if label not in listed)
        raise source.file.error(f"{column_words(names, at)} lacks vertex {lacking!r}, which has an edge")
    source.tell(f"took the vertices from {column_words(names, at)}")
    return source.strangers(body, at)


def label_column(
    source: VertexFile, names: list[str], table: list[list[str]], line: int | None, but: int | None = None
) -> int:
    """The one that has every vertex. Among several, names decide. If none has, errors will be about the likeliest."""
    free = [at for at in range(len(names)) if at != but]
    covering = [at for at in free if source.covers(table[at])]
    covering = [at for at in covering if source.holds_labels(table[at])] or covering
    among = covering or free
    if (named := name_column([names[at] for at in among], LABEL_NAMES)) is not None:
        return among[named]
    if not covering:
        return max(free, key=lambda at: sum(map(source.has, set(table[at]))), default=0)
    if len(names) <= 2:
        return covering[0]
    # Beside labels and values, a column that counts is an index.
    if len(covering) > 1 and is_index(names[covering[0]], table[covering[0]]):
        covering = covering[1:]
    if len({tuple(table[at]) for at in covering}) > 1 and covering[0] > 1:
        raise source.file.error(f"the labels could be in {listing(names, covering)}: head them 'vertex'", line)
    return covering[0]


def read_cells(path: str | os.PathLike[str], graph: Graph, wanted: list[str]) -> dict[Any, dict[str, str]]:
    """Some columns of a list of all vertices, as text, by label."""
    source = VertexFile(path, graph)
    table = source.table()
    at = next(iter(source.named_columns(table.names, table.header_line)), None)
    at = label_column(source, table.names, table.columns, table.header_line) if at is None else at
    places = {name: required(table.names, name, source.file.where) for name in wanted}
    return {
        source.find(row.at(at)): {
            name: getattr(row.at(place), "meaning", None) or str(row.at(place)) for name, place in places.items()
        }
        for row in table.body
    }
