"""Taking the sets out of a batch."""

import os
import re
from pathlib import Path

from ..errors import StorageError
from ..io.files.atomic import write_atomically
from ..io.result_files import csv_text, format_result
from .results import Batch
from .statistics import RUN_COLUMNS

SUFFIXES = {"csv": ".csv", "text": ".txt", "json": ".json"}
LONGEST_NAME = 80


def export(batch: Batch, folder: str | os.PathLike[str], kind: str = "csv") -> list[Path]:
    """Write the best set of each problem into sets/, their index best.csv, and runs.csv. Returns the sets' paths."""
    sets = Path(folder, "sets")
    try:
        sets.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"cannot make {sets}: {error.strerror}") from None
    best = batch.best()
    paths: list[Path] = []
    names = [
        "--".join(filter(None, [_plain(run.graph), _plain(run.thresholds), run.variant and _plain(run.variant, False)]))
        for run in best
    ]
    for name, result in zip(names, best, strict=True):
        # Some file systems ignore case.
        shared = sum(other.lower() == name.lower() for other in names) > 1
        paths.append(sets / f"{name}{f'--{len(paths) + 1}' * shared}{SUFFIXES[kind]}")
        write_atomically(paths[-1], format_result(result, kind))
    index = (
        [f"sets/{path.name}", *(getattr(run, name) for name in RUN_COLUMNS)]
        for path, run in zip(paths, best, strict=True)
    )
    write_atomically(Path(folder, "best.csv"), csv_text([["file", *RUN_COLUMNS], *index]))
    runs = ([getattr(run, name) for name in RUN_COLUMNS] for run in batch)
    write_atomically(Path(folder, "runs.csv"), csv_text([RUN_COLUMNS, *runs]))
    return paths


def _plain(name: str, is_path: bool = True) -> str:
    name = re.split(r"[/\\]", name)[-1] if is_path else name
    return re.sub(r"[^A-Za-z0-9.+=-]+", "_", name)[-LONGEST_NAME:].strip("._-") or "unnamed"
