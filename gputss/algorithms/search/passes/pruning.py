"""Prunes that are quicker than reverseMDG, and keep some seeds that could go."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....engine.timed import TimedProblem
from ....kernels.arrays import DROPPED, NO_VERTICES, Halt, Vertices, distinct
from ....kernels.cpu.search.prune import Plan, sift
from ...paper.reverse import least_useful_first, prune
from ..solution import Solution
from ..team import Searcher, Team

ROUGH_LIMIT = 500
"""The work that a rough prune allows for a seed."""


def rough_prune(searcher: Searcher, problem: NumberedProblem, seeds: Vertices) -> Solution:
    """reverseMDG with large avalanches cut short. What is left is in ascending order of degree."""
    if isinstance(problem, TimedProblem):
        return Solution.of(prune(problem, seeds, searcher.halt))
    ordered = Solution.of(least_useful_first(problem, seeds))
    plan = Plan(limit=ROUGH_LIMIT, forts=problem.goal.needs_everyone)
    return searcher.sift(problem.matching(seeds), NO_VERTICES, ordered, plan)[0].tidy()


def hasty_prune(problem: NumberedProblem, seeds: Vertices, halt: Halt, budget: int) -> Vertices:
    """Two thirds of a rough prune's gain, in half of its time or less."""
    plan = Plan(limit=ROUGH_LIMIT // 5, budget=budget, terms=problem.matching(seeds).terms)
    kept = sift(*problem.arrays, NO_VERTICES, least_useful_first(problem, seeds), halt, plan).seeds
    return kept[kept != DROPPED]


def shared_prune(team: Team, seeds: Vertices) -> Vertices:
    """Each region is pruned with all the others in place, and what is then missing is put back greedily."""
    problem, seeds = team.problem, least_useful_first(team.problem, seeds)
    regions = [np.sort(region) for region in team.regions(seeds)]

    def task(searcher: Searcher, index: int) -> Vertices:
        # Small forts show only while a set has slack, so a later prune would miss them.
        block, plan = Solution.of(seeds[regions[index]]), Plan(limit=ROUGH_LIMIT, forts=True)
        return searcher.sift(problem, np.delete(seeds, regions[index]), block, plan)[0].tidy().seeds

    kept = np.concatenate(team.each(task))
    team.leader.charge(problem.cascade_work)
    return distinct(kept, problem.trace(np.concatenate([kept, seeds[::-1]]))[0])
