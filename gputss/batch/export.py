"""Taking the sets out of a batch."""

import csv
import logging
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import StorageError
from ..output.atomic import write_atomically
from ..output.result_files import csv_text, format_result
from ..result import Result
from ..text import file_name_part
from .carrying import carried_forward
from .frames import RESULT_FIELDS, RUN_COLUMNS, run_record
from .results import Batch

SUFFIXES = {"csv": ".csv", "text": ".txt", "json": ".json"}

log = logging.getLogger("gputss")


def export(batch: Batch, folder: str | os.PathLike[str], kind: str = "csv") -> list[Path]:
    """Write the best set of each problem into sets/, their index best.csv, and runs.csv. Returns the sets' paths.

    The sets of an earlier export go. Any other file stays as it is.
    """
    sets, index, runs = (Path(folder, name) for name in ("sets", "best.csv", "runs.csv"))
    _own_rows(runs, list(RESULT_FIELDS[:5]))
    earlier = {sets / Path(row[0]).name for row in _own_rows(index, ["file", *RESULT_FIELDS[:5]]) if row}
    earlier = {path for path in earlier if _is_as_written(path, batch)}
    try:
        sets.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"cannot make {sets}: {error.strerror}") from None
    # Some file systems ignore case.
    taken = {path.name.lower() for path in set(sets.iterdir()) - earlier}
    best = batch.best()
    current = [run_record(run, batch.superseded)["current"] for run in best]
    paths = [sets / name for name in _file_names(best, current, SUFFIXES[kind], taken)]
    shown = carried_forward(best)
    for path, result in zip(paths, shown, strict=True):
        write_atomically(path, format_result(result, kind))
    for path in earlier - set(paths):
        path.unlink(missing_ok=True)
    rows = (_index_row(*each, batch) for each in zip(paths, best, shown, strict=True))
    write_atomically(index, csv_text([["file", *RUN_COLUMNS, "carried_from"], *rows]))
    rows = (list(map(run_record(run, batch.superseded).get, RUN_COLUMNS)) for run in batch)
    write_atomically(runs, csv_text([RUN_COLUMNS, *rows]))
    if others := sorted(path.name for path in set(sets.iterdir()) - set(paths)):
        log.warning(
            "%s also holds files that are no part of this export, and were left: %s", sets, ", ".join(others[:5])
        )
    return paths


def _index_row(path: Path, run: Result, shown: Result, batch: Batch) -> list[Any]:
    """The figures of the set that is shown, under the budget of the problem that it stands for."""
    record = run_record(shown, batch.superseded)
    if shown is not run:
        record |= {name: getattr(run, name) for name in ("budget", "variant", "fingerprint")}
        record |= dict.fromkeys(("lower_bound", "gap", "optimal"))
    return [f"sets/{path.name}", *map(record.get, RUN_COLUMNS), None if shown is run else shown.budget]


def _own_rows(path: Path, first_names: list[str]) -> list[list[str]]:
    """The rows of a table that an earlier export wrote."""
    if not path.is_file():
        return []
    with suppress(UnicodeError, csv.Error), path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
        if rows and rows[0][: len(first_names)] == first_names:
            return rows[1:]
    raise StorageError(f"{path} was not written by an export; move it, or give another --output")


def _is_as_written(path: Path, batch: Batch) -> bool:
    with suppress(OSError, UnicodeError):
        text = path.read_bytes().decode()
        if path.suffix == SUFFIXES["json"]:
            return text.startswith('{"format_version": ')
        kind = "csv" if path.suffix == SUFFIXES["csv"] else "text"
        lines = text.count("\n")
        return any(text == format_result(run, kind) for run in (*batch, *batch.partial) if run.size <= lines)
    return False


def _file_names(best: list[Result], current: list[bool], suffix: str, taken: set[str]) -> Iterator[str]:
    names = [
        "--".join(
            filter(
                None,
                [
                    _plain(run.graph),
                    _plain(run.thresholds),
                    run.variant and _plain(run.variant, False),
                    "" if is_current else "superseded",
                ],
            )
        )
        for run, is_current in zip(best, current, strict=True)
    ]
    for place, name in enumerate(names, 1):
        shared = sum(other.lower() == name.lower() for other in names) > 1
        numbered = (f"{name}--{number}{suffix}" for number in count(place))
        chosen = next(numbered) if shared else name + suffix
        while chosen.lower() in taken:
            chosen = next(numbered)
        taken.add(chosen.lower())
        yield chosen


def _plain(name: str, is_path: bool = True) -> str:
    name = re.split(r"[/\\]", name)[-1] if is_path else name
    return file_name_part(name)
