"""A table about a graph's vertices, split as edge tables are."""

import json
import logging
import os
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...errors import InputError, suggestion
from ...graph import Graph
from ...output.result_files import label_text
from ...result import plain_label
from ..files.input_file import InputFile
from ..formats import excel, stata
from ..formats.detect import binary_format
from ..labels import typed
from ..options import ReadOptions
from ..tables.columns import bare, listing, position
from ..tables.evidence import counts_up
from ..tables.fields import Row, detect_delimiter, is_marked, is_missing, is_number
from ..tables.selecting import matches
from ..tables.table import Table
from ..tables.text import TextTable

LABEL_NAMES = ("vertex|vertices|nodes?|(vertex|node)(id|label|name)s?", "labels?|names?|person|people|users?", "ids?")
"""Patterns for the name of the column that holds the labels, the surest first."""
SEED_NAMES = "seeds?|seed(node|vertex|id|set)s?|targetset|x"
_SUMMARY = "(grand|sub)?totals?|sum|mean|average|all"

log = logging.getLogger("gputss")


class Reference(NamedTuple):
    path: str
    member: str | None = None
    column: str | None = None


def reference(text: str | os.PathLike[str]) -> Reference | None:
    """FILE, FILE:COLUMN, or FILE:SHEET:COLUMN for a workbook or archive. None if there is no such file."""
    text = os.fspath(text)
    if os.path.exists(text) or text == "-":
        return Reference(text)
    for colon in reversed(list(re.finditer(":", text))):
        if os.path.isfile(path := text[: colon.start()]):
            member, has_member, column = text[colon.end() :].partition(":")
            if has_member and re.search(r"(?i)\.(xlsx|zip|tar|tgz)", path):
                return Reference(path, member, column or None)
            return Reference(path, None, text[colon.end() :] or None)
    return None


@dataclass(frozen=True)
class Rows:
    """Some rows of a file, which are taken wherever its path is."""

    path: str
    table: Table

    def __fspath__(self) -> str:
        return self.path


def opened(wanted: Reference) -> Table:
    try:
        file = InputFile.open(wanted.path, ReadOptions(member=wanted.member))
        kind = binary_format(file)
        if kind == "excel":
            return excel.as_table(file, "node|vert|people")
        return stata.as_table(file) if kind == "stata" else TextTable(file)
    except InputError as error:
        raise type(error)(_without_options(str(error), wanted.path)) from None


def _without_options(message: str, path: str) -> str:
    """The options for reading are about the graph's file alone."""
    return re.sub(r"; (name the right )?--(encoding|comments).*", "", message).replace(
        "with --member", f"as {path}:NAME:COLUMN"
    )


class Headed(NamedTuple):
    names: list[str]
    """Empty texts if there is no header."""
    body: list[Row]
    header_line: int | None

    @property
    def columns(self) -> list[list[str]]:
        return [[row.at(at) for row in self.body] for at in range(len(self.names))]


class VertexFile:
    def __init__(self, path: str | os.PathLike[str], graph: Graph) -> None:
        self.wanted = reference(path) or Reference(os.fspath(path))
        self.source, self.graph = path.table if isinstance(path, Rows) else opened(self.wanted), graph
        self.file, self.is_text = self.source.file, isinstance(self.source, TextTable)
        self._by_text: dict[str, Any] = {}
        self._shared: set[str] = set()
        for label in graph.labels:
            if self._by_text.setdefault(text := label_text(label), label) is not label:
                self._shared.add(text)

    def _spelling(self, text: str) -> str | None:
        """As it stands; or without a spreadsheet's apostrophe, JSON's quotes, stray blanks or a decimal point."""
        if text in self._by_text and not (text.startswith("'") and text[1:] in self._by_text):
            return text
        forms = text.removeprefix("'"), unquoted(text), text.strip(), re.sub(r"^(-?\d+)\.0+$", r"\1", text.strip())
        return next((form for form in forms if form in self._by_text), None)

    def has(self, text: str) -> bool:
        return self._spelling(text) is not None

    def find(self, text: str, line: int | None = None) -> Any:
        if (spelling := self._spelling(text)) is None:
            raise self.file.error(f"{self.graph.name} has no vertex labelled {text[:60]!r}", line)
        if spelling in self._shared:
            raise self.file.error(
                f"{text[:60]!r} could be either of two labels: use JSON, which keeps their types", line
            )
        return self._by_text[spelling]

    def find_typed(self, value: Any) -> Any:
        """A label from JSON, which tells the number 1 from the text "1"."""
        text = json.dumps(value) if isinstance(value, list) else str(value)
        if text not in self._shared:
            return self._by_text[text] if text in self._by_text else self.find(text)
        alike = [label for label in self.graph.labels if plain_label(label) == value]
        return alike[0] if len(alike) == 1 else self.find(text)

    def json(self) -> Any:
        """The content if it is JSON, or None."""
        text = self.file.text.strip()
        first = text.partition(b"\n")[0].decode()
        is_json = text.startswith((b"{", b"[")) and not self.has(first) and not self.has(first.partition("\t")[0])
        return self.file.json() if is_json else None

    def lines(self) -> list[Row]:
        """Each as one cell, as in a plain list of labels."""
        if self.is_text:
            return [Row(number, [line.strip()]) for number, line in self.file.lines() if line.strip()]
        return [Row(row.line, [",".join(row.fields)]) for row in self.source.rows()]

    def table(self) -> Headed:
        header, body = self._header_and_body()
        names = header.fields if header else [""] * max((len(row.fields) for row in body), default=1)
        for name, wanted in self.graph.reading.where if self.graph.reading else ():
            if name.lower() in map(str.lower, names) and (at := position(names, name)) is not None:
                body = [row for row in body if matches(row.at(at), wanted)]
        return Headed(names, body, header.line if header else None)

    def _header_and_body(self) -> tuple[Row | None, list[Row]]:
        source = self.source
        if source.names is not None or not source.top:
            return (source.names and Row(1, source.names)) or None, list(source.rows())
        if self.is_text:
            lines = [row.text for row in source.top if not self.is_remark(row.text)]
            self.source = source = TextTable(self.file, detect_delimiter(self.file, lines))
        found = list(source.rows(source.top[0].line, lambda row: self.is_remark(row.text)))
        used = max((at + 1 for row in found for at, text in enumerate(row.fields) if text), default=0)
        found = [Row(row.line, row.fields[:used]) for row in found]
        width = Counter(len(row.filled) for row in found[::-1]).most_common(1)[0][0] if found else 0
        while width > 1 and len(found) > 1 and self._is_title(*found[:2]):
            log.warning("%s: took line %d for a title", self.file.where, found.pop(0).line)
        if not found or not self._is_header(found[0], found[1:]):
            return None, found
        header, body = found[0], found[1:]
        # R gives its column of row names no name.
        short = bool(body) and all(len(row.fields) == len(header.fields) + 1 for row in body)
        return Row(header.line, [""] * short + header.fields), body

    def is_remark(self, line: str) -> bool:
        """A line such as ``#rain;120;1`` is a row if it holds a label, unless it is one that was commented out."""
        if not is_marked(line) or self.has(line):
            return False
        first, *rest = (text.strip() for text in re.split(r"[\t,;]", line.strip()))
        return not (
            self.has(first) or self.has(first.split()[0]) or (any(map(self.has, rest)) and not self.has(first[1:]))
        )

    def _is_data(self, row: Row) -> bool:
        return any(self.has(text) or is_number(text) for text in row.filled)

    def _is_title(self, row: Row, following: Row) -> bool:
        """One word straight over the data is a header as R writes it."""
        lone = len(row.filled) == 1 and bool(row.fields[0]) and not self._is_data(row)
        return lone and not (len(following.fields) == 2 and " " not in row.fields[0] and self._is_data(following))

    def _is_header(self, row: Row, body: list[Row]) -> bool:
        wanted = [
            name for name in (self.wanted.column or "").partition("=")[0].split(",") if name and not name.isdecimal()
        ]
        if (len(row.fields) > 1 and not row.fields[0]) or any(
            position(row.fields, name) is not None for name in wanted
        ):
            return True
        named = any(name_column(row.fields, [pattern]) is not None for pattern in (*LABEL_NAMES, SEED_NAMES))
        if len(row.filled) == 1:
            numbered = bool(body) and all(is_number(text) for other in body for text in other.filled)
            wider = bool(body) and len(body[0].fields) == 2
            return not self._is_data(row) and (named or numbered or wider)
        return (
            not any(map(is_number, row.filled))
            and not all(map(self.has, row.filled))
            and (named or not self._is_data(row))
        )

    def named_columns(self, names: list[str], line: int | None) -> list[int]:
        """The positions of the columns that were asked for after the colon."""
        if (wanted := self.wanted.column) is None:
            return []
        parts = [wanted] if position(names, wanted) is not None else wanted.split(",", 1)
        found = [at for part in parts if (at := position(names, part)) is not None]
        if len(found) < len(parts):
            raise self.file.error(f"no column {wanted!r} among {listing(names)}{suggestion(wanted, names)}", line)
        return found

    def covers(self, column: Iterable[str]) -> bool:
        """Whether it has every vertex."""
        return len({self._spelling(text) for text in column} - {None}) == len(self._by_text)

    def strangers(self, body: list[Row], at: int) -> list[Any]:
        """Labels for the rows of a table that has every vertex, and more."""
        numbered, found = self.graph.label_array.dtype != object, []
        for row in body:
            if not self.has(text := row.at(at)):
                text = re.sub(r"^(-?\d+)\.0+$", r"\1", text) if numbered else text
                is_person = not is_missing(text) and not re.fullmatch(_SUMMARY, bare(text))
                if not is_person or (numbered and isinstance(typed([text])[0], str)):
                    self.find(text, row.line)
                found.append(int(text) if numbered else text)
        return list(dict.fromkeys(found))

    def tell(self, message: str) -> None:
        """Log it, after whatever was assumed in reading the file."""
        for note in dict.fromkeys([*self.file.notes, message]):
            if " as an edge " not in note:
                log.warning("%s: %s", self.file.where, _without_options(note, self.wanted.path))

    def holds_labels(self, column: Iterable[str]) -> bool:
        return all(map(self.has, column))


def unquoted(text: str) -> str:
    try:
        return str(json.loads(text)) if text.startswith('"') else text
    except ValueError:
        return text


def name_column(names: list[str], patterns: Iterable[str]) -> int | None:
    return next(
        (at for pattern in patterns for at, name in enumerate(names) if re.fullmatch(pattern, bare(name))), None
    )


def counts_rows(column: list[str]) -> bool:
    return len(column) > 1 and column[0] in ("0", "1") and counts_up(column)


def is_index(name: str, column: list[str]) -> bool:
    return bare(name) in ("", "index", "unnamed0", "row", "rank") or counts_rows(column)
