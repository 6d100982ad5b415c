"""The best few sets, where a budget buys only a few seeds in a small graph, as in a village."""

import math
from typing import cast

import numpy as np

from ...engine.run import Run
from ...engine.sampled import SampledEvaluator
from ...kernels.arrays import Vertices
from .affordable import affordable_sets
from .race import THINNING, Race

LAP_CASCADES = 32_000
"""Each lap shares about so many among the sets that are still running."""
FEWEST_TRIALS = 8
MOST_LAP_WORK = 400_000_000
MOST_SEEDS = 4
MOST_PASSES = 4
LAPS_IN_A_PASS = 8
"""Roughly."""
COMBINED = 300
"""The sets that are made from the best vertices."""


def is_small(cascade_work: float) -> bool:
    return LAP_CASCADES * cascade_work <= MOST_LAP_WORK


def has_few_seeds(run: Run) -> bool:
    problem = run.problem
    return problem.goal.has_budget and is_small(problem.cascade_work) and 0 < len(run.best) <= MOST_SEEDS


def has_time_for_a_pass(run: Run) -> bool:
    """A pass that is cut off gives nothing."""
    trial_seconds = cast(SampledEvaluator, run.evaluator).trial_seconds
    return LAPS_IN_A_PASS * LAP_CASCADES * trial_seconds < run.stopper.seconds_left


def shortlist(run: Run, start: Vertices, budget: int, count: int, lap: int = LAP_CASCADES) -> list[Vertices]:
    """The `count` best sets within a budget, the best first; none if the run is halted in the first pass.

    A *pass* races the sets that differ from `start` in one seed, and those made of the vertices that do well in them.
    The next pass starts from its winner, unless an earlier one has.
    """
    problem = run.problem
    best = [tuple(sorted(start.tolist()))]
    found: list[Vertices] = []
    raced: set[tuple[int, ...]] = set()
    ranking = problem.by_priority[problem.allowed[problem.by_priority]]
    while best[0] not in raced and len(raced) < MOST_PASSES:
        raced.add(best[0])
        swaps = Race(run, _swaps(run, best[0], budget))
        if not _thin(swaps, COMBINED // THINNING, lap):
            break
        hopeful = [swaps.sets[which] for which in swaps.running]
        # Hubs take turns with the vertices that did well, so that sets far from the best one have a chance too.
        members = [vertex for each in hopeful for vertex in each if vertex not in best[0]]
        mixed = [vertex for pair in zip(members, ranking.tolist(), strict=False) for vertex in pair]
        vertices = np.array(list(dict.fromkeys([*best[0], *mixed, *ranking.tolist()])), np.uint32)
        final = Race(
            run, list(dict.fromkeys([*best, *hopeful, *_combined(run, vertices, len(start), budget)])), swaps.trials
        )
        if not _thin(final, count, lap):
            break
        best = [final.sets[which] for which in final.running]
        found = [np.array(each, np.uint32) for each in best]
    return found


def _swaps(run: Run, seeds: tuple[int, ...], budget: int) -> list[tuple[int, ...]]:
    problem, found = run.problem, [seeds]
    others = np.setdiff1d(problem.candidates, seeds)
    for gone in seeds:
        kept = [seed for seed in seeds if seed != gone]
        left = budget - problem.cost(np.array(kept, np.uint32))
        found += [tuple(sorted([*kept, other])) for other in others[problem.costs_of(others) <= left].tolist()]
    return found


def _combined(run: Run, vertices: Vertices, fewest: int, budget: int) -> list[tuple[int, ...]]:
    found: list[tuple[int, ...]] = []
    for count in range(fewest, len(vertices) + 1):
        if not (more := affordable_sets(run.problem, vertices[:count], budget, COMBINED)):
            break
        found = more
    return [tuple(sorted(each)) for each in found]


def _thin(race: Race, count: int, lap: int) -> bool:
    """Run laps until so many sets are left. Returns False if it is halted."""
    while True:
        trials = max(lap // max(len(race.running), 2 * THINNING), FEWEST_TRIALS)
        means = [part.mean(axis=1) for part in race.rewards(race.running, trials)]
        if race.run.halted:
            return False
        race.book(np.concatenate(means), trials)
        was_last = len(race.running) <= 2 * count
        race.running = race.running[: count if was_last else max(math.ceil(len(race.running) / THINNING), 2 * count)]
        if was_last:
            return True
