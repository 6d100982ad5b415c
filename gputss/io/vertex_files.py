"""Reading files that list vertices by label: target sets and thresholds."""

import csv
import io
import json
import logging
import os
import re
from collections.abc import Iterator
from typing import Any

from ..graph import Graph
from ..result import check_format_version
from .files.input_file import InputFile, ReadOptions
from .result_files import label_text
from .tables.fields import detect_delimiter, has_content, is_number, split

log = logging.getLogger("gputss")


class _Labels:
    """Finds a graph's labels from the way files spell them."""

    def __init__(self, path: str | os.PathLike[str], graph: Graph) -> None:
        self.file, self.graph = InputFile.open(path, ReadOptions()), graph
        self.by_text = {label_text(label): label for label in graph.labels}

    def find(self, text: str, line: int | None = None) -> Any:
        if text not in self.by_text:
            raise self.file.error(f"{self.graph.name} has no vertex labelled {text[:60]!r}", line)
        return self.by_text[text]

    def json(self) -> Any:
        """The content if it is JSON, or None."""
        text = self.file.text.strip()
        if not text.startswith((b"{", b"[")) or text.partition(b"\n")[0].decode() in self.by_text:
            return None
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            raise self.file.error(f"the JSON is truncated or malformed ({error.msg})", error.lineno) from None


def read_seeds(path: str | os.PathLike[str], graph: Graph) -> list[Any]:
    """The seeds in a file that `write_result` wrote, or in a plain list of labels."""
    labels = _Labels(path, graph)
    file = labels.file
    if (record := labels.json()) is not None:
        if isinstance(record, dict) and "format_version" in record:
            check_format_version(record, file.where)
        seeds = record.get("target_set") if isinstance(record, dict) else record
        if not isinstance(seeds, list):
            raise file.error("expected a list of labels, or an object with one under 'target_set'")
        return [labels.find(json.dumps(seed) if isinstance(seed, list) else str(seed)) for seed in seeds]
    header = re.match(rb'\s*"?vertex"?(?:([,;\t])"?round"?)?(?:\n|$)', file.text)
    if header is None or (header[0].strip() == b'"vertex"' and "vertex" in labels.by_text):
        return [labels.find(text, line) for line, text in _listed(labels)]
    return [labels.find(text, line) for line, text in _tabled(labels, (header[1] or b",").decode())]


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text)) if text.startswith('"') else text
    except ValueError:
        return text


def _listed(labels: _Labels) -> Iterator[tuple[int, str]]:
    for number, line in labels.file.lines():
        text = _unquoted(line.strip())
        if line.strip() and text in labels.by_text:
            yield number, text
        elif text and not text.startswith("#"):
            words = re.findall(r"[^\s,;]+", text)
            several = all(word in labels.by_text for word in words) or all(map(is_number, words))
            yield from ((number, word) for word in (words if several else [text]))


def _tabled(labels: _Labels, delimiter: str) -> Iterator[tuple[int, str]]:
    """The seeds under a header: all rows, or those of round 0."""
    quoting: Any = csv.QUOTE_NONE if delimiter == "\t" else csv.QUOTE_MINIMAL
    reader = csv.reader(io.StringIO(labels.file.text.decode()), delimiter=delimiter, quoting=quoting)
    width = len(next(filter(None, reader)))
    for row in filter(None, reader):
        if len(row) != width or (width == 2 and not row[1].strip().isdecimal()):
            raise labels.file.error(f"expected a label{' and a round' * (width - 1)}", reader.line_num)
        if width == 1 or int(row[1]) == 0:
            yield reader.line_num, _unquoted(row[0]) if delimiter == "\t" else row[0].removeprefix("'")


def read_thresholds(path: str | os.PathLike[str], graph: Graph) -> dict[Any, Any]:
    """A JSON object by label, or lines of a label and its threshold."""
    labels = _Labels(path, graph)
    file = labels.file
    if isinstance(record := labels.json(), dict):
        return {labels.find(text): value for text, value in record.items()}
    lines = [item for item in file.lines() if has_content(item[1], None)]
    delimiter = detect_delimiter(file, [line for _, line in lines[:200]])
    thresholds: dict[Any, int] = {}
    for number, line in lines:
        *words, value = [field for field in split(line, delimiter) if field] or [""]
        text = delimiter.join(words)
        if not thresholds and text not in labels.by_text and not is_number(value):
            log.warning("%s: took line %d for a header", file.where, number)
            continue
        if not words:
            raise file.error(f"expected a label and its threshold but found {line[:60]!r}", number)
        label = labels.find(text, number)
        threshold = file.integer(re.sub(r"\.0+$", "", value), f"the threshold of vertex {label!r}", number)
        if thresholds.setdefault(label, threshold) != threshold:
            raise file.error(f"vertex {label!r} has two different thresholds", number)
    return thresholds
