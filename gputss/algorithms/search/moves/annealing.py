"""The way off a plateau: each thread anneals the seeds of one region, with all the others in place."""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ....kernels.cpu.search.anneal import Cooling, anneal
from ..scheduler import Prior
from ..solution import Solution, joined
from ..team import STEP_WORK, Searcher
from .move import Move, Outset

TEMPERATURES = (0.25, 0.12)
SWEEPS = (300, 10_000)
"""The cascades' worth of work that a region gets is drawn between these. The more, the smaller the region."""


class Annealing(Move):
    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.prior = Prior(40, 1.0) if outset.mostly_ignition else Prior(30, 1.5)

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and problem.goal.needs_everyone and not problem.has_costs

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, by_place = self.team, self.team.problem, np.sort(solution.seeds)
        # Slow cooling pays, so it gets slower as the run goes on.
        budget = max(team.step_work, min(team.leader.work // 4, STEP_WORK[1]))
        offset = team.leader.generator.integers(solution.size)

        def task(searcher: Searcher, index: int) -> tuple[Vertices, Vertices]:
            count = 1 + int(solution.size * budget / (searcher.between(SWEEPS) * problem.cascade_work))
            old, others = np.split(np.roll(by_place, offset + index * solution.size // team.size), [count])
            rest, original = problem.after(others)
            seeds, trail = rest.trace(np.flatnonzero(np.isin(original, old)).astype(np.uint32))
            if len(seeds):
                seeds = anneal(
                    *rest.arrays, seeds, trail, Cooling(*TEMPERATURES, budget, searcher.stream()), searcher.halt
                )
            searcher.charge(budget)
            return old, original[seeds]

        for old, new in sorted(team.each(task), key=lambda outcome: len(outcome[1]) - len(outcome[0])):
            mixed = joined(
                solution.take(~np.isin(solution.seeds, np.setdiff1d(old, new, assume_unique=True))), Solution.of(new)
            ).tidy()
            if mixed.size <= solution.size:
                team.leader.charge(problem.cascade_work)
                solution = mixed if problem.accepts(mixed.seeds) else solution
        yield solution
