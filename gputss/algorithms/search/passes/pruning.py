"""Prunes that are quicker than reverseMDG, as they give up on costly tests and so keep some seeds that could go."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....engine.timed import TimedProblem
from ....kernels.arrays import DROPPED, NO_VERTICES, Halt, Vertices, distinct
from ....kernels.cpu.search.prune import Plan, sift
from ...paper.reverse import least_useful_first, prune
from ..parameters import Parameters, Start
from ..solution import Solution
from ..team import Searcher, Team


def _rough_plan(parameters: Parameters) -> Plan:
    # Small forts show only while a set has slack, so a later prune would miss them.
    return Plan(seed_work=parameters.start.rough_work, largest_fort=parameters.screening.largest_fort)


def rough_prune(searcher: Searcher, problem: NumberedProblem, seeds: Vertices) -> Solution:
    """reverseMDG with large avalanches cut short. What is left is in ascending order of degree for its cost."""
    if isinstance(problem, TimedProblem):
        return Solution.of(prune(problem, seeds, searcher.halt))
    ordered = Solution.of(least_useful_first(problem, seeds))
    kept, _ = searcher.sift(problem.for_pruning(seeds), NO_VERTICES, ordered, _rough_plan(searcher.parameters))
    return kept.tidy()


def hasty_prune(problem: NumberedProblem, seeds: Vertices, halt: Halt, start: Start) -> Vertices:
    """For a large graph's first set: about two thirds of a rough prune's gain, in half of its time or less."""
    plan = Plan(
        seed_work=start.rough_work // 5, work_limit=4 * start.quick_work, terms=problem.for_pruning(seeds).terms
    )
    kept = sift(*problem.arrays, NO_VERTICES, least_useful_first(problem, seeds), halt, plan).seeds
    return kept[kept != DROPPED]


def shared_prune(team: Team, seeds: Vertices) -> Vertices:
    """A rough prune on all threads, for a set that must activate everyone.

    Each thread prunes one region with all the others in place. Together they drop too much, so some are put back.
    """
    problem, seeds = team.problem, least_useful_first(team.problem, seeds)
    regions = [np.sort(region) for region in team.regions(seeds)]

    def task(searcher: Searcher, index: int) -> Vertices:
        others, block = np.delete(seeds, regions[index]), Solution.of(seeds[regions[index]])
        kept, _ = searcher.sift(problem, others, block, _rough_plan(team.parameters))
        return kept.tidy().seeds

    kept = np.concatenate(team.each(task))
    team.leader.charge(problem.cascade_work)
    needed, _ = problem.trace(np.concatenate([kept, seeds[::-1]]))
    return distinct(kept, needed)
