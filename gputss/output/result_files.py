"""Writing a target set as text, CSV, a workbook or JSON."""

import csv
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..errors import InputError
from ..result import Result, plain_label
from .atomic import write_atomically
from .workbooks import workbook

OUTPUT_FORMATS = ("text", "csv", "json")

UNWRITTEN = (".xls", ".xlsm", ".ods", ".parquet", ".dta", ".pkl", ".npy", ".npz", ".pdf", ".png", ".svg", ".gz", ".zip")
"""Plain text under such a name would pass for a damaged file."""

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


Rounds = Mapping[Any, int | None]
"""By label; None for a vertex that stays inactive."""


def format_table(header: list[str], rows: Iterable[Sequence[Any]], kind: str) -> str:
    """Each row begins with a label. Text with only labels has no header."""
    if kind == "csv":
        return csv_text([header, *((csv_label(row[0]), *row[1:]) for row in rows)])
    lines = [
        "\t".join([_line_text(label), *("" if cell is None else str(cell) for cell in rest)]) for label, *rest in rows
    ]
    return "".join(line + "\n" for line in (["\t".join(header), *lines] if len(header) > 1 else lines))


def round_fields(rounds: Rounds) -> dict[str, Any]:
    return {
        "activation_rounds": [[plain_label(label), at] for label, at in rounds.items() if at is not None],
        "inactive": [plain_label(label) for label, at in rounds.items() if at is None],
    }


def _table(result: Result, rounds: Rounds | None) -> tuple[list[str], list[Sequence[Any]]]:
    if rounds is None:
        return ["vertex"], [(label,) for label in result.target_set]
    return ["vertex", "round"], list(rounds.items())


def format_result(result: Result, kind: str, rounds: Rounds | None = None) -> str:
    """A target set, or with `rounds` every vertex and its round, in one of OUTPUT_FORMATS."""
    if kind == "json":
        return json.dumps({**result.to_dict(), **({} if rounds is None else round_fields(rounds))}) + "\n"
    return format_table(*_table(result, rounds), kind)


def kind_of(path: str | os.PathLike[str]) -> str:
    """One of OUTPUT_FORMATS, xlsx or html."""
    suffix = Path(path).suffix.lower()
    if suffix in UNWRITTEN:
        raise InputError(f"cannot write {path} in that format: use .txt, .csv, .xlsx, .json or .html")
    return {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".html": "html", ".htm": "html"}.get(suffix, "text")


def write_table(path: str | os.PathLike[str], header: list[str], rows: Sequence[Sequence[Any]]) -> None:
    if kind_of(path) == "xlsx":
        write_atomically(path, [workbook([header, *([csv_label(label), *rest] for label, *rest in rows)], path)])
    else:
        write_atomically(path, format_table(header, rows, kind_of(path)))


def write_result(result: Result, path: str | os.PathLike[str], rounds: Rounds | None = None) -> None:
    """Write a target set atomically.

    Parameters
    ----------
    result
        What `solve` returned.
    path
        JSON, CSV or a workbook if the name ends so, and otherwise one label a line.
    rounds
        Each vertex's activation round, to be written too, as in ``verify(graph, result.target_set).activation_round``.

    Raises
    ------
    InputError
        If that kind of file cannot be written, or cannot tell the labels apart.
    StorageError
        If writing fails. An earlier file of that name is intact.

    Examples
    --------
    >>> import gputss
    >>> graph = gputss.read_graph("example")
    >>> result = gputss.solve(graph, algorithm="mdg")
    >>> gputss.write_result(result, "seeds.csv")
    >>> gputss.read_seeds("seeds.csv", graph) == result.target_set
    True
    """
    if kind_of(path) == "html":
        raise InputError(f"a page needs the graph too: write {path} with gputss.write_cascade")
    if kind_of(path) == "json":
        write_atomically(path, format_result(result, "json", rounds))
    else:
        write_table(path, *_table(result, rounds))
