"""A quick prune."""

from ....engine.numbered import NumberedProblem
from ....engine.timed import TimedProblem
from ....kernels.arrays import NO_VERTICES, Vertices
from ....kernels.cpu.search.prune import Plan
from ...paper.reverse import least_useful_first, prune
from ..solution import Solution
from ..team import Lane

ROUGH_LIMIT = 500
"""The work that a rough prune allows for a seed."""


def rough_prune(lane: Lane, problem: NumberedProblem, seeds: Vertices) -> Solution:
    """reverseMDG with large avalanches cut short. What is left is in ascending order of degree."""
    if isinstance(problem, TimedProblem):
        return Solution.of(prune(problem, seeds, lane.halt))
    ordered = Solution.of(least_useful_first(problem, seeds))
    plan = Plan(limit=ROUGH_LIMIT, forts=problem.goal.needs_everyone)
    return lane.sift(problem.matching(seeds), NO_VERTICES, ordered, plan)[0].tidy()
