"""Writing a target set as text, CSV or JSON."""

import csv
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..result import Result, plain_label
from .files.atomic import write_atomically

OUTPUT_FORMATS = ("text", "csv", "json")

_FORMULA = ("=", "+", "-", "@", "\t", "\r", "'")
_NEEDS_QUOTES = re.compile(r'^$|^[\s"\[{]|\s$|[\t\n\r\ufeff]|^vertex(,round)?$')


def spreadsheet_text(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front, as does text that has one."""
    return "'" + value if isinstance(value, str) and value.startswith(_FORMULA) else value


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    # The writer quotes only the line breaks that are in its own line ending, and each row comes in one piece.
    lines: list[str] = []
    csv.writer(SimpleNamespace(write=lines.append)).writerows(
        [spreadsheet_text(value) for value in row] for row in rows
    )
    return "".join(line.removesuffix("\r\n") + "\n" for line in lines)


def label_text(label: Any) -> str:
    plain = plain_label(label)
    return json.dumps(plain) if isinstance(plain, list) else str(plain)


def csv_label(label: Any) -> int | str:
    """A negative number is no formula."""
    return label if isinstance(label, int) else label_text(label)


def _line_text(label: Any) -> str:
    text = label_text(label)
    return json.dumps(text) if _NEEDS_QUOTES.search(text) else text


def format_result(result: Result, kind: str, rounds: Mapping[Any, int] | None = None) -> str:
    """A target set, or with `rounds` every vertex and its round, in one of OUTPUT_FORMATS."""
    if kind == "json":
        record = result.to_dict()
        if rounds is not None:
            record["activation_rounds"] = [[plain_label(label), at] for label, at in rounds.items()]
        return json.dumps(record) + "\n"
    header = ["vertex"] if rounds is None else ["vertex", "round"]
    rows = [(label,) for label in result.target_set] if rounds is None else list(rounds.items())
    if kind == "csv":
        return csv_text([header, *((csv_label(row[0]), *row[1:]) for row in rows)])
    lines = ["\t".join([_line_text(label), *map(str, rest)]) for label, *rest in rows]
    return "".join(line + "\n" for line in (lines if rounds is None else ["\t".join(header), *lines]))


def write_result(result: Result, path: str | os.PathLike[str], rounds: Mapping[Any, int] | None = None) -> None:
    """Write a target set atomically: as JSON or CSV if the name ends so, and otherwise one label a line.

    `rounds`, such as ``verify(graph, result.target_set).activation_round``, adds each vertex's activation round.
    """
    suffix = Path(path).suffix.lower().removeprefix(".")
    write_atomically(path, format_result(result, suffix if suffix in OUTPUT_FORMATS else "text", rounds))
