"""Sets that leave nothing to chance: they bring all the reward with every threshold at its highest, and with every
seed declining that can. That is a problem without uncertainty, so the ordinary search solves it."""

from dataclasses import replace

import numpy as np

from ...engine.inner import InnerRun
from ...engine.run import Run
from ...goals import Coverage
from ...kernels.arrays import Vertices
from ...kernels.chance import CERTAIN, CERTAIN_ODDS
from ...kernels.cpu.terms import FORBIDDEN
from .. import search
from ..search.parameters import Parameters


def search_the_worst_trial(run: Run, parameters: Parameters) -> bool:
    """Search until the run ends. Returns False at once if there is no such set, or the first one is over the budget."""
    problem, odds = run.problem, run.problem.chance.odds
    sure = odds == CERTAIN_ODDS if len(odds) else np.ones(problem.size, np.bool_)
    threshold = problem.chance.most(problem.threshold).copy()
    required = problem.required[sure[problem.required]]
    if not problem.timed:
        threshold[required] = 0
    costs = np.where(sure, problem.costs_of(np.arange(problem.size, dtype=np.uint32)), FORBIDDEN)
    goal = Coverage(need=problem.total_reward)
    worst = replace(problem, threshold=threshold, costs=costs, chance=CERTAIN, required=required, goal=goal)
    if not worst.accepts(problem.candidates[sure[problem.candidates]]):
        return False

    def offer_if_affordable(seeds: Vertices) -> None:
        if problem.cost(seeds) <= problem.goal.budget:
            run.offer(seeds)

    inner = InnerRun(run, worst, offer_if_affordable)
    certain = search.begin(inner, parameters)
    inner.stepping = True
    if inner.incumbent.standing.cost > problem.goal.budget:
        return False
    while certain is not None and not inner.halted and run.keep_going():
        certain.step()
    return True
