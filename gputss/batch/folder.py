"""A batch folder: one JSON file for each finished run, cut-off run and failure. See docs/formats.md."""

import json
import logging
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

from ..errors import InputError, StorageError
from ..io.files.atomic import UNFINISHED_SUFFIX, write_atomically
from ..result import FORMAT_VERSION, Result, check_format_version
from .results import Batch, Failure

Record = TypeVar("Record")

RUNS, PARTIAL, FAILED = "runs", "partial", "failed"

log = logging.getLogger("gputss")


class BatchFolder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Be the folder's only writer. The system frees the lock if this process dies."""
        from filelock import FileLock, Timeout

        with ExitStack() as held:
            try:
                for kind in (RUNS, PARTIAL, FAILED):
                    (self.path / kind).mkdir(parents=True, exist_ok=True)
                lock = FileLock(self.path / ".lock")
                try:
                    held.enter_context(lock.acquire(blocking=False))
                except Timeout:
                    log.warning("%s is in use by another process; waiting for it to finish", self.path)
                    held.enter_context(lock.acquire())
                for kind in (RUNS, PARTIAL, FAILED):
                    for leftover in (self.path / kind).glob(f".*{UNFINISHED_SUFFIX}"):
                        leftover.unlink()
            except OSError as error:
                raise StorageError(f"cannot write to {self.path}: {error.strerror or error}") from error
            yield

    def result(self, kind: str, key: str) -> Result | None:
        found = _read(self._file(kind, key), Result.from_dict)
        return None if found is None else found[1]

    def store(self, kind: str, key: str, position: int, outcome: Result | Failure) -> None:
        record = (
            outcome.to_dict() if isinstance(outcome, Result) else {"format_version": FORMAT_VERSION, **asdict(outcome)}
        )
        write_atomically(self._file(kind, key), json.dumps({**record, "position": position}) + "\n")

    def discard(self, kind: str, key: str) -> None:
        with suppress(OSError):
            self._file(kind, key).unlink()

    def everything(self, kind: str, parse: Callable[[dict[str, Any], str], Record]) -> list[Record]:
        found = [_read(path, parse) for path in sorted((self.path / kind).glob("*.json"))]
        return [record for _, record in sorted(filter(None, found), key=lambda item: item[0])]

    def _file(self, kind: str, key: str) -> Path:
        return self.path / kind / f"{key}.json"


def _read(path: Path, parse: Callable[[dict[str, Any], str], Record]) -> tuple[int, Record] | None:
    """A file's position and content; None if it is not there, or was damaged from outside."""
    try:
        record = json.loads(path.read_bytes())
    except FileNotFoundError:
        return None
    except (OSError, ValueError) as error:
        log.warning("%s is unreadable and was left out: %s", path, error)
        return None
    # A newer format is an error, so that this version never writes over it.
    check_format_version(record, str(path))
    try:
        return record.get("position", 0), parse(record, str(path))
    except InputError as error:
        log.warning("left out %s", error)
        return None


def _failure(record: dict[str, Any], where: str) -> Failure:
    try:
        return Failure(**{item.name: record[item.name] for item in fields(Failure)})
    except KeyError as error:
        raise InputError(f"{where}: damaged record (no {error})") from None


def load_batch(folder: str | os.PathLike[str]) -> Batch:
    """Everything stored in a batch folder. It is safe to call while a batch is writing there."""
    stored = BatchFolder(folder)
    if not (stored.path / RUNS).is_dir():
        raise InputError(f"{folder}: not a batch folder (it has no {RUNS}/)")
    return Batch(
        results=stored.everything(RUNS, Result.from_dict),
        failures=stored.everything(FAILED, _failure),
        partial=stored.everything(PARTIAL, Result.from_dict),
    )
