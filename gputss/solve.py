"""One run from start to finish: its settings, its progress and the final check."""

import logging
import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from inspect import signature
from typing import Any, cast

import numpy as np

from .algorithms import AlgorithmLike, check_able, lookup
from .algorithms.search.rehearsal import rehearsing
from .algorithms.settings import Settings
from .backends import CpuBackend, choose_backend
from .bounds.tighten import tighten
from .engine.check import checked_reward, checked_rounds
from .engine.clock import Stopwatch
from .engine.compiling import compiling
from .engine.limits import DEFAULT_SECONDS
from .engine.run import Run
from .engine.sampled import FEWEST_TRIALS, SampledEvaluator
from .engine.supervisor import note_interrupt, supervise
from .engine.trials import REPORTING, streams
from .engine.workers import Workers, usable_cores
from .errors import AlgorithmError, InputError
from .kernels.arrays import NEVER, Vertices
from .problem import Problem, as_problem, point_to_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike, read_if_path
from .result import Result
from .simulate import run_trials
from .units import TOLERANCE
from .vertex_sets import numbers_in

BOUND_SHARE = 0.25
"""The part of the time limit that `bound=True` may spend before the search starts."""
HURRIED_SECONDS = 0.5
"""For the trials that an interrupted run, or a snapshot, reports."""

log = logging.getLogger("gputss")


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback receives, about ten times a second."""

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


ALL_BUT_PROVED = 0.999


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
        reconstruction); or a baseline: ``degree``, ``pagerank`` or ``random``.
        The suffix ``+rev`` prunes the result with reverseMDG (Doerr, Krejca and Vu, GECCO 2024).
        Or a function of your own that takes a `Search`, or its name as ``"module:function"``.
    time_limit, iterations, target
        Stop after this many seconds (``"paper"`` means max(100, n/100)), after this many iterations, or at a set
        this small or cheap; with a budget, at this much reward.
        With neither of the first two, the run ends when it stalls or after 60 s. Reading the graph and
        compiling kernels are not counted.
    seed, threads
        The same graph, seed, iterations and threads give the same set. By default all usable cores work.
    backend, device
        ``cpu``, ``cuda``, or ``auto`` for whichever proves faster; and the number of the GPU.
    initial
        Labels to start ``auto`` or ``exact`` from. A set that is not valid is completed.
    bound
        Also prove a lower bound, and stop if it is met.
    directed
        Let influence follow the arrows of a file or object.
    progress
        Called with a `Progress` while the run lasts.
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
    """
    point_to_problem(options)
    chosen = lookup(algorithm)
    chosen.configure(options, signature(solve).parameters)
    settings = Settings(chosen, time_limit, iterations, target, seed, threads, backend, device, bound, options)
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
        return _checked_result(problem, settings, run, "running")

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
        try:
            supervise(run, search, tick)
        except AlgorithmError as error:
            if run.incumbent.seeds is not None:
                error.result = _checked_result(problem, settings, run, "failure")
            raise
    note_interrupt(run.stopper.interrupts if insist else 0, "the best set so far")
    return _checked_result(problem, settings, run, run.stopper.reason)


def _checked_cascade(problem: Problem, seeds: Vertices, algorithm: str) -> dict[str, Any]:
    rounds = checked_rounds(problem.stated, seeds)
    active = np.flatnonzero(rounds != NEVER)
    reward = problem.stated.worth(active)
    if problem.faults(seeds, len(active), reward):
        raise RuntimeError(f"{algorithm} returned a set that is not valid; please report this bug")
    return {"activation": np.bincount(rounds[active]).tolist(), "reward": problem.rewards.value(reward)}


def _reported_trials(problem: Problem, seeds: Vertices, run: Run, stopped_by: str) -> dict[str, Any]:
    if problem.faults(seeds, problem.stated.size, problem.stated.total_reward):
        raise RuntimeError("a set has seeds that it must not have; please report this bug")
    evaluator = cast(SampledEvaluator, run.evaluator)
    trials, hurried = evaluator.reported_trials, stopped_by in ("running", "interrupt")
    if hurried:
        trials = int(np.clip(HURRIED_SECONDS / (evaluator.trial_seconds or 1e-9), FEWEST_TRIALS, trials))
    with Workers(run.workers.count) as workers:
        backend = CpuBackend() if hurried else run.backend
        (found,) = run_trials(problem, [("", seeds)], trials, run.seed, backend, workers, purpose=REPORTING)
    checked = checked_reward(problem.stated, seeds, streams(run.seed, REPORTING, 0, 1)[0])
    if not np.isclose(problem.rewards.value(checked), found.reward[0], rtol=1e-12, atol=0):
        raise RuntimeError("a trial differs from its check by a plain cascade; please report this bug")
    need = problem.stated.goal.need * float(problem.rewards.unit * (1 - TOLERANCE))
    return {
        "activation": found.activation.tolist(),
        "reward": found.mean,
        "interval": found.interval,
        "trials": found.trials,
        "goal_met": bool(found.interval[0] >= need),
    }


def _checked_result(problem: Problem, settings: Settings, run: Run, stopped_by: str) -> Result:
    best, standing, history, lower_bound, proved_share, most_reward = run.incumbent.snapshot()
    graph, seeds = problem.graph, problem.with_required(best)
    values = [(seconds, problem.value_of(amount)) for seconds, amount in history]
    if problem.stated.uncertain:
        reach = _reported_trials(problem, seeds, run, stopped_by)
        if problem.stated.goal.figure == "reward":
            values[-1] = values[-1][0], reach["reward"]
            reach["choosing_reward"] = problem.rewards.value(float(-standing.forgone))
            reach["proved_share"] = proved_share
            if most_reward:
                # Each of the two holds with 97.5% confidence. A share of 1 would claim that no set is better.
                reach["proved_share"] = min(reach["interval"][0] / problem.rewards.value(most_reward), ALL_BUT_PROVED)
    else:
        reach = _checked_cascade(problem, seeds, settings.algorithm.name)
    return Result(
        target_set=graph.labels_of(seeds),
        graph=graph.name,
        vertices=graph.num_vertices,
        edges=graph.num_edges,
        directed=graph.directed,
        thresholds=problem.thresholds,
        algorithm=settings.algorithm.name,
        backend=run.backend.name,
        seed=settings.seed,
        threads=run.workers.count,
        iterations=run.stopper.iterations,
        evaluations=run.evaluations,
        history=values,
        **reach,
        lower_bound=None if lower_bound is None else problem.bound_of(lower_bound),
        cost=problem.cost_of(seeds),
        variant=problem.variant,
        coverage=problem.coverage,
        budget=problem.budget,
        settings=settings.requested(),
        fingerprint=problem.fingerprint,
        ordered_fingerprint=problem.ordered_fingerprint,
        stopped_by=stopped_by,
        fell_back=run.fell_back,
        reading=graph.reading.to_dict() if graph.reading else None,
        seconds=round(run.watch.seconds, 6),
    )
