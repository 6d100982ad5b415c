"""One step of drifting on all threads. kernels/cpu/search/drift.py explains the move itself.

Each thread drifts the seeds of one region, and counts on most of the seeds outside it. Its swaps leave so much slack
that they hardly ever depend on a seed that another thread has moved. One cascade finds those that do.
"""

import numpy as np

from ....kernels.arrays import DROPPED
from ....kernels.cpu.search.drift import Drift, drift
from ..solution import Solution
from ..team import Searcher, Team


def drift_step(team: Team, solution: Solution, work: int) -> Solution:
    problem, parameters, regions = team.problem, team.parameters.drift, team.regions(solution.seeds)

    def task(searcher: Searcher, index: int) -> Solution:
        block = solution.take(regions[index])
        later = np.concatenate([np.empty(0, np.intp), *regions[index + 1 :]])
        trusted = np.concatenate(
            [*regions[:index], later[searcher.generator.random(len(later)) >= parameters.distrust]]
        )
        plan = Drift(parameters.shares, parameters.swaps, searcher.stream(), work)
        fixed = np.sort(solution.seeds[trusted])
        seeds, moves, spent = drift(*problem.arrays, fixed, block.seeds, searcher.halt, plan, problem.costs)
        searcher.charge(spent, moves)
        return Solution(seeds, block.damage)

    new = solution.updated(regions, team.each(task))
    # The new set does all that the old one did once it activates every old seed. Those that it does not are put back.
    while team.size > 1:
        team.leader.charge(problem.cascade_work)
        stranded = problem.residual(np.sort(new.seeds[new.seeds != DROPPED]))[solution.seeds] > 0
        if not stranded.any():
            break
        new.seeds[stranded] = solution.seeds[stranded]
    return new.tidy()
