"""Proved lower bounds on the size of a target set. docs/bounds.md explains them."""

from ..backends.cpu import CpuBackend
from ..engine.clock import Stopwatch
from ..engine.limits import Limits, time_limit_for
from ..engine.run import Run
from ..engine.supervisor import note_interrupt, supervise
from ..engine.workers import Workers, thread_count
from ..problem import Problem
from ..read import GraphLike, as_graph
from ..thresholds import Thresholds
from .tighten import tighten

DEFAULT_BOUND_SECONDS = 30.0


def lower_bound(
    graph: GraphLike,
    thresholds: Thresholds = "majority",
    time_limit: float | str | None = DEFAULT_BOUND_SECONDS,
    *,
    threads: int | None = None,
    directed: bool | None = None,
) -> int:
    """A proved lower bound on the size of every target set.

    It returns sooner than `time_limit` if the bound stops rising, and Ctrl-C returns the bound so far.
    The bound is weak where a few seeds set off one large cascade, as on dense social graphs: see docs/bounds.md.
    The arguments and errors are those of `solve`.
    """
    run = bounding_run(Problem.of(as_graph(graph, directed=directed), thresholds), time_limit, threads)
    note_interrupt(run.interrupts, "the bound so far")
    return run.lower_bound or 0


def bounding_run(problem: Problem, time_limit: float | str | None, threads: int | None) -> Run:
    seconds = time_limit_for(DEFAULT_BOUND_SECONDS if time_limit is None else time_limit, problem.numbered.size)
    with Workers(thread_count(threads)) as workers:
        run = Run(problem.numbered, Limits(seconds), 0, workers, CpuBackend(), Stopwatch())
        supervise(run, lambda: tighten(run, seconds))
    return run
