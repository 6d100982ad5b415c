"""Adjacency lists: a vertex and then its neighbours, on one line."""

import re
from dataclasses import replace

from ...reading import Reading
from ..edges import Edges
from ..files.input_file import InputFile
from ..labels import from_pairs_of_text
from ..tables.fields import BLANKS, Row, given_delimiter, is_integer, is_marked, is_number, split
from ..tables.selecting import matches
from ..tables.table import Table
from ..tables.text import TextTable, top_records
from ..weights import unnamed

_NETWORKX_HEADER = re.compile(rb"#.*\n# GMT .*\n#")
_COLON = re.compile(r"\s*[^\s:]+ ?:(\s|$)")
WAYS_OUT = "give --format adjlist if it is one, --delimiter if labels hold spaces, or --columns A,B for an edge list"


def _split_as_lists(table: Table) -> Table:
    """Lines of differing length say little about their delimiter, so any that occurs is taken."""
    if not isinstance(table, TextTable):
        return table
    marks = (mark for mark in "\t,;" if any(mark in row.text for row in table.unmarked))
    return TextTable(table.file, given_delimiter(table.file) or next(marks, BLANKS))


def _unpadded(fields: list[str]) -> list[str]:
    """With three fields, NA is more likely an edge's missing weight."""
    return [fields[0], *(text for text in fields[1:] if text not in ("NA", "."))] if len(fields) > 3 else fields


def _lists(table: Table) -> list[Row]:
    lines, found = [row.text for row in table.unmarked], []
    colons = all(map(_COLON.match, lines))
    # In "1<tab>2 3 4" or "1<tab>2,3,4" the tab only sets off the vertex.
    nested = table.delimiter == "\t" and all(re.fullmatch(r"[\d\s,]+", line) for line in lines)
    for row in table.rows(0, lambda row: is_marked(row.text)):
        fields = [text for text in _unpadded(row.filled) if not matches(text, table.file.options.missing)]
        if colons:
            head, _, rest = fields[0].partition(":")
            fields = [head.strip(), *filter(None, (text.strip(": ") for text in (rest, *fields[1:])))]
        found.append(Row(row.line, re.findall(r"\d+", " ".join(fields)) if nested else fields))
    return found[bool(table.file.options.header) and table.names is None :]


def read(file: InputFile) -> Edges:
    return _read(_split_as_lists(TextTable(file)))


def _read(table: Table) -> Edges:
    file, found = table.file, _lists(table)
    if _NETWORKX_HEADER.match(file.text):
        if re.search(rb"\{.*\}$", file.text, re.MULTILINE) or (found and all(row.fields[1:] == ["0"] for row in found)):
            raise file.error("this is a multi-line adjacency list; convert it with networkx.read_multiline_adjlist")
        if file.options.format is None and _share_with_own_line(found) < 1:
            raise file.error(f"not every vertex has a line of its own, so labels may hold spaces: {WAYS_OUT}")
    return _edges(file, found, bool(file.options.weights) or _has_weights([row.fields for row in found]))


def _edges(file: InputFile, found: list[Row], weighted: bool) -> Edges:
    """If it is `weighted`, each neighbour has its weight after it."""
    for row in found if weighted else ():
        if len(row.fields) % 2 == 0:
            raise file.error("expected a vertex, and then a weight after each neighbour", row.line)
    pairs = ((row.fields[0], head) for row in found for head in row.fields[1 :: 1 + weighted])
    edges = from_pairs_of_text(file, pairs, [row.fields[0] for row in found])
    if weighted and file.options.weights:
        values = [file.number(text, "a weight", row.line) for row in found for text in row.fields[2::2]]
        edges.weights = unnamed(values, file.options.weights, file.where)
    return replace(edges, reading=Reading("adjlist", rows={"used": len(found)}))


def _has_weights(lists: list[list[str]]) -> bool:
    """Whether numbers follow the neighbours that cannot be neighbours themselves."""
    labels = [text for fields in lists for text in (fields[0], *fields[1::2])]
    weights = [text for fields in lists for text in fields[2::2]]
    paired = all(len(fields) % 2 for fields in lists) and bool(weights) and all(map(is_number, weights))
    numbered = all(map(is_integer, labels)) and not all(map(is_integer, weights))
    return paired and (numbered or not any(map(is_number, labels)))


def _share_with_own_line(found: list[Row]) -> float:
    """Of the neighbours; 0 if some vertex has two lines."""
    owners, heads = {row.fields[0] for row in found}, {head for row in found for head in row.fields[1:]}
    return (len(owners) == len(found)) * (len(heads & owners) / len(heads) if heads else 1.0)


def is_marked_as_one(file: InputFile) -> bool:
    lines = list(top_records(file).values())
    return bool(_NETWORKX_HEADER.match(file.text) or (len(lines) > 1 and all(map(_COLON.match, lines))))


def read_if_adjacency_list(table: Table, certain: bool) -> Edges | None:
    """Lines of differing length that each begin with another vertex are no edge list."""
    file, table = table.file, _split_as_lists(table)
    if certain or table.names is not None:
        return _read(table) if certain else None
    rows = [
        Row(0, split(row.text.partition(" #")[0], table.delimiter)) if table.delimiter else row
        for row in table.unmarked
    ]
    top = [_unpadded(row.filled) for row in rows]
    if len(top) < 3 or len({row[0] for row in top if row}) < len(top):
        return None
    if len({len(row) for row in top if len(row) > 1}) > 1 and all(top) and _has_weights(top):
        owners = {row[0] for row in top}
        if any(label in owners for row in top for label in row[3::2]):
            file.note("read it as an adjacency list, with a weight after each neighbour")
            return _edges(file, _lists(table), True)
    # The first line may be a title or counts, and the second a count too.
    plain = all(map(is_integer, top[0])) and len(top[0]) > 2 and top[0][0] != top[0][1]
    widths, fields = (
        {len(row) for row in top[(not plain) + (len(top[0]) == len(top[1]) == 1) :]},
        [text for row in top[1:] for text in row],
    )
    one_kind = all(map(is_integer, fields)) or not any(map(is_number, fields))
    if not one_kind or len(widths) < 2 or max(map(len, top)) < 3:
        return None
    found = _lists(table)
    share, lengths = _share_with_own_line(found), {len(row.fields) for row in found}
    if not share:
        return None
    first, later = found[0], {text for row in found[1:] for text in row.fields}
    if file.options.header is None and len(first.fields) > 1 and later.isdisjoint(first.fields) and share >= 0.5:
        raise file.error(
            "this may be a header: name the person's column and then those of their nominees with --columns A,B,C, "
            "or give --no-header if it is a vertex and its neighbours",
            first.line,
        )
    with_degrees = all(row.at(1) == str(len(row.fields) - 2) for row in found[1:])
    counted = len(found[0].fields) <= 2 and found[0].fields[0] in (str(len(found) - 1), str(len(found) - 2))
    # Words may also be the parts of labels that hold spaces.
    if (
        share >= (0.5 if all(map(is_integer, fields)) else 1)
        and lengths != {2, 3}
        and not with_degrees
        and not counted
        and not any(row.fields[0] in row.fields[1:] for row in found)
    ):
        file.note("read it as an adjacency list")
        return _edges(file, found, False)
    if share >= 0.5 or all(map(is_integer, fields)):
        line = next(row.line for row in found if len(row.fields) != len(found[0].fields))
        raise file.error(f"lines differ in length, as in an adjacency list: {WAYS_OUT}", line)
    return None
