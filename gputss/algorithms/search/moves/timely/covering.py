"""The only move for a limit of one round, where every vertex must activate and there are no weights.

kernels/cpu/timely/cover.py explains the search itself.
"""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....graph import arc_tails
from .....kernels.arrays import Counts, Mask, Vertices
from .....kernels.cpu.timely.cover import ROW, SEEDS, WEIGHT, WORK, new_cover, share_out, weigh_rows
from ....paper.reverse import prune
from ...solution import Solution
from ...team import Searcher
from ..move import Move, Outset


class Covering(Move):
    """Each thread has a *chain*: the set that its search has got to, which is mostly not a cover, and its weights.

    If the graph falls into regions with few arcs between them, each thread covers one. Otherwise they race.
    """

    exclusive = True

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.problem = problem = cast(TimedProblem, self.team.problem)
        # The kernel knows no required seeds, so what they give is taken off the thresholds.
        required = np.isin(arc_tails(problem.graph), problem.required)
        given = np.bincount(problem.graph.neighbours[required], minlength=problem.size)
        self.need = np.maximum(problem.unlimited.threshold - given, 0).astype(np.int32)
        self.weights = np.full((self.team.size, problem.size), self.team.parameters.cover.first_weight, np.int64)
        self.chains: list[Vertices] = []

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return problem.last_round == 1 and problem.goal.needs_everyone and not problem.weighted

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem = self.team, self.problem
        if not self.chains:
            solution = Solution.of(prune(problem, solution.seeds, team.halt))
            self.chains = [solution.seeds] * team.size
            yield solution
        region = self._regions(solution.size)
        yield Solution.of(self._race(solution.seeds) if region is None else self._in_regions(solution.seeds, region))

    def _regions(self, seeds: int) -> Counts | None:
        """Each vertex's region, or None if the threads should race."""
        team, size, graph = self.team, self.problem.size, self.problem.graph
        if team.size == 1 or seeds < team.parameters.cover.fewest_in_a_region * team.size:
            return None
        region = np.empty(size, np.int32)
        for index, members in enumerate(team.regions(np.arange(size, dtype=np.uint32))):
            region[members] = index
        crossing = np.count_nonzero(np.repeat(region, np.diff(graph.start)) != region[graph.neighbours])
        return region if crossing <= team.parameters.cover.largest_cut * len(graph.neighbours) else None

    def _in_regions(self, seeds: Vertices, region: Counts) -> Vertices:
        problem, seeded = self.problem, np.zeros(self.problem.size, np.bool_)
        seeded[seeds] = True

        def task(searcher: Searcher, index: int) -> Vertices:
            need, own = np.empty_like(self.need), seeds[region[seeds] == index]
            share_out(problem.sources, self.need, seeded, region, index, need)
            self.chains[index] = own
            found = self._search(searcher, index, problem.allowed & (region == index), need, problem.cost(own))
            return own if found is None else found

        seeds = np.concatenate(self.team.each(task))
        self.weights[:] = self.weights[region, np.arange(problem.size)]
        self.chains = [seeds] * self.team.size
        return seeds

    def _race(self, seeds: Vertices) -> Vertices:
        problem = self.problem
        found = self.team.each(
            lambda searcher, index: self._search(searcher, index, problem.allowed, self.need, problem.cost(seeds))
        )
        best = min([*(each for each in found if each is not None), seeds], key=problem.cost)
        if problem.cost(best) < problem.cost(seeds):
            self.chains = [best] * self.team.size
        return best

    def _search(self, searcher: Searcher, index: int, free: Mask, need: Counts, bar: int) -> Vertices | None:
        """One thread goes on from its chain. Returns a cover that costs at most `bar`, if it finds one."""
        problem = self.problem
        cover = new_cover(problem.graph, problem.sources, problem.costs, free, need, self.weights[index])
        found = weigh_rows(cover, self.chains[index], bar, self.team.step_work, searcher.stream(), searcher.halt)
        self.chains[index], self.weights[index] = cover.seeds[: cover.totals[SEEDS]].copy(), cover.rows[WEIGHT::ROW]
        searcher.charge(int(cover.totals[WORK]), 1)
        return np.flatnonzero(cover.best).astype(np.uint32) if found else None
