"""Reading a seed set."""

import csv
import io
import os
import re
from collections.abc import Iterator
from typing import Any

from ...graph import Graph
from ...result import check_format_version
from ...text import some_of
from ...vertex_sets import flag_in
from ..tables.columns import bare, column_words, listing, position
from ..tables.evidence import counts_up
from ..tables.fields import Row, is_number
from ..tables.selecting import matches
from .table import LABEL_NAMES, SEED_NAMES, Headed, VertexFile, counts_rows, is_index, name_column
from .vertices import label_column

_OWN_HEADER = re.compile(rb"vertex(,round(?:,activated_by)?|\tround(?:\tactivated_by)?)?\n")
_FLAG_NAMES = "(is|in)?(seed|seeded|selected|chosen|set|targetset|solution)"
_WAY_OUT = "name the column of seeds, as in FILE:COLUMN, by its heading or its position from 1"


def read_seeds(path: str | os.PathLike[str], graph: Graph, part: str | None = None) -> list[Any]:
    """`part` is the heading of the column to take, if there is one and no other is named."""
    source = VertexFile(path, graph)
    file = source.file
    if (record := source.json()) is not None:
        if isinstance(record, dict) and "format_version" in record:
            check_format_version(record, file.where)
        seeds = record.get("target_set") if isinstance(record, dict) else record
        if not isinstance(seeds, list):
            raise file.error("expected a list of labels, or an object with one under 'target_set'")
        return [source.find_typed(seed) for seed in seeds]
    if source.wanted.column is None and (own := _OWN_HEADER.match(file.text)):
        return [source.find(text, line) for line, text in _as_written(source, own[1] or b"")]
    lines = [row for row in source.lines() if source.has(row.at(0)) or not row.at(0).startswith("#")]
    if (mask := _as_mask(source, [row.at(0) for row in lines])) is not None:
        return mask
    if source.wanted.column is None and source.holds_labels(row.at(0) for row in lines):
        return [source.find(row.at(0), row.line) for row in lines]
    table = source.table()
    if source.wanted.column is None and _has_alternatives(table):
        raise file.error(f"it holds several alternative sets: choose one, as in {source.wanted.path}:rank=1")
    if part and source.wanted.column is None and part in map(str.lower, table.names) and not source.has(part):
        source.wanted = source.wanted._replace(column=part)
    if source.wanted.column is not None:
        found = _in_named_column(source, table)
    else:
        found = _without_header(source, table.body) if table.header_line is None else _under_header(source, table)
    return [source.find(text, line) for line, text in found]


def _has_alternatives(table: Headed) -> bool:
    """As `solve --alternatives` writes them. A mere ranking of vertices has no column for a set's size."""
    names = table.names
    return {"rank", "vertex", "size"} <= set(names) and len(set(table.columns[names.index("rank")])) > 1


def _as_mask(source: VertexFile, texts: list[str]) -> list[Any] | None:
    """The set, if there is a flag for each vertex in their order, perhaps under a heading."""
    labels, is_asked = source.graph.labels, source.wanted.column == "mask"
    flags = [flag_in(text) for text in texts[len(texts) - len(labels) :]]
    if (
        len(texts) - len(labels) not in (0, 1)
        or None in flags
        or len(labels) < 3
        or source.wanted.column not in (None, "mask")
    ):
        return None
    if not is_asked and source.holds_labels(texts[-len(labels) :]):
        raise source.file.error(
            f"it may list labels, or be a mask with a flag for each vertex: for that, give {source.wanted.path}:mask"
        )
    source.tell(f"took it for a flag for each vertex, in the order {some_of(labels[:11])}")
    return [label for label, flag in zip(labels, flags, strict=True) if flag]


def _in_named_column(source: VertexFile, table: Headed) -> list[tuple[int, str]]:
    """It holds labels, or flags; or as COLUMN=VALUE it says which rows hold the set."""
    (names, body, line), columns = table, table.columns
    wanted, equals, value = (source.wanted.column or "").partition("=")
    if equals and position(names, source.wanted.column or "") is None:
        source.wanted = source.wanted._replace(column=wanted)
    else:
        equals = ""
    *label_at, at = source.named_columns(names, line)
    source.tell(f"took the vertices from {column_words(names, at)}")
    texts, flags = columns[at], [matches(text, [value]) if equals else flag_in(text) for text in columns[at]]
    filled = [text for text in texts if text]
    are_labels = (
        len(set(filled)) == len(filled)
        and source.holds_labels(filled)
        and (len(filled) == len(body) or set(filled) != {"1"})
    )
    if len(names) == 1 or not (label_at or equals or (None not in flags and not are_labels)):
        if len(names) > 1 and len(set(filled)) <= 3 and 2 * len(set(filled)) <= len(filled):
            raise source.file.error(
                f"{column_words(names, at)} holds only {some_of(sorted(set(filled)))}, which may be labels "
                "or codes for yes and no: say which value means yes, "
                f"as in {source.wanted.path}:{names[at] or at + 1}={min(filled)}",
                line,
            )
        return [(row.line, row.at(at)) for row in body if row.at(at)]
    for row in (row for row, flag in zip(body, flags, strict=True) if flag is None):
        raise source.file.error(f"expected yes or no but found {row.at(at)[:40]!r}", row.line)
    if equals and not any(flags):
        raise source.file.error(
            f"no row has {value!r} in {column_words(names, at)}, which holds {some_of(sorted(set(texts)))}"
        )
    labels = label_at[0] if label_at else label_column(source, names, columns, line, at)
    return [(row.line, row.at(labels)) for row, flag in zip(body, flags, strict=True) if flag and row.at(labels)]


def _as_written(source: VertexFile, rounds: bytes) -> Iterator[tuple[int, str]]:
    """The seeds in a table that `write_result` wrote, where blanks may belong to a label."""
    tabs = rounds.startswith(b"\t")
    quoting: Any = csv.QUOTE_NONE if tabs else csv.QUOTE_MINIMAL
    reader = csv.reader(
        io.StringIO(source.file.verbatim.decode(), newline=""), delimiter="\t" if tabs else ",", quoting=quoting
    )
    try:
        width = len(next(reader))
        for row in reader:
            if not row or not ("".join(row).strip() or source.has(row[0])):
                continue
            if len(row) != width or (width > 1 and not (row[1].strip() or "0").isdecimal()):
                raise source.file.error(f"expected a label{' and a round' * (width > 1)}", reader.line_num)
            if width == 1 or (row[1].strip() and not row[1].strip().strip("0")):
                yield reader.line_num, row[0]
    except csv.Error as error:
        raise source.file.error(str(error), reader.line_num) from None


def _flag_column(source: VertexFile, names: list[str], table: list[list[str]]) -> int | None:
    """One that is headed as the set's flags are; or the only column beside one that lists every vertex."""
    flags = [at for at, column in enumerate(table) if None not in map(flag_in, column) and len(column) > 2]
    if (named := name_column(names, [_FLAG_NAMES])) in flags:
        return named
    others = [at for at in range(len(names)) if at not in flags and not (at == 0 and not names[0] and len(names) > 2)]
    is_alone = len(flags) == len(others) == 1 and bare(names[flags[0]]) != "round" and source.covers(table[others[0]])
    return flags[0] if is_alone else None


def _under_header(source: VertexFile, headed: Headed) -> list[tuple[int, str]]:
    (names, body, line), table = headed, headed.columns
    if len(names) == 1:
        return [(row.line, " ".join(row.filled)) for row in body]
    flag = _flag_column(source, names, table)
    free = [at for at in range(len(names)) if at != flag and bare(names[at]) != "round"]
    named = name_column([name if at in free else "" for at, name in enumerate(names)], (SEED_NAMES, *LABEL_NAMES))
    if named is not None and (bare(names[named]) != "id" or not counts_rows(table[named])):
        candidates = [named]
    else:
        candidates = [at for at in free if len(free) == 1 or not is_index(names[at], table[at])]
        candidates = [at for at in candidates if len(candidates) == 1 or source.holds_labels(table[at])]
        # The index of a pandas Series holds labels, unless it only counts.
        if not names[0] and not counts_rows(table[0]) and source.holds_labels(table[0]) and len(body) > 1:
            candidates = sorted({0, *(at for at in candidates if source.holds_labels(table[at]))})
    if len(candidates) != 1:
        raise source.file.error(f"cannot tell which of {listing(names)} holds the seeds: {_WAY_OUT}", line)
    rounds_at = name_column(names, ["round"])
    others = [at for at in free if at != candidates[0] and not is_index(names[at], table[at])]
    if flag is not None:
        body = [row for row in body if flag_in(row.at(flag))]
    elif rounds_at is not None:
        body = [
            row for row in body if row.at(rounds_at) and not source.file.integer(row.at(rounds_at), "a round", row.line)
        ]
    elif others and len(body) >= source.graph.num_vertices:
        raise source.file.error(
            "this lists every vertex: name the column that marks the seeds, as in FILE:COLUMN", line
        )
    marked = "" if flag is None else f", where {names[flag]!r} says so"
    left_out = f", and left out {listing(names, others)}" if others else ""
    if len(names) > 2 or rounds_at is None:
        source.tell(f"took the vertices from {column_words(names, candidates[0])}{marked}{left_out}")
    for at in others:
        if 1 < len(values := sorted({row.at(at) for row in body})) <= len(body) / 2:
            choice = f"{source.wanted.path}:{names[at]}={values[0]}"
            source.tell(
                f"{column_words(names, at)} splits the rows into groups, which were taken together; {choice} takes one"
            )
    return [(row.line, row.at(candidates[0])) for row in body]


def _without_header(source: VertexFile, body: list[Row]) -> list[tuple[int, str]]:
    """A list with several labels to a line, or a table with one column of them."""
    widths = {len(row.filled) for row in body}
    if len(body) > 1 and len(widths) == 1 and widths != {1}:
        table = list(zip(*(row.filled for row in body), strict=True))
        numeric = [column for column in table if all(map(is_number, column))]
        labelled = [column for column in table if source.holds_labels(column)]
        if len(numeric) == 2 == len(table) or (len(numeric) > 1 and counts_up(table[0])):
            raise source.file.error(f"columns of numbers with no header are ambiguous: {_WAY_OUT}", body[0].line)
        if (
            len(labelled) == 1
            and not (labelled[0] is table[0] and counts_up(table[0]))
            and len(body) < source.graph.num_vertices
        ):
            return [(row.line, text) for row, text in zip(body, labelled[0], strict=True)]
    whole = {row.line: " ".join(row.filled) for row in body}
    return [
        (row.line, word)
        for row in body
        for text in ([whole[row.line]] if source.has(whole[row.line]) else row.filled)
        for word in ([text] if source.has(text) else re.findall(r"[^\s,;]+", text))
    ]
