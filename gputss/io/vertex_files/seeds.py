"""Reading a seed set."""

import csv
import io
import os
import re
from collections.abc import Iterator
from typing import Any

from ...graph import Graph
from ...result import check_format_version
from ..tables.columns import bare, column_words
from ..tables.evidence import counts_up
from ..tables.fields import Row, detect_delimiter, is_number, split
from ..tables.rows import top_records
from .table import LABEL_NAMES, SEED_NAMES, VertexFile, counts_rows, is_index, name_column
from .vertices import label_column

_OWN_HEADER = re.compile(rb"vertex(,round(?:,activated_by)?|\tround(?:\tactivated_by)?)?\n")
_FLAG_NAMES = "(is|in)?(seed|seeded|selected|chosen|set|targetset|solution)"
_FLAGS = {
    "1": True,
    "true": True,
    "yes": True,
    "1.0": True,
    "0": False,
    "false": False,
    "no": False,
    "0.0": False,
    "": False,
    "y": True,
    "x": True,
    "n": False,
}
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
    if part and source.wanted.column is None:
        top = next(iter(top_records(file).values()), "")
        if not source.has(part) and part in split(top.lower(), detect_delimiter(file, [top])):
            source.wanted = source.wanted._replace(column=part)
    if source.wanted.column is not None:
        return [source.find(text, line) for line, text in _in_named_column(source)]
    if own := _OWN_HEADER.match(file.text):
        return [source.find(text, line) for line, text in _as_written(source, own[1] or b"")]
    lines = [(number, line.strip()) for number, line in file.lines() if line.strip()]
    lines = [(number, line) for number, line in lines if source.has(line) or not line.startswith("#")]
    if not source.holds_labels(line for _, line in lines):
        header, body, _ = source.table()
        lines = _under_header(source, header, body) if header else _without_header(source, body)
    return [source.find(text, number) for number, text in lines]


def _in_named_column(source: VertexFile) -> list[tuple[int, str]]:
    """It holds labels, or says for each row whether its vertex is one of the set."""
    header, body, _ = source.table()
    names = header.fields if header else [""] * max((len(row.fields) for row in body), default=1)
    table = [[row.at(at) for row in body] for at in range(len(names))]
    *label_at, at = source.named_columns(names, line := header.line if header else 1)
    source.tell(f"took the vertices from {column_words(names, at)}")
    words = {text.lower() for text in table[at]}
    are_labels = len(set(table[at])) == len(body) and source.holds_labels(table[at])
    if len(names) > 1 and (label_at or (words <= _FLAGS.keys() and not are_labels)):
        labels = label_at[0] if label_at else label_column(source, names, table, line, at)
        for row in body:
            if row.at(at).lower() not in _FLAGS:
                raise source.file.error(f"expected yes or no but found {row.at(at)[:40]!r}", row.line)
        body, at = [row for row in body if _FLAGS[row.at(at).lower()]], labels
    return [(row.line, row.at(at)) for row in body if row.at(at)]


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


def _under_header(source: VertexFile, header: Row, body: list[Row]) -> list[tuple[int, str]]:
    names = header.fields
    if len(names) == 1:
        return [(row.line, " ".join(row.filled)) for row in body]
    table = [[row.at(at) for row in body] for at in range(len(names))]
    flag = name_column(names, [_FLAG_NAMES])
    flag = flag if flag is not None and set(map(str.lower, table[flag])) <= _FLAGS.keys() and len(body) > 2 else None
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
        raise source.file.error(
            f"cannot tell which of {', '.join(map(repr, names))} holds the seeds: {_WAY_OUT}", header.line
        )
    rounds_at = name_column(names, ["round"])
    if flag is not None:
        body = [row for row in body if _FLAGS[row.at(flag).lower()]]
    elif rounds_at is not None:
        body = [
            row for row in body if row.at(rounds_at) and not source.file.integer(row.at(rounds_at), "a round", row.line)
        ]
    elif len(body) >= source.graph.num_vertices and any(
        at != candidates[0] and not is_index(names[at], table[at]) for at in free
    ):
        raise source.file.error(
            "this lists every vertex: name the column that marks the seeds, as in FILE:COLUMN", header.line
        )
    marked = "" if flag is None else f", where {names[flag]!r} says so"
    if len(names) > 2 or rounds_at is None:
        source.tell(f"took the vertices from {column_words(names, candidates[0])}{marked}")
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
