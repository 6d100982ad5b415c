"""One run of a batch, wherever it is done, and what an executor has to offer."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..algorithms.settings import Settings
from ..errors import AlgorithmError, GputssError
from ..problem import Problem
from ..result import Result
from ..solve import Progress, solve_problem

CHECKPOINT_SECONDS = 2.0
"""The least time between two saves of a run's best set."""


class Failed(NamedTuple):
    cause: str
    best: Result | None = None
    """The best valid set that a user's algorithm had offered before it failed."""


class RunUpdate(NamedTuple):
    """News of a run: its best set so far, its result, or its failure."""

    key: str
    outcome: Result | Failed
    final: bool


class Executor(Protocol):
    """Does runs and posts their updates to the queue that it was given."""

    at_once: int
    """How many runs go side by side."""
    capacity: int
    """How many runs to hand over before waiting for one."""

    def poll(self) -> None:
        """Called several times a second while the driver waits."""
        ...

    def share(self, problem: Problem) -> Any:
        """A handle for `submit`. The problem is let go when the handle is."""
        ...

    def submit(self, key: str, shared: Any, settings: Settings) -> None: ...

    def close(self) -> None:
        """Cut off all runs that are still going."""
        ...


def cause_of(error: BaseException) -> str:
    text = " ".join(str(error).split())
    return text if isinstance(error, GputssError) else f"{type(error).__name__}: {text}"


def execute_run(
    problem: Problem,
    settings: Settings,
    threads: int,
    checkpoint: Callable[[Result], None],
    cancelled: Callable[[], bool],
) -> Result | Failed:
    saved_at, saved_value, stop = 0.0, None, threading.Event()

    def watch(progress: Progress) -> None:
        nonlocal saved_at, saved_value
        if cancelled():
            stop.set()
        if (
            progress.size is not None
            and progress.value != saved_value
            and progress.seconds >= saved_at + CHECKPOINT_SECONDS
        ):
            saved_at, saved_value = progress.seconds, progress.value
            checkpoint(progress.snapshot())

    try:
        return solve_problem(problem, settings, progress=watch, cancelled=stop, threads=threads)
    except Exception as error:
        return Failed(cause_of(error), error.result if isinstance(error, AlgorithmError) else None)
