"""Making a `Result` of a run's best set, after checking it with code that the search does not use."""

from dataclasses import replace
from typing import Any, cast

import numpy as np

from .algorithms.settings import Settings
from .algorithms.strategies import rewards_of
from .backends import CpuBackend
from .engine.check import checked_reward, checked_rounds
from .engine.intervals import interval
from .engine.run import Run
from .engine.sampled import FEWEST_TRIALS, SampledEvaluator
from .engine.trials import REPORTING, streams
from .engine.workers import Workers
from .kernels.arrays import NEVER, Vertices
from .problem import Problem
from .result import Result
from .simulate import run_trials
from .units import TOLERANCE

HURRIED_SECONDS = 0.5
"""For the trials that an interrupted run, or a snapshot, reports."""
ALL_BUT_PROVED = 0.999


def runner_up(problem: Problem, first: Result, seeds: Vertices, run: Run) -> Result:
    reach = _reported_trials(problem, seeds, run, first.stopped_by)
    return replace(first, target_set=problem.graph.labels_of(seeds), cost=problem.cost_of(seeds), **reach)


def strategy_score(problem: Problem, strategy: Any, run: Run) -> dict[str, Any] | None:
    if strategy is None or not problem.stated.goal.has_budget or run.halted:
        return None
    rewards = rewards_of(strategy, run)
    mean, *ends = problem.rewards.values(np.array([rewards.mean(), *interval(rewards, 0, problem.stated.total_reward)]))
    return {"draws": len(rewards), "reward": float(mean), "interval": [float(end) for end in ends]}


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


def checked_result(problem: Problem, settings: Settings, run: Run, stopped_by: str) -> Result:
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
        total_reward=problem.rewards.value(problem.rewards.total),
        reading=graph.reading.to_dict() if graph.reading else None,
        seconds=round(run.watch.seconds, 6),
    )
