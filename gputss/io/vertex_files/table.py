"""A table about a graph's vertices, split as edge tables are."""

import json
import logging
import os
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ...graph import Graph
from ...result import plain_label
from ..files.input_file import InputFile
from ..files.unpack import container_kind
from ..formats.excel import as_csv
from ..options import ReadOptions
from ..result_files import label_text
from ..tables.columns import bare
from ..tables.evidence import counts_up
from ..tables.fields import BLANKS, Row, detect_delimiter, is_marked, is_number
from ..tables.rows import rows, top_records

LABEL_NAMES = ("vertex|vertices|nodes?|(vertex|node)(id|label|name)s?", "labels?|names?|person|people|users?", "ids?")
"""Patterns for the name of the column that holds the labels, the surest first."""
SEED_NAMES = "seeds?|seed(node|vertex|id|set)s?|targetset|x"

log = logging.getLogger("gputss")


class VertexFile:
    def __init__(self, path: str | os.PathLike[str], graph: Graph) -> None:
        self.file, self.graph = InputFile.open(path, ReadOptions()), graph
        if container_kind(self.file.data) == "excel":
            self.file = as_csv(self.file)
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

    def table(self) -> tuple[Row | None, list[Row], str]:
        """The header if there is one, the other rows, and the delimiter."""
        records = top_records(self.file)
        if not records:
            return None, [], BLANKS
        lines = [line for line in records.values() if not self._is_remark(line)]
        delimiter = detect_delimiter(self.file, lines)
        found = list(rows(self.file, delimiter, self.file.offset_of(min(records)), self._is_remark))
        used = max((at + 1 for row in found for at, text in enumerate(row.fields) if text), default=0)
        found = [Row(row.line, row.fields[:used]) for row in found]
        width = Counter(len(row.filled) for row in found[::-1]).most_common(1)[0][0] if found else 0
        while width > 1 and len(found) > 1 and self._is_title(*found[:2]):
            log.warning("%s: took line %d for a title", self.file.where, found.pop(0).line)
        if not found or not self._is_header(found[0], found[1:]):
            return None, found, delimiter
        header, body = found[0], found[1:]
        # R gives its column of row names no name.
        short = bool(body) and all(len(row.fields) == len(header.fields) + 1 for row in body)
        return Row(header.line, [""] * short + header.fields), body, delimiter

    def _is_remark(self, line: str) -> bool:
        return is_marked(line) and not any(self.has(text) for text in (line, re.split(r"[\s,;]", line.strip())[0]))

    def _is_data(self, row: Row) -> bool:
        return any(self.has(text) or is_number(text) for text in row.filled)

    def _is_title(self, row: Row, following: Row) -> bool:
        """One word straight over the data is a header as R writes it."""
        lone = len(row.filled) == 1 and bool(row.fields[0]) and not self._is_data(row)
        return lone and not (len(following.fields) == 2 and " " not in row.fields[0] and self._is_data(following))

    def _is_header(self, row: Row, body: list[Row]) -> bool:
        if len(row.fields) > 1 and not row.fields[0]:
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
