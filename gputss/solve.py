"""One run from start to finish: its settings, its threads and its progress."""

import logging
import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from inspect import signature
from typing import Any

from .algorithms import ALGORITHMS, AlgorithmLike, check_able, lookup
from .algorithms.search.rehearsal import rehearsing
from .algorithms.settings import Settings
from .alternatives import further_results, with_alternatives
from .backends import choose_backend
from .bounds.tighten import tighten
from .conclusion import checked_result, runner_up, strategy_score
from .engine.clock import Stopwatch
from .engine.compiling import compiling
from .engine.limits import DEFAULT_SECONDS
from .engine.run import Run
from .engine.supervisor import note_interrupt, supervise
from .engine.workers import Workers, usable_cores
from .errors import AlgorithmError, InputError
from .kernels.arrays import Vertices
from .problem import Problem, as_problem, point_to_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike, read_if_path
from .result import Result
from .vertex_sets import numbers_in

BOUND_SHARE = 0.25
"""The part of the time limit that `bound=True` may spend before the search starts."""
FIRST_SHARE = 0.5
"""Of the time limit, for the first of several alternatives."""

log = logging.getLogger("gputss")


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback receives, about ten times a second.

    Examples
    --------
    >>> import gputss
    >>> sizes = []
    >>> result = gputss.solve("example", time_limit=0.3, progress=lambda progress: sizes.append(progress.size))
    >>> all(size is None or size >= result.size for size in sizes)
    True
    """

    seconds: float
    time_limit: float
    iterations: int
    size: int | None
    """The size of the best set so far; None before the first."""
    snapshot: Callable[[], Result]
    """Checks the best set so far and returns it as a result. Call it only once `size` is set."""
    value: float | None = None
    """Its cost; with a budget, its reward."""
    compiling: str | None = None
    """What is being compiled, on first use. The clock stands still meanwhile."""


def solve(
    graph: GraphLike,
    thresholds: Thresholds = MAJORITY,
    algorithm: AlgorithmLike = "auto",
    time_limit: float | str | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    backend: str = "auto",
    *,
    initial: Iterable[Hashable] | None = None,
    bound: bool = False,
    directed: bool | None = None,
    device: int = 0,
    progress: Callable[[Progress], None] | None = None,
    alternatives: int | None = None,
    disjoint: bool = False,
    **options: Any,
) -> Result:
    """Find a small set of seeds that activates the whole graph.

    Parameters
    ----------
    graph
        A `Problem`, a `Graph`, a path, or any object that `as_graph` takes.
    thresholds
        A rule such as ``"majority"`` or ``"fraction:0.3"``, a file, a mapping by label, an array in the order of
        ``graph.labels``, or a function of the degree.
    algorithm
        ``auto``, ``exact``, ``mdg``, ``brkga``, ``fastbrkga``, ``tss``, ``mts``, ``mmas`` or ``mmas-learn`` (a
        reconstruction); or a baseline: ``degree``, ``pagerank``, ``eigenvector``, ``random``, ``friend`` or
        ``clustered``.
        The suffix ``+rev`` prunes the result with reverseMDG (Doerr, Krejca and Vu, GECCO 2024).
        Or a function of your own that takes a `Search`, or its name as ``"module:function"``.
    time_limit
        In seconds; ``"paper"`` means max(100, n/100). Reading the graph and compiling kernels are not counted.
        With neither this nor `iterations`, the run ends when it stalls or after 60 s.
    iterations
        Stop after this many generations, or steps of the search.
    target
        Stop at a set this small or cheap; with a budget, at this much reward.
    seed
        Of the random numbers. The same graph, seed, iterations and threads give the same set.
    threads
        By default all usable cores work.
    backend
        ``cpu``, ``cuda``, or ``auto`` for whichever proves faster.
    device
        The number of the GPU.
    initial
        Labels to start ``auto`` or ``exact`` from. A set that is not valid is completed.
    bound
        Also prove a lower bound, and stop if it is met.
    directed
        Let influence follow the arrows of a file or object.
    progress
        Called with a `Progress` while the run lasts.
    alternatives
        How many distinct sets ``auto`` or ``exact`` should give in `Result.alternatives`. They share the time limit,
        and there are fewer if no more can be found.
    disjoint
        Whether the alternatives must share no seed.
    options
        Settings of the algorithm, such as ``population=100``, or ``without=["scout"]`` to leave a move out of ``auto``.

    Raises
    ------
    InputError
        If the graph, a threshold or an option cannot be used.
    AlgorithmError
        If a function of your own fails. The error's `result` has the best valid set that it had offered.
    BackendError
        If ``backend="cuda"`` cannot run.

    Notes
    -----
    Ctrl-C ends the run and returns its best set, with ``stopped_by == "interrupt"``. A second one within two
    seconds raises `KeyboardInterrupt`.

    Examples
    --------
    >>> import gputss
    >>> gputss.solve([("a", "b"), ("b", "c")]).size
    1
    >>> result = gputss.solve("example", "fraction:0.3", iterations=5)
    >>> result.activated == result.vertices
    True
    """
    point_to_problem(options)
    chosen = lookup(algorithm)
    chosen.configure(options, signature(solve).parameters)
    settings = Settings(chosen, time_limit, iterations, target, seed, threads, backend, device, bound, options)
    settings = replace(settings, alternatives=alternatives, disjoint=disjoint)
    problem = as_problem(read_if_path(graph, directed, backend, device), thresholds, directed)
    start = None if initial is None else numbers_in(problem.graph, initial)
    return solve_problem(problem, settings, start, progress, insist=True)


def solve_problem(
    problem: Problem,
    settings: Settings,
    initial: Vertices | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancelled: threading.Event | None = None,
    threads: int | None = None,
    insist: bool = False,
) -> Result:
    """`solve` on prepared input.

    `threads` is the share of the cores to use if the settings name none. With `insist`, a second Ctrl-C raises.
    """
    if settings.alternatives is None:
        return _solve_once(problem, settings, initial, progress, cancelled, threads, insist)[0]
    count, watch = settings.alternatives, Stopwatch()
    seconds = settings.limits(problem.numbered.size).seconds
    own = replace(settings, time_limit=seconds and seconds * (FIRST_SHARE if count > 1 else 1))
    first, runners_up = _solve_once(problem, own, initial, progress, cancelled, threads, insist)
    last = first

    def solve_again(other: Problem, start: Vertices, solves: int) -> Result | None:
        nonlocal last
        if last.stopped_by == "interrupt" or (seconds and watch.seconds >= seconds):
            return None
        limit = seconds and (seconds - watch.seconds) / solves
        again = replace(settings, time_limit=limit, target=None, bound=False, alternatives=None, disjoint=False)
        last, _ = _solve_once(
            other, again, start, progress and partial(show_first, progress), cancelled, threads, insist
        )
        return last

    def show_first(show: Callable[[Progress], None], now: Progress) -> None:
        show(
            replace(
                now,
                seconds=watch.seconds,
                time_limit=seconds or now.time_limit,
                size=first.size,
                value=first.value,
                snapshot=lambda: replace(first, stopped_by="running"),
            )
        )

    is_exact = settings.algorithm.find is ALGORITHMS["exact"].find
    found = (
        [first, *runners_up]
        if runners_up is not None
        else further_results(problem, first, count, settings.disjoint, is_exact, solve_again)
    )
    if len(found) < count and last.stopped_by != "interrupt":
        log.warning("%s: found only %d of the %d sets that were asked for", problem.graph.name, len(found), count)
    stopped_by = "interrupt" if last.stopped_by == "interrupt" else first.stopped_by
    return replace(
        with_alternatives(first, found),
        settings=settings.requested(),
        seconds=round(watch.seconds, 6),
        stopped_by=stopped_by,
    )


def _solve_once(
    problem: Problem,
    settings: Settings,
    initial: Vertices | None,
    progress: Callable[[Progress], None] | None,
    cancelled: threading.Event | None,
    threads: int | None,
    insist: bool,
) -> tuple[Result, list[Result] | None]:
    """The result, and those of the runners-up if the algorithm has left any."""
    algorithm = settings.algorithm
    check_able(algorithm, problem.features, settings.bound)
    if initial is not None and not algorithm.takes_initial:
        raise InputError(f"{algorithm.name} takes no initial set; auto and exact do")
    numbered = problem.numbered
    uses_gpu = algorithm.uses_gpu or numbered.uncertain
    wanted = "cpu" if settings.backend == "auto" and not uses_gpu else settings.backend
    backend = choose_backend(wanted, settings.device, lambda: run.stopper.expected_seconds)
    if settings.backend == "cuda" and not uses_gpu:
        log.warning(
            "%s runs on the CPU; only brkga, fastbrkga and problems under uncertainty use the GPU", algorithm.name
        )
    # Worked out now, as it is no part of the search.
    _ = problem.fingerprint, problem.ordered_fingerprint
    watch = Stopwatch()

    def search() -> None:
        if settings.bound:
            tighten(run, BOUND_SHARE * (run.limits.seconds or DEFAULT_SECONDS))
            run.stopper.note_progress()
        run.evaluator.check_reachable()
        algorithm.execute(run, problem, settings.options)

    def tick() -> None:
        if algorithm.rehearses:
            share_compiling()
        if cancelled is not None and cancelled.is_set():
            run.stopper.stop("interrupt")
        if progress is not None:
            size = value = None
            if run.incumbent.seeds is not None:
                size = len(run.best) + len(problem.required)
                value = problem.value_of(numbered.goal.value(run.incumbent.standing))
            progress(
                Progress(watch.seconds, run.limits.deadline, run.stopper.iterations, size, snapshot, value, compiling())
            )

    def snapshot() -> Result:
        return checked_result(problem, settings, run, "running")

    count = settings.threads or threads or usable_cores()
    with Workers(count) as workers, rehearsing(numbered, count) as share_compiling:
        run = Run(
            numbered,
            settings.limits(numbered.size, None if settings.target is None else problem.amount_of(settings.target)),
            settings.seed,
            workers,
            backend,
            watch,
            initial,
        )
        run.wanted = 1 if settings.disjoint else settings.alternatives or 1
        try:
            supervise(run, search, tick)
        except AlgorithmError as error:
            if run.incumbent.seeds is not None:
                error.result = checked_result(problem, settings, run, "failure")
            raise
        strategy = strategy_score(problem, algorithm.strategy, run)
    note_interrupt(run.stopper.interrupts if insist else 0, "the best set so far")
    result = replace(checked_result(problem, settings, run, run.stopper.reason), strategy=strategy)
    if run.runners_up is None or run.wanted == 1:
        return result, None
    return result, [runner_up(problem, result, problem.with_required(seeds), run) for seeds in run.runners_up]
