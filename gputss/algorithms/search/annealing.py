"""The way off a plateau: each thread anneals the seeds of one region, with all the others in place."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Vertices
from ...kernels.cpu.anneal import Cooling, anneal
from .solution import Solution, joined
from .team import STEP_WORK, Lane, Team

TEMPERATURES = (0.25, 0.12)
SWEEPS = (300, 10_000)
"""The cascades' worth of work that a region gets is drawn between these. The more, the smaller the region."""

Cooler = Callable[[Lane, NumberedProblem, Vertices, int], Vertices]
"""From a target set and a budget of work to a set that is no dearer."""


def cooling_budget(team: Team) -> int:
    """Slow cooling pays, so it gets slower as the run goes on."""
    return max(team.step_work, min(team.leader.work // 4, STEP_WORK[1]))


def anneal_step(team: Team, solution: Solution) -> Iterator[Solution]:
    leader, cascades = team.leader, cooling_budget(team) / team.problem.cascade_work
    offset = leader.generator.random()
    regions = [(offset + index / team.size, cascades / leader.between(SWEEPS)) for index in range(team.size)]
    yield cool_regions(team, solution, regions, _anneal_order)


def _anneal_order(lane: Lane, problem: NumberedProblem, seeds: Vertices, budget: int) -> Vertices:
    lane.charge(budget)
    return anneal(*problem.arrays, *problem.trace(seeds), Cooling(*TEMPERATURES, budget, lane.stream()), lane.halt)


def cool_regions(team: Team, solution: Solution, regions: Sequence[tuple[float, float]], cool: Cooler) -> Solution:
    """A region is where it begins and how long it is, as shares of the seeds in their order of place."""
    problem, by_place, budget = team.problem, np.sort(solution.seeds), cooling_budget(team)

    def task(lane: Lane, index: int) -> tuple[Vertices, Vertices]:
        first, count = (int(share * solution.size) for share in regions[index])
        old, others = np.split(np.roll(by_place, -first), [1 + count])
        rest, original = problem.after(others)
        seeds = np.flatnonzero(np.isin(original, old)).astype(np.uint32)
        return old, original[cool(lane, rest, seeds, budget) if len(seeds) else seeds]

    for old, new in sorted(team.each(task), key=lambda outcome: problem.cost(outcome[1]) - problem.cost(outcome[0])):
        mixed = joined(solution.take(~np.isin(solution.seeds, np.setdiff1d(old, new))), Solution.of(new)).tidy()
        if problem.cost(mixed.seeds) <= problem.cost(solution.seeds):
            team.leader.charge(problem.cascade_work)
            solution = mixed if problem.accepts(mixed.seeds) else solution
    return solution
