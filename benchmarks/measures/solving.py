"""The sets that an algorithm finds, and the bounds that are proved."""

import statistics
from collections.abc import Sequence
from typing import Any

import gputss
from gputss.algorithms.settings import time_limit_for

from ..case import Case, Figures

CONFIRMING_SEED = 1_000


def solve(
    case: Case,
    algorithm: str = "auto",
    seconds: float | None = None,
    seeds: int = 3,
    threads: int = 2,
    workers: int = 1,
    earlier: Sequence[float] = (),
    target: str | None = None,
    per_paper_second: bool = False,
    without: Sequence[str] = (),
    options: dict[str, Any] | None = None,
) -> Figures:
    """Costs, or under a budget rewards.

    `earlier` times are read from the runs' histories. `target` names a published figure at which a run may stop. With
    `per_paper_second`, `seconds` is what a run gets for each second that it got in the paper.
    """
    problem, options = case.problem, {**(options or {}), **({"without": without} if without else {})}
    if per_paper_second:
        seconds *= time_limit_for("paper", problem.graph.num_vertices)
    limits = {"time_limit": seconds, "target": target and getattr(case.instance, target), "threads": threads}
    batch = gputss.solve_batch(
        problem, algorithms=algorithm, seeds=range(seeds), workers=workers, out=case.out / "runs", **limits, **options
    )
    if batch.interrupted:
        raise KeyboardInterrupt
    if batch.failures:
        raise gputss.GputssError(f"{case.instance.name}: {batch.failures[0].cause}")
    figures = {
        "each": [result.value for result in batch],
        "median": statistics.median(result.value for result in batch),
        "limit": seconds,
        "seconds": round(statistics.median(result.seconds for result in batch), 3),
        "at": {f"{when:g}": _median_at(batch, when) for when in earlier},
    }
    if batch[0].interval:
        figures["goal_met"] = all(result.goal_met for result in batch)
        figures["confirmed"] = sorted(_confirmed(problem, result) for result in batch)
    return figures


def _median_at(batch: gputss.Batch, seconds: float) -> float | None:
    """None if some run had no set by then."""
    held = [[value for when, value in result.history if when <= seconds] for result in batch]
    return statistics.median(values[-1] for values in held) if all(held) else None


def _confirmed(problem: gputss.Problem, result: gputss.Result) -> list[float]:
    """The mean and its interval in 1,000 new trials: the share of all vertices for a coverage, or else the reward."""
    (found,) = gputss.simulate(problem, [result.target_set], seed=CONFIRMING_SEED)
    return [round(each / (result.vertices if problem.coverage else 1), 5) for each in (found.mean, *found.interval)]


def bound(case: Case, seconds: float) -> Figures:
    return {"value": gputss.lower_bound(case.problem, time_limit=seconds, threads=2)}
