"""Proved lower bounds on the size of a target set. docs/bounds.md explains them."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..kernels.arrays import Halt
from ..reduction import reduce
from ..run import Run
from .counting import counting_bound

__all__ = ["counting_bound", "tighten"]

PATIENCE = 12
"""Rounds without a rise, beyond as many as it took to get there, after which the bound is taken to be final."""


def tighten(run: Run, seconds: float) -> None:
    """Raise `run.lower_bound` for at most `seconds`."""
    from .prover import Prover

    run.prove(0)
    with _halt_after(run, seconds) as halt:
        core = reduce(run.instance, halt).without_small_components(halt)
        settled, rest = len(core.settled_seeds), core.instance
        run.prove(settled + counting_bound(rest))
        if halt[0] or not rest.size:
            return
        reachable = len(rest.mdg_set())
        prover, last_rise = Prover(rest, run.workers, run.seed, halt), 0
        prover.enumerate_whole()
        while prover.bound < reachable and prover.rounds < 2 * last_rise + PATIENCE and not (prover.final or halt[0]):
            before = prover.bound
            prover.step()
            last_rise = prover.rounds if prover.bound > before else last_rise
        run.prove(settled + prover.bound)


@contextmanager
def _halt_after(run: Run, seconds: float) -> Iterator[Halt]:
    """A flag that is set after `seconds`, or with the run's own."""
    halt, finished, deadline = np.zeros(1, np.uint8), threading.Event(), run.watch.seconds + seconds

    def watch() -> None:
        while not finished.wait(0.02):
            halt[0] = run.halted or run.watch.seconds >= deadline

    watcher = threading.Thread(target=watch, name="gputss-bound")
    watcher.start()
    try:
        yield halt
    finally:
        finished.set()
        watcher.join()
