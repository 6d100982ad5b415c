"""Cheap moves on all seeds, which count on less help than there is.

Each thread takes one region, and counts on most of the seeds outside it. Its moves leave so much slack that they
hardly ever depend on just what another thread has moved; the few that do are taken back.
"""

import numpy as np

from ....kernels.arrays import DROPPED
from ....kernels.cpu.search.drift import Drift, drift
from ....kernels.cpu.search.swap import Swaps
from ..solution import Solution
from ..team import Searcher, Team

SHARES = (0.1, 0.35)
SWAPS = Swaps(tries=8, limit=2_000, greed=2.0, onward=0.5)
DISTRUST = 0.15
"""The share of the later regions' seeds that a thread does not count on."""


def drift_step(team: Team, solution: Solution, budget: int) -> Solution:
    regions = team.regions(solution.seeds)

    def task(searcher: Searcher, index: int) -> Solution:
        block, later = solution.take(regions[index]), np.concatenate([regions[0][:0], *regions[index + 1 :]])
        trusted = np.concatenate([*regions[:index], later[searcher.generator.random(len(later)) >= DISTRUST]])
        plan = Drift(SHARES, SWAPS, searcher.stream(), budget)
        seeds, turns, work = drift(
            *team.problem.arrays,
            np.sort(solution.seeds[trusted]),
            block.seeds,
            searcher.halt,
            plan,
            team.problem.costs,
        )
        searcher.charge(work, turns)
        return Solution(seeds, block.damage)

    new = solution.updated(regions, team.each(task))
    # Once all the old seeds activate, everything does.
    while team.size > 1:
        team.leader.charge(team.problem.cascade_work)
        stranded = team.problem.residual(np.sort(new.seeds[new.seeds != DROPPED]))[solution.seeds] > 0
        if not stranded.any():
            break
        new.seeds[stranded] = solution.seeds[stranded]
    return new.tidy()
