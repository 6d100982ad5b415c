"""Bringing a set to its budget."""

import numpy as np

from ..solution import Solution, joined
from ..team import Team
from .growing import grow


def fitted(team: Team, solution: Solution) -> Solution:
    """Give up the seeds of least damage for their cost until the budget is kept, and spend what is left of it.

    Without a budget, the set stays as it is.
    """
    problem = team.problem
    if not problem.goal.has_budget:
        return solution
    kept = solution.take(np.isin(solution.seeds, problem.best_within_budget(*solution)))
    added = grow(team.leader, problem, kept.seeds, problem.goal.budget - problem.cost(kept.seeds))
    return joined(kept, Solution.of(added))
