"""The way off a plateau: each thread anneals the activation order of one region, with all other seeds in place."""

from collections.abc import Iterator

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ....kernels.cpu.search.anneal import Cooling, anneal
from ..scheduler import Prior
from ..solution import Solution, joined
from ..team import Searcher
from .move import Move


class Annealing(Move):
    prior = Prior(first_turn=35, hope=1.25)

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and problem.goal.needs_everyone and not problem.has_costs

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, parameters = self.team, self.team.problem, self.team.parameters.anneal
        # Slow cooling pays, so it gets slower as the run goes on.
        work = max(team.step_work, min(team.leader.work // 4, team.parameters.steps.work[1]))
        regions = team.regions(solution.seeds)

        def task(searcher: Searcher, index: int) -> tuple[Vertices, Vertices]:
            """The seeds of one region, before and after."""
            count = 1 + int(solution.size * work / (searcher.between(parameters.cascades) * problem.cascade_work))
            # A thread starts at its own region, and may need more seeds than that has.
            old, others = np.split(solution.seeds[np.concatenate(regions[index:] + regions[:index])], [count])
            rest, original = problem.after(others)
            seeds, trail = rest.trace(np.flatnonzero(np.isin(original, old)).astype(np.uint32))
            if len(seeds):
                cooling = Cooling(parameters.hottest, parameters.coldest, parameters.shuffling, work, searcher.stream())
                seeds = anneal(*rest.arrays, seeds, trail, cooling, searcher.halt)
            searcher.charge(work)
            return old, original[seeds]

        # Each thread counted on the others' old seeds, so their changes are checked one by one, the best first.
        for old, new in sorted(team.each(task), key=lambda change: len(change[1]) - len(change[0])):
            gone = np.isin(solution.seeds, np.setdiff1d(old, new, assume_unique=True))
            mixed = joined(solution.take(~gone), Solution.of(new)).tidy()
            if mixed.size <= solution.size:
                team.leader.charge(problem.cascade_work)
                solution = mixed if problem.accepts(mixed.seeds) else solution
        yield solution
