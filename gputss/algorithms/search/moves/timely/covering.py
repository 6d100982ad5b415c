"""The only move for one round, where every vertex must activate and there are no weights."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from .....engine.numbered import NumberedProblem
from .....engine.timed import TimedProblem
from .....graph import arc_tails
from .....kernels.arrays import Counts, Mask, Vertices
from .....kernels.cpu.timely.cover import ROW, SEEDS, WEIGHT, WORK, new_cover, share_out, weigh_rows
from ....paper.reverse import prune
from ...scheduler import Prior
from ...solution import Solution
from ...team import Searcher
from ..move import Move, Outset

FIRST_WEIGHT = 100
"""Weights rise by 1 at a time, so the higher they start, the calmer the search."""
FEWEST_IN_A_REGION = 1_000
LARGEST_CUT = 0.03
"""With fewer seeds for each thread, or a larger share of the arcs between regions, threads race on the whole set."""


class Covering(Move):
    prior = Prior(first_turn=0, hope=1.0)

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.problem = problem = cast(TimedProblem, self.team.problem)
        # Required seeds are taken out of the problem.
        required = np.isin(arc_tails(problem.graph), problem.required)
        given = np.bincount(problem.graph.neighbours[required], minlength=problem.size)
        self.need = np.maximum(problem.unlimited.threshold - given, 0).astype(np.int32)
        self.weights = np.full((self.team.size, problem.size), FIRST_WEIGHT, np.int64)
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
        """Each vertex's, with borders that move every time. None if threads should race."""
        team, size, graph = self.team, self.problem.size, self.problem.graph
        if team.size == 1 or seeds < FEWEST_IN_A_REGION * team.size:
            return None
        region = np.roll(np.arange(size) * team.size // size, team.leader.generator.integers(size)).astype(np.int32)
        crossing = np.count_nonzero(np.repeat(region, np.diff(graph.start)) != region[graph.neighbours])
        return region if crossing <= LARGEST_CUT * len(graph.neighbours) else None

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
        """One thread goes on from its chain. Returns a cover of that cost or less, if it meets one."""
        problem = self.problem
        cover = new_cover(problem.graph, problem.sources, problem.costs, free, need, self.weights[index])
        found = weigh_rows(cover, self.chains[index], bar, self.team.step_work, searcher.stream(), searcher.halt)
        self.chains[index], self.weights[index] = cover.seeds[: cover.totals[SEEDS]].copy(), cover.rows[WEIGHT::ROW]
        searcher.charge(int(cover.totals[WORK]), 1)
        return np.flatnonzero(cover.best).astype(np.uint32) if found else None
