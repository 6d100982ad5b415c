"""Calling a user's function, so that neither its errors nor its ignoring the limits can lose the run."""

import ctypes
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from ...engine.clock import Stopwatch
from ...engine.compiling import Abandoned
from ...engine.run import Run
from ...errors import AlgorithmError, GputssError
from ...problem import Problem
from .digest import is_library_file
from .search import Search

GRACE_SECONDS = 0.5
"""How long a function may go on after the run is halted, to offer its last set."""
POLL_SECONDS = 0.05


class _Overdue(BaseException):
    """Raised inside a function that has outstayed its run. `except Exception` does not catch it."""


def call(function: Callable[[Search], Any], name: str, run: Run, problem: Problem) -> None:
    """Raises `AlgorithmError` if the function fails, or ends without a set."""
    search, ended = Search(run, problem), Future[None]()

    def work() -> None:
        try:
            if (seeds := function(search)) is not None:
                search.offer(seeds)
            ended.set_result(None)
        except BaseException as error:
            ended.set_exception(error)

    # A daemon, since a function that is stuck in compiled code must not keep the program from ending.
    thread = threading.Thread(target=work, name="gputss-own", daemon=True)
    thread.start()
    if not _ends_in_time(ended, run):
        assert thread.ident is not None
        # Python has no other way to stop a thread that does not ask whether it should.
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident), ctypes.py_object(_Overdue))
    elif isinstance(error := ended.exception(), Abandoned):
        raise error
    elif error is not None:
        run.stopper.stop("failure")
        raise AlgorithmError(f"the algorithm {name} failed: {described(error)}") from error
    if run.incumbent.seeds is None:
        if run.stopper.reason == "interrupt":
            raise Abandoned
        when = {"time_limit": " within the time limit", "iterations": " in its iterations"}.get(run.stopper.reason, "")
        raise AlgorithmError(f"the algorithm {name} offered no set that meets the goal{when}")


def _ends_in_time(ended: Future[None], run: Run) -> bool:
    overdue: Stopwatch | None = None
    while wait([ended], POLL_SECONDS).not_done:
        if run.halted:
            overdue = overdue or Stopwatch()
            if overdue.seconds > GRACE_SECONDS:
                return False
    return True


def described(error: BaseException) -> str:
    """One line with the error, and the last place in the user's own code that it passed through."""
    text = str(error) if isinstance(error, GputssError) else f"{type(error).__name__}: {error}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not is_library_file(frame.filename)]
    place = f" ({frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return " ".join(text.split()) + place
