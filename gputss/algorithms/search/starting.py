"""The first sets: greedy and peeled ones, roughly pruned."""

import numpy as np

from ...instance import NO_VERTICES, Instance
from ...kernels.arrays import Vertices
from ...kernels.cpu.prune import Plan
from ...reduction import Core
from ...run import Run
from ..peeling import peeled
from .solution import Solution
from .team import Lane, Team

ROUGH_LIMIT = 500
"""The work that a rough prune allows for a seed."""


def rough_prune(lane: Lane, instance: Instance, seeds: Vertices) -> Solution:
    """reverseMDG with large avalanches cut short. What is left is in ascending order of degree."""
    ordered = Solution.of(seeds[np.lexsort((seeds, instance.degree[seeds]))])
    return lane.sift(instance, NO_VERTICES, ordered, Plan(limit=ROUGH_LIMIT, forts=True))[0].tidy()


def first_sets(run: Run, core: Core, team: Team, greedy_size: int) -> list[Solution]:
    """Each is offered as soon as it is ready. `greedy_size` is that of MDG's set of the whole instance."""
    instance = core.instance

    def pruned(lane: Lane, seeds: Vertices) -> Solution:
        solution = rough_prune(lane, instance, instance.complete(core.project(seeds)))
        run.offer(core.lift(solution.seeds))
        return solution

    def task(lane: Lane, index: int) -> list[Solution]:
        if index == 0:
            return [pruned(lane, seeds) for seeds in (run.initial, NO_VERTICES) if seeds is not None]
        # Peeling suits sparse and regular graphs. Where TSS loses to MDG, it is not worth a prune, nor MTS a try.
        found = []
        for park in (False, True):
            if run.halted or len(seeds := peeled(run.instance, park, run.halt)) >= greedy_size:
                break
            run.offer(seeds)
            found.append(pruned(lane, seeds))
        return found

    return [solution for found in team.each(task, 2) for solution in found]
