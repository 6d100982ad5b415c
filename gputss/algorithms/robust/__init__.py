"""`auto` and `exact` under uncertainty. docs/uncertainty.md explains them."""

from ...engine.run import Run
from ...kernels.arrays import Vertices
from .. import search
from .controller import RobustSearch
from .proof import find_exact
from .sampling import is_linear_threshold, sample
from .worst_trial import search_the_worst_trial

__all__ = ["find", "find_exact"]


def find(run: Run, options: search.Options) -> Vertices:
    problem = run.problem
    robust = RobustSearch(run, options)
    robust.start()
    if run.halted:
        return run.best
    if not problem.goal.has_budget and problem.goal.need >= problem.total_reward:
        search_the_worst_trial(run, options.parameters)
    elif is_linear_threshold(problem):
        sample(run)
        robust.race(run.best)
    else:
        robust.search()
    return run.best
