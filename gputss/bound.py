"""A lower bound on its own, without a search."""

from .backends import choose_backend
from .bounds import tighten
from .clock import Stopwatch
from .io import GraphLike, as_graph
from .problem import Problem
from .run import Run
from .settings import Settings
from .supervisor import supervise
from .thresholds import Thresholds
from .workers import Workers, usable_cores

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
    settings = Settings(time_limit=DEFAULT_BOUND_SECONDS if time_limit is None else time_limit, threads=threads)
    instance = Problem.of(as_graph(graph, directed=directed), thresholds).instance
    with Workers(settings.threads or usable_cores()) as workers:
        run = Run(instance, settings.limits(instance.size), 0, workers, choose_backend("cpu", 0, 0), Stopwatch())
        supervise(run, lambda: tighten(run, run.limits.deadline))
    return run.lower_bound or 0
