"""How much sooner several threads reach the size that one thread has after a given time.

With more threads than cores the time is simulated. The tasks of each parallel phase are then run one after another,
and the phase is charged the CPU time of the slowest thread. All CPU time outside those phases is charged in full.
That leaves out contention for memory and for the interpreter lock.
"""

import heapq
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any
from unittest.mock import patch

import gputss
from gputss.engine.run import Run
from gputss.engine.workers import Workers, usable_cores

from ..case import Case, Figures

PATIENCE = 1.5
"""A run is given up after this many times what one thread was given."""


def simulated_seconds(problem: gputss.Problem, size: int, threads: int, seed: int, limit: float) -> float | None:
    began, saved, reached, offer = time.process_time(), 0.0, None, Run.offer

    def in_turn(workers: Workers, task: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
        nonlocal saved
        busy, outcomes = [0.0] * workers.count, []
        for item in items:
            before = time.thread_time()
            outcomes.append(task(item))
            heapq.heapreplace(busy, busy[0] + time.thread_time() - before)
        saved += sum(busy) - max(busy)
        if time.process_time() - began - saved > limit:
            raise TimeoutError
        return outcomes

    def timed_offer(run: Run, seeds: Any) -> None:
        nonlocal reached
        offer(run, seeds)
        if reached is None and len(seeds) <= size:
            reached = time.process_time() - began - saved

    with patch.object(Workers, "map", in_turn), patch.object(Run, "offer", timed_offer):
        try:
            gputss.solve(problem, target=size, iterations=10**9, threads=threads, seed=seed)
        except TimeoutError:
            return None
    return reached


def seconds_to_reach(problem: gputss.Problem, size: int, threads: int, seed: int, limit: float) -> float | None:
    if threads > usable_cores():
        return simulated_seconds(problem, size, threads, seed, limit)
    result = gputss.solve(problem, target=size, time_limit=limit, threads=threads, seed=seed)
    return result.time_to_best if result.size <= size else None


def gains(case: Case, seconds: float, seeds: int, threads: list[int]) -> Figures:
    """A gain is 0 if the size was not reached."""
    problem, sizes = case.problem, []
    found: dict[int, list[float]] = {count: [] for count in threads}
    gputss.solve(problem, iterations=4, threads=2)
    # A machine's speed drifts, so the runs that are compared follow one another.
    for seed in range(seeds):
        sizes.append(gputss.solve(problem, time_limit=seconds, threads=1, seed=seed).size)
        for count, each in found.items():
            taken = seconds_to_reach(problem, sizes[-1], count, seed, PATIENCE * seconds)
            each.append(round(seconds / taken, 2) if taken else 0)
    return {"size": statistics.median_low(sizes), "over_one": found}
