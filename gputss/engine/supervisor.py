"""Keeping a run to its time limit, and answering Ctrl-C."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from .run import Run

TICK_SECONDS = 0.1


def supervise(run: Run, work: Callable[[], None], tick: Callable[[], None] = lambda: None) -> None:
    """Do `work` on another thread while this one watches the clock, since compiled code never sees Ctrl-C."""
    with ThreadPoolExecutor(1, thread_name_prefix="gputss-run") as background:
        working: Future[None] | None = None
        try:
            working = background.submit(work)
            while not working.done():
                try:
                    if wait([working], min(run.enforce_deadlines(), TICK_SECONDS)).not_done:
                        tick()
                except KeyboardInterrupt:
                    run.stop("interrupt")
        finally:
            if working is None or not working.done():
                run.stop("interrupt")
    working.result()
