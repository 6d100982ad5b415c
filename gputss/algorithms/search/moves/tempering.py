"""The way off a plateau where seeds differ in cost: simulated annealing on the seed set.

A *cycle* goes from hot to cold. In each pass, some cheap vertices are added, and then every seed is dropped or swapped
if it can be. The hotter it is, the more vertices are added, and the more often a swap may raise the cost.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import DROPPED, NO_VERTICES, Vertices, distinct
from ....kernels.cpu.search.prune import Plan
from ....kernels.cpu.terms import FORBIDDEN
from ..passes.hubs import Hubs
from ..passes.pricing import likely_seeds, rounded
from ..passes.scout import Scout
from ..scheduler import Prior
from ..solution import Solution
from ..team import Searcher
from .move import Move, Outset

CLOCK_MARGIN = 1.05
"""A cycle that the clock paces ends this much early, so that its cold end is not cut off."""


class Heat(NamedTuple):
    temperature: float
    chance: np.ndarray
    """That each vertex is added before a pass: high if it is cheap."""
    doubt: np.ndarray
    """The higher it is, the sooner a seed tends to be tested, and so the likelier it is dropped."""
    advice: float
    """How far the edge prices and the hubs are heeded: from 1 at the start of a cycle to 0, as some of it is wrong."""


class Chain(NamedTuple):
    """Where one thread's passes have ended, and the cheapest set on the way."""

    last: Vertices
    cheapest: Vertices


class Tempering(Move):
    """A turn is one cycle, and each is longer than the one before."""

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.parameters = self.team.parameters.temper
        self.prior = Prior(first_turn=outset.first.size / self.parameters.seeds_for_a_step, hope=4.0)
        self.hubs = Hubs(self.team.problem)
        self.likely = np.empty(0)
        """For each vertex, how surely the edge prices make it a seed. It is worked out in the first turn."""
        self.seconds_left = outset.seconds_left
        self.cycle_work, self.last_cycle_seconds = 2 * self.team.step_work, 0.0

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and problem.goal.needs_everyone and problem.has_costs

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, leader, parameters = self.team, self.team.problem, self.team.leader, self.parameters
        mean_cost, hottest = problem.cost(solution.seeds) / solution.size or 1, leader.between(parameters.hottest)
        start = solution
        if not len(self.likely):
            self.likely = likely_seeds(leader, problem, solution.seeds)
            if self.likely.any():
                start = rounded(leader, problem, self.likely)
                solution = team.best(start, solution)
                yield solution
        longest = parameters.most_cascades * problem.cascade_work
        independent, work = self.cycle_work >= longest, min(self.cycle_work, longest)
        began, seconds, sets = leader.work, self.seconds_left(), [start.seeds] * team.size
        if independent:
            scouts, updates = [Scout(problem, leader, team.parameters) for _ in sets], team.parameters.scout.updates
            sets = team.each(lambda searcher, index: scouts[index].advance(searcher, updates))
        # If the cycle after this one could not finish in time, this one takes all the time that is left.
        is_last = not independent and seconds < parameters.growth**2 * self.last_cycle_seconds
        allowed_work = work * parameters.growth**2 if is_last else work

        def progress(meetings: int) -> float:
            by_clock = CLOCK_MARGIN * (1 - self.seconds_left() / seconds) if 0 < seconds < math.inf else 0.0
            by_work = min((leader.work - began) / allowed_work, meetings / parameters.fewest_temperatures)
            return max(by_clock, by_work)

        meetings = 0
        while (done := progress(meetings)) < 1 and not team.halt[0]:
            meetings += 1
            heat = self._heat(mean_cost * hottest * (parameters.coldest / hottest) ** done, done)
            chains = self._advance_all(sets, heat, min(work // parameters.meetings, team.step_work))
            sets = [chain.last for chain in chains]
            if not independent:
                sets = [min(sets, key=problem.cost)] * team.size
            solution = team.best(*(Solution.of(chain.cheapest) for chain in chains), solution)
            yield solution
        self.cycle_work *= parameters.growth
        self.last_cycle_seconds = seconds - self.seconds_left() if seconds < math.inf else 0.0

    def _heat(self, temperature: float, done: float) -> Heat:
        """`done` is the share of the cycle that has passed."""
        cost, advice = self.team.problem.costs, 1 - done
        chance = np.exp(-cost / temperature) * (cost < FORBIDDEN)
        return Heat(temperature, chance, cost * (1 - self.parameters.discount * advice * self.likely), advice)

    def _advance_all(self, sets: list[Vertices], heat: Heat, work: int) -> list[Chain]:
        return self.team.each(lambda searcher, index: self._advance(searcher, sets[index], heat, work))

    def _advance(self, searcher: Searcher, seeds: Vertices, heat: Heat, work: int) -> Chain:
        """Passes at one temperature. The added vertices are tested last, so that several can replace a dear seed."""
        problem, generator, end = self.team.problem, searcher.generator, searcher.work + work
        plan = Plan(self.parameters.swaps._replace(temperature=heat.temperature))
        visited: list[Vertices] = []
        while not visited or (searcher.work < end and not searcher.halt[0]):
            added = generator.random(problem.size) < heat.chance
            if generator.random() < heat.advice:
                added[self.hubs.rivals(seeds, heat.temperature, generator)] = True
            added[seeds] = False
            parts = seeds, np.flatnonzero(added).astype(np.uint32)
            order = [part[np.argsort(-heat.doubt[part] * generator.random(len(part)))] for part in parts]
            moved, _ = searcher.sift(problem, NO_VERTICES, Solution.of(np.concatenate(order)), plan)
            seeds = distinct(moved.seeds[moved.seeds != DROPPED])
            visited.append(seeds)
            searcher.charge(problem.size)
        return Chain(seeds, min(visited, key=problem.cost))
