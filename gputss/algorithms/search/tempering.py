"""The way off a plateau where seeds differ in cost: passes of swaps that may raise it, less and less."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import NO_VERTICES, Vertices
from ...kernels.cpu.prune import DROPPED, UNLIMITED, Plan
from ...kernels.cpu.swap import Swaps
from ...kernels.cpu.terms import FORBIDDEN
from .annealing import cool_regions, cooling_budget
from .solution import Solution
from .team import Lane, Team

TEMPERATURES = (0.55, 0.06)
"""In the mean cost of a seed."""
SWAPS = Swaps(tries=24, limit=UNLIMITED, greed=1.0, onward=0.6)
ADDED_SHARE = 0.15
COST_NOISE = 0.3
EFFORT = (0.2, 0.8)
"""The work that one tour of all regions may take, over the work done so far."""
MOST_CASCADES = 20_000


class Tempering:
    """It tours the regions in turn, each time more slowly."""

    def __init__(self, team: Team) -> None:
        self.team, self.place = team, 0.0

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem = self.team, self.team.problem
        tour = min(team.size * team.leader.work * team.leader.between(EFFORT), MOST_CASCADES * problem.cascade_work)
        share, unit = min(cooling_budget(team) / tour, 1.0), problem.cost(solution.seeds) / solution.size or 1
        regions = [(self.place + index * share, share) for index in range(team.size)]
        self.place += team.size * share
        yield cool_regions(team, solution, regions, partial(temper, unit=unit))


def temper(lane: Lane, problem: NumberedProblem, seeds: Vertices, budget: int, unit: float) -> Vertices:
    """The cheapest set met. Cheap vertices are added before each pass and tested last, so that dear ones can go."""
    cost, generator, best, (hottest, coldest) = problem.terms.cost, lane.generator, seeds, TEMPERATURES
    while lane.work < budget and not lane.halt[0]:
        temperature = unit * hottest * (coldest / hottest) ** (lane.work / budget)
        chance = ADDED_SHARE * np.exp(-cost / (2 * temperature)) * (cost < FORBIDDEN)
        chance[seeds] = 0
        added = np.flatnonzero(generator.random(problem.size) < chance).astype(np.uint32)
        order = [
            part[np.argsort(-cost[part] * generator.lognormal(0, COST_NOISE, len(part)))] for part in (seeds, added)
        ]
        plan = Plan(SWAPS._replace(temperature=temperature), budget=budget)
        moved, _ = lane.sift(problem, NO_VERTICES, Solution.of(np.concatenate(order)), plan)
        seeds = np.unique(moved.seeds[moved.seeds != DROPPED])
        best = min(seeds, best, key=problem.cost)
        lane.charge(problem.size)
    return best
