"""Keeping a run to its time limit, and answering Ctrl-C."""

import logging
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager

from .compiling import Abandoned, compiling_abandoned
from .run import Run

TICK_SECONDS = 0.1
INSISTENT_SECONDS = 2.0

log = logging.getLogger("gputss")
_last_interrupt = -math.inf


def note_interrupt(count: int, kept: str) -> None:
    """Say that a call answered Ctrl-C by returning early. A second one soon after raises, so that loops can end."""
    global _last_interrupt
    if count:
        previous, _last_interrupt = _last_interrupt, time.monotonic()
        if count > 1 or _last_interrupt < previous + INSISTENT_SECONDS:
            _last_interrupt = -math.inf
            raise KeyboardInterrupt
        log.warning("interrupted, with %s; Ctrl-C again within %g s ends the program", kept, INSISTENT_SECONDS)


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Ctrl-C waits until a short block has run to its end."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    caught = []
    signal.signal(signal.SIGINT, lambda *arguments: caught.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    for arguments in caught[:1]:
        handler(*arguments)


def supervise(run: Run, work: Callable[[], None], tick: Callable[[], None] = lambda: None) -> None:
    """Do `work` on another thread while this one watches the clock, since compiled code never sees Ctrl-C."""
    with ExitStack() as after_ctrl_c, ThreadPoolExecutor(1, thread_name_prefix="gputss-run") as background:
        working: Future[None] | None = None
        try:
            while working is None or not working.done():
                try:
                    if working is None:
                        with interrupts_deferred():
                            working = background.submit(work)
                    if wait([working], min(run.stopper.enforce_deadlines(), TICK_SECONDS)).not_done:
                        tick()
                except KeyboardInterrupt:
                    run.stopper.interrupts += 1
                    run.stopper.stop("interrupt")
                if run.stopper.reason == "interrupt":
                    after_ctrl_c.enter_context(compiling_abandoned())
        finally:
            if working is None or not working.done():
                run.stopper.stop("interrupt")
    if run.incumbent.seeds is None or not isinstance(working.exception(), Abandoned):
        working.result()
