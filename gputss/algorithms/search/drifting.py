"""Cheap moves on all seeds, which count on less help than there is.

Each thread takes one region and counts only on the regions before its own. Whatever it does, those regions' seeds
and its new ones activate its old ones, so by induction the threads cannot clash.
"""

import numpy as np

from ...instance import NO_VERTICES
from ...kernels.cpu.drift import Drift, drift
from ...kernels.cpu.swap import Swaps
from .solution import Solution
from .team import Lane, Team

SHARES = (0.05, 0.3)
"""The share of the seeds that move in a round is drawn between these."""
ORDER_NOISE = 2.0
SWAPS = Swaps(tries=6, limit=600, greed=0.5, onward=0.5, by_pressure=False)


def drift_step(team: Team, solution: Solution) -> Solution:
    regions = team.regions(solution.seeds)

    def task(lane: Lane, index: int) -> Solution:
        earlier = np.concatenate([NO_VERTICES, *(solution.seeds[region] for region in regions[:index])])
        block = solution.take(regions[index])
        plan = Drift(lane.between(SHARES), ORDER_NOISE, SWAPS, lane.stream(), team.step_work)
        seeds, turns, work = drift(*team.instance.arrays, np.sort(earlier), block.seeds, lane.halt, plan)
        lane.charge(work, turns)
        return Solution(seeds, block.damage)

    return solution.updated(regions, team.each(task)).tidy()
