"""Sharing a few seeds among the small parts of a graph that no edge joins, as when villages are pooled.

A part's reward depends only on its own seeds. So each part finds its best set for each of several *allowances*, and a
knapsack picks one set for every part. A ranking of all vertices cannot do that, since seeds may pay only in pairs.
"""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from ...engine.clock import paused
from ...engine.run import Run
from ...engine.sampled import SampledEvaluator
from ...engine.trials import SEARCHING
from ...goals.budget import Budget
from ...graph import arc_tails
from ...kernels.arrays import NO_VERTICES, Vertices
from .shortlist import LAP_CASCADES, MOST_SEEDS, is_small, shortlist

LAPS = (LAP_CASCADES // 16, LAP_CASCADES // 4)
"""Each pass over the parts races their sets with more care."""
MINOR = 10
"""A component so many times smaller than the largest joins another's part."""
MARGINS = (1.001, 1.003, 1.01, 1.03)
"""A coverage is exceeded by the least of these with which trials confirm it."""


class Part:
    def __init__(self, whole: Run, vertices: Vertices) -> None:
        self.vertices = vertices
        problem = whole.problem.renumbered(vertices, whole.halt)
        problem = replace(problem, goal=Budget(need=0, budget=0))
        self.run = Run(problem, whole.limits, whole.seed, whole.workers, whole.backend, whole.watch)
        self.run.stopper = whole.stopper
        self.chosen: Vertices = np.flatnonzero(np.isin(vertices, whole.best)).astype(np.uint32)
        self.best_within: dict[int, Vertices] = {}
        """By allowance."""
        self.choices: list[tuple[Vertices, float]] = []
        """Sets with their mean rewards."""
        self.rate(LAPS[0])

    def improve(self, allowances: list[int], lap: int) -> None:
        problem, smaller = self.run.problem, NO_VERTICES
        ranking = problem.by_priority[problem.allowed[problem.by_priority]]
        for allowance in allowances:
            grown = np.concatenate([smaller, ranking[~np.isin(ranking, smaller)]])
            grown = grown[problem.costs_of(grown) <= allowance]
            start = self.best_within.get(allowance, grown[problem.costs_of(grown).cumsum() <= allowance])
            if len(start) and (found := shortlist(self.run, start, allowance, 1, lap)):
                smaller = self.best_within[allowance] = found[0]
        self.rate(lap)

    def rate(self, trials: int) -> None:
        rewards = cast(SampledEvaluator, self.run.evaluator).rewards
        sets = [NO_VERTICES, self.chosen, *self.best_within.values()]
        self.choices = [(seeds, rewards(seeds, SEARCHING, 0, trials // 4, self.run.halt).mean()) for seeds in sets]


def small_parts(run: Run) -> list[Vertices]:
    """Empty, unless there are several, all are small, and the best set has only a few seeds for each."""
    with paused():
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

    graph, size = run.problem.graph, run.problem.size
    degree = np.diff(graph.start)
    if not len(run.best) or not is_small(2 * int(degree.max())):
        return []
    arcs = coo_array((np.ones(len(graph.neighbours), bool), (arc_tails(graph), graph.neighbours)), (size, size))
    _, component = connected_components(arcs, directed=False)
    work = np.bincount(component, degree + 1)
    count = min(int(np.count_nonzero(MINOR * work >= work.max())), MOST_SEEDS * len(run.best))
    part = np.argsort(np.argsort(-work, kind="stable"))[component] % count
    if count < 2 or len(run.best) > 2 * MOST_SEEDS * count or not is_small(np.bincount(part, degree + 1).max()):
        return []
    return np.split(np.argsort(part, kind="stable").astype(np.uint32), np.bincount(part).cumsum()[:-1])


def share_among(run: Run, vertices_of_parts: list[Vertices]) -> None:
    evaluator, longest_turn = cast(SampledEvaluator, run.evaluator), 0.0
    parts = [Part(run, vertices) for vertices in vertices_of_parts]
    seed_cost = math.ceil(run.problem.cost(run.best) / len(run.best)) or 1
    for lap in LAPS:
        goes_on = True
        usual = max(math.ceil(len(run.best) / len(parts)), 2)
        for part in parts:
            if not (goes_on := run.stopper.keep_going(evaluator.choosing_seconds + 2 * longest_turn)):
                break
            began = run.watch.seconds
            most = min(max(len(part.chosen), usual), 2 * MOST_SEEDS) + 1
            part.improve([seed_cost * count for count in range(1, most + 1)], lap)
            longest_turn = max(longest_turn, run.watch.seconds - began)
            if lap == LAPS[0]:
                # Nothing is offered until every part has had its turn, and that is no stall.
                run.stopper.note_progress()
            run.count_evaluations(part.run.evaluations)
            part.run.evaluations = 0
        _offer(run, parts)
        if not goes_on or not len(run.best):
            return


def _offer(run: Run, parts: list[Part]) -> None:
    for margin in MARGINS:
        if run.halted or (picked := _knapsack(run, parts, margin)) is None:
            return
        seeds = np.concatenate([part.vertices[own] for part, own in zip(parts, picked, strict=True)])
        if run.suffices(seeds):
            run.offer(seeds)
            for part, own in zip(parts, picked, strict=True):
                part.chosen = own
            return


def _knapsack(run: Run, parts: list[Part], margin: float) -> list[Vertices] | None:
    """One choice of each part: the most reward within a budget, or the least cost for a coverage."""
    with paused():
        from scipy.optimize import LinearConstraint, milp
        from scipy.sparse import coo_array

    goal = run.problem.goal
    owners, sets, means = zip(*((at, *choice) for at, part in enumerate(parts) for choice in part.choices), strict=True)
    costs = np.array([parts[owner].run.problem.cost(seeds) for owner, seeds in zip(owners, sets, strict=True)], float)
    # The solver's tolerances suit numbers near 1.
    rewards, cost_unit = np.array(means) / max(run.problem.total_reward, 1), max(costs.max(), 1)
    one_each = LinearConstraint(coo_array((np.ones(len(sets)), (owners, np.arange(len(sets))))), 1, 1)
    if goal.has_budget:
        loss, limit = -rewards * len(sets), LinearConstraint(costs / cost_unit, ub=goal.budget / cost_unit)
    else:
        loss, limit = costs / cost_unit, LinearConstraint(rewards, lb=margin * goal.need / run.problem.total_reward)
    found = milp(loss, constraints=[one_each, limit], integrality=1, bounds=(0, 1), options={"node_limit": 100})
    return None if found.x is None else [sets[at] for at in np.flatnonzero(found.x > 0.5)]
