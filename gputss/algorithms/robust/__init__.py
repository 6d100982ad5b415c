"""`auto` and `exact` under uncertainty. docs/uncertainty.md explains them."""

from ...engine.run import Run
from ...kernels.arrays import Vertices
from ...kernels.chance import NO_ARCS
from .. import search
from .controller import RobustSearch
from .parts import share_among, small_parts
from .proof import find_exact
from .sampling import sample
from .shortlist import has_few_seeds, has_time_for_a_pass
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
    elif problem.chance.live_arcs == NO_ARCS:
        _without_samples(robust, run)
    elif sample(run):
        robust.race(run.best)
    else:
        robust.search()
    return run.best


def _without_samples(robust: RobustSearch, run: Run) -> None:
    if parts := small_parts(run):
        share_among(run, parts)
    if has_few_seeds(run) and has_time_for_a_pass(run) and run.keep_going():
        robust.race_few_seeds()
    else:
        robust.search()
