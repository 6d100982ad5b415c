"""Proved lower bounds on the size of a target set. docs/bounds.md explains them."""

from ..backends.cpu import CpuBackend
from ..engine.clock import Stopwatch
from ..engine.limits import Limits, time_limit_for
from ..engine.run import Run
from ..engine.supervisor import note_interrupt, supervise
from ..engine.workers import Workers, thread_count
from ..errors import InputError
from ..goals import GOALS
from ..problem import Problem, as_problem
from ..problem.thresholds import MAJORITY, Thresholds
from ..read import GraphLike
from .tighten import tighten

DEFAULT_BOUND_SECONDS = 30.0


def lower_bound(
    graph: GraphLike,
    thresholds: Thresholds = MAJORITY,
    time_limit: float | str | None = DEFAULT_BOUND_SECONDS,
    *,
    threads: int | None = None,
    directed: bool | None = None,
) -> float:
    """A proved lower bound on the size of every target set, or on its cost.

    The bound is weak where a few seeds set off one large cascade, as on dense social graphs: see docs/bounds.md.

    Parameters
    ----------
    graph, thresholds, threads, directed
        As in `solve`.
    time_limit
        In seconds. It returns sooner if the bound stops rising, and Ctrl-C returns the bound so far.

    Raises
    ------
    InputError
        If the problem has a coverage, a budget or uncertainty, or cannot be used.

    Examples
    --------
    >>> import gputss
    >>> gputss.lower_bound([(1, 2), (3, 4)])
    2
    """
    run = bounding_run(problem := as_problem(graph, thresholds, directed), time_limit, threads)
    note_interrupt(run.stopper.interrupts, "the bound so far")
    return problem.bound_of(run.incumbent.lower_bound or 0)


def check_boundable(features: set[str]) -> None:
    for goal in features & {"uncertainty", *(goal.feature for goal in GOALS.values() if not goal.needs_everyone)}:
        raise InputError(f"no lower bound is known for {goal}; the algorithm exact proves small cases")


def bounding_run(problem: Problem, time_limit: float | str | None, threads: int | None) -> Run:
    check_boundable(problem.features)
    seconds = time_limit_for(DEFAULT_BOUND_SECONDS if time_limit is None else time_limit, problem.numbered.size)
    with Workers(thread_count(threads)) as workers:
        run = Run(problem.numbered, Limits(seconds), 0, workers, CpuBackend(), Stopwatch())
        supervise(run, lambda: tighten(run, seconds))
    return run
