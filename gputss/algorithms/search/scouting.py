"""Finding where the cascade should begin.

Where the seeds serve one large cascade, they do best packed into one part of the graph, and swaps cannot carry them
from one such part to another. A scout ranks the vertices, takes the greedy set of that ranking, and then shifts
the ranking toward the vertices with most leverage on that set's cascade, over and over.
"""

import numpy as np

from ...instance import Instance
from ...kernels.arrays import Counts, Vertices
from ...kernels.cpu.leverage import leverage
from ...kernels.cpu.population import rank
from .solution import Solution, joined, recombined
from .swapping import Swapping
from .team import Lane, Team

ROUNDS = 40
LEARNING_RATE = 0.08
ROUND_CASCADES = 5
FAVOURED_SHARES = (0.03, 0.5)
FAVOUR = 3.0
FIRST_SCOUTS = 2
NEAR_MISS = 1.01
"""A scout's set is polished only if it is at most this many times the size of the best scout's."""


class Scouting:
    """Sends out a scout on each thread, and polishes the best one's set for as long as it is catching up."""

    def __init__(self, team: Team, component: Counts) -> None:
        self.team, self.component = team, component
        self.record: int | None = None

    def __call__(self, solution: Solution) -> Solution:
        team, first = self.team, self.record is None
        local = solution.take(solution.local)
        rest, original = team.instance.after(local.seeds)
        if not rest.size:
            return solution
        count = -(-FIRST_SCOUTS // team.size) * team.size if first else team.size
        sets = team.each(lambda lane, index: scout(lane, rest, favour_a_region=index > 0 or not first), count)
        rival = joined(Solution.of(original[min(sets, key=len)]), local)
        self.record = min(rival.size, self.record or rival.size)
        if rival.size > NEAR_MISS * self.record + 1:
            return solution
        return recombined([self._polished(rival, solution.size), solution], self.component)

    def _polished(self, rival: Solution, goal: int) -> Solution:
        polish, sizes = Swapping(self.team), [rival.size]
        while rival.size >= goal and not self.team.halt[0]:
            rival = polish(rival)
            sizes.append(rival.size)
            # Each doubling of the effort gains less than the one before.
            if len(sizes) > 4 and rival.size - 2 * (sizes[len(sizes) // 2] - rival.size) >= goal:
                break
        return rival


def scout(lane: Lane, instance: Instance, favour_a_region: bool) -> Vertices:
    """The smallest set met, with the seeds that matter least first."""
    score = instance.degree + np.float32(0.01)
    if favour_a_region:
        generator = lane.generator
        width = instance.size * lane.between(FAVOURED_SHARES)
        score[(np.arange(instance.size) + generator.integers(instance.size)) % instance.size < width] *= FAVOUR
    best = seeds = instance.decode(rank(score))
    for _ in range(ROUNDS):
        if lane.halt[0]:
            break
        value = leverage(*instance.arrays, seeds)
        scale = score[seeds].sum() / (value[seeds].sum() + 1e-9)
        score = ((1 - LEARNING_RATE) * score + LEARNING_RATE * scale * value).astype(np.float32)
        seeds = instance.decode(rank(score))
        best = min(best, seeds, key=len)
        lane.charge(ROUND_CASCADES * instance.cascade_work, 1)
    return best[::-1]
