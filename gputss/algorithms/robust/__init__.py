"""`auto` under uncertainty. docs/uncertainty.md explains it."""

from dataclasses import replace

import numpy as np

from ...engine.inner import InnerRun
from ...engine.run import Run
from ...kernels.arrays import Vertices
from ...kernels.chance import CERTAIN, CERTAIN_ODDS, MOST
from ...kernels.cpu.terms import FORBIDDEN
from .. import search
from .controller import RobustSearch
from .sampling import is_linear_threshold, sample


def find(run: Run, options: search.Options) -> Vertices:
    problem = run.problem
    if not problem.goal.has_budget:
        run.offer(run.problem.candidates)
    if problem.goal.has_budget or problem.goal.need < problem.total_reward:
        rebuilding = RobustSearch(run)
        if is_linear_threshold(problem):
            sample(run)
        else:
            rebuilding.search()
    else:
        _find_for_the_worst_trial(run, options)
    return run.best


def _find_for_the_worst_trial(run: Run, options: search.Options) -> None:
    """A mean coverage of 1 leaves nothing to chance: every threshold is at its highest, and all who may decline do."""
    problem, (odds, noise) = run.problem, run.problem.chance
    sure = odds == CERTAIN_ODDS if len(odds) else np.ones(problem.size, np.bool_)
    threshold = (noise[:, MOST] if len(noise) else problem.threshold).astype(problem.threshold.dtype)
    required = problem.required[sure[problem.required]]
    if not problem.timed:
        threshold[required] = 0
    costs = np.where(sure, problem.costs_of(np.arange(problem.size, dtype=np.uint32)), FORBIDDEN)
    worst = replace(problem, threshold=threshold, costs=costs, chance=CERTAIN, required=required)
    if worst.accepts(run.problem.candidates[sure[run.problem.candidates]]):
        inner = InnerRun(run, worst, run.offer)
        certain = search.begin(inner, options.parameters)
        inner.stepping = True
        while certain is not None and not inner.halted and run.keep_going():
            certain.step()
