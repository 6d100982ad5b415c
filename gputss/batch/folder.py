"""A batch folder: one JSON file for each finished run, cut-off run and failure. See docs/formats.md."""

import json
import logging
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

from ..errors import InputError, NewerFormatError, StorageError
from ..goals import GOALS
from ..output.atomic import UNFINISHED_SUFFIX, write_atomically
from ..problem import Problem
from ..result import FORMAT_VERSION, Result, check_format_version, former_fingerprint
from ..variant import PARTS
from .lock import locked
from .results import Batch, Failure

Record = TypeVar("Record")
Run = TypeVar("Run", Result, Failure)

RUNS, PARTIAL, FAILED = "runs", "partial", "failed"
ORDER_FILE = "order.json"
CURRENT_FILE = "current.json"
ORDERED_BY = ("graph", "thresholds", "algorithm", "seed")

log = logging.getLogger("gputss")


class Order:
    """Names in the order in which they were first asked for, so that rows keep their places as a folder grows."""

    def __init__(self, record: dict[str, Any] | None = None, where: str = "") -> None:
        try:
            self.ranks = {
                key: {name: at for at, name in enumerate(record[key] if record else ())} for key in ORDERED_BY
            }
        except (KeyError, TypeError):
            raise InputError(f"{where}: damaged record") from None

    def rank(self, run: Any) -> list[int]:
        return [ranks.setdefault(getattr(run, key), len(ranks)) for key, ranks in self.ranks.items()]

    def sorted(self, runs: list[Run]) -> list[Run]:
        def place(run: Run) -> tuple[Any, ...]:
            graph, thresholds, algorithm, seed = self.rank(run)
            if isinstance(run, Failure):
                return graph, thresholds, algorithm, seed
            limits = json.dumps({**run.settings, "options": None, "source": None}, sort_keys=True)
            # Numbers go in their own order, so that 5 rounds come before 20.
            parts = [run.parts.get(name, -1) for name in (*PARTS, *GOALS)]
            variant = [(0, part) if isinstance(part, str) else (part, "") for part in parts]
            return (
                graph,
                thresholds,
                variant,
                limits,
                algorithm,
                json.dumps(run.settings, sort_keys=True),
                seed,
                run.fingerprint,
            )

        return sorted(runs, key=place)


class BatchFolder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._order: Order | None = None
        self._asked: dict[str, list[str]] = {}

    @classmethod
    def existing(cls, path: str | os.PathLike[str]) -> "BatchFolder":
        if not Path(path, RUNS).is_dir():
            raise InputError(f"{path}: not a batch folder (it has no {RUNS}/)")
        return cls(path)

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Be the folder's only writer."""
        with ExitStack() as held:
            try:
                for kind in (RUNS, PARTIAL, FAILED):
                    (self.path / kind).mkdir(parents=True, exist_ok=True)
                held.enter_context(locked(self.path))
                for kind in (".", RUNS, PARTIAL, FAILED):
                    for leftover in (self.path / kind).glob(f".*{UNFINISHED_SUFFIX}"):
                        leftover.unlink()
            except OSError as error:
                raise StorageError(f"cannot write to {self.path}: {error.strerror or error}") from error
            try:
                yield
            finally:
                with suppress(StorageError):
                    self._save_current()

    def result(self, kind: str, key: str) -> Result | None:
        found = _read(self.file(kind, key), Result.from_dict)
        return None if found is None else found[1]

    def store(self, kind: str, key: str, position: int, outcome: Result | Failure) -> None:
        record = outcome.to_dict() if isinstance(outcome, Result) else asdict(outcome)
        _write(self.file(kind, key), {**record, "position": position})

    def discard(self, kind: str, key: str) -> None:
        with suppress(OSError):
            self.file(kind, key).unlink()

    def clear_failures(self) -> int:
        found = list((self.path / FAILED).glob("*.json"))
        for path in found:
            path.unlink(missing_ok=True)
        return len(found)

    def register(self, requests: Iterable[Any]) -> None:
        """Give the names of some runs their places."""
        if self._order is None:
            self._order = self._stored_order()
            if not self._order.ranks["graph"]:
                # Format version 1 has only each run's position in its own batch.
                self._order.sorted(self._everything(RUNS, Result.from_dict))
        before = sum(map(len, self._order.ranks.values()))
        for request in requests:
            self._order.rank(request)
        if sum(map(len, self._order.ranks.values())) > before:
            _write(self.path / ORDER_FILE, {key: list(ranks) for key, ranks in self._order.ranks.items()})

    def note_current(self, problem: Problem) -> None:
        """The problems that this batch asks for replace earlier ones of the same name."""
        name = _name(problem.graph.name, problem.thresholds, problem.variant)
        known = problem.fingerprint, problem.ordered_fingerprint, former_fingerprint(problem.fingerprint)
        self._asked[name] = sorted({*self._asked.get(name, ()), *known})

    def _save_current(self) -> None:
        stored = self._stored_current()
        if stored | self._asked != stored:
            _write(self.path / CURRENT_FILE, {"problems": stored | self._asked})

    def _stored_current(self) -> dict[str, list[str]]:
        found = _read(self.path / CURRENT_FILE, _problems)
        return {} if found is None else found[1]

    def load(self) -> Batch:
        order = self._stored_order()
        batch = Batch(
            results=order.sorted(self._everything(RUNS, Result.from_dict)),
            failures=order.sorted(self._everything(FAILED, _failure)),
            partial=order.sorted(self._everything(PARTIAL, Result.from_dict)),
        )
        current = self._stored_current()
        batch.superseded = frozenset(
            (run.graph, run.fingerprint)
            for run in (*batch.results, *batch.partial)
            if run.fingerprint not in current.get(_name(run.graph, run.thresholds, run.variant), [run.fingerprint])
        )
        return batch

    def file(self, kind: str, key: str) -> Path:
        return self.path / kind / f"{key}.json"

    def _stored_order(self) -> Order:
        found = _read(self.path / ORDER_FILE, Order)
        return Order() if found is None else found[1]

    def _everything(self, kind: str, parse: Callable[[dict[str, Any], str], Record]) -> list[Record]:
        found = [_read(path, parse) for path in sorted((self.path / kind).glob("*.json"))]
        return [record for _, record in sorted(filter(None, found), key=lambda item: item[0])]


def _name(graph: str, thresholds: str, variant: str) -> str:
    return json.dumps([graph, thresholds, variant])


def _problems(record: dict[str, Any], where: str) -> dict[str, list[str]]:
    problems = record.get("problems")
    if not isinstance(problems, dict) or not all(isinstance(each, list) for each in problems.values()):
        raise InputError(f"{where}: damaged record")
    return problems


def _write(path: Path, record: dict[str, Any]) -> None:
    write_atomically(path, json.dumps({"format_version": FORMAT_VERSION, **record}) + "\n")


def _read(path: Path, parse: Callable[[dict[str, Any], str], Record]) -> tuple[int, Record] | None:
    """A file's position and content; None if it is not there, or was damaged from outside."""
    try:
        record = json.loads(path.read_bytes())
        check_format_version(record, str(path))
        return record["position"] if isinstance(record.get("position"), int) else 0, parse(record, str(path))
    except FileNotFoundError:
        pass
    except NewerFormatError:
        # An error, so that this version never writes over it.
        raise
    except InputError as error:
        log.warning("left out %s", error)
    except (OSError, ValueError, RecursionError) as error:
        log.warning("%s is unreadable and was left out: %s", path, error)
    return None


def _failure(record: dict[str, Any], where: str) -> Failure:
    for item in fields(Failure):
        if type(record.get(item.name)) is not item.type:
            raise InputError(f"{where}: damaged record (no {item.name})")
    return Failure(**{item.name: record[item.name] for item in fields(Failure)})


def load_batch(folder: str | os.PathLike[str]) -> Batch:
    """Everything stored in a batch folder. It is safe to call while a batch is writing there.

    Parameters
    ----------
    folder
        What was given to `solve_batch` as `out`. A damaged run in it is left out, with a warning.

    Raises
    ------
    InputError
        If it is no batch folder, or a newer version of gputss wrote it.

    Examples
    --------
    >>> import gputss
    >>> _ = gputss.solve_batch("example", algorithms="mdg", out="results")
    >>> gputss.load_batch("results")[0].algorithm
    'mdg'
    """
    return BatchFolder.existing(folder).load()
