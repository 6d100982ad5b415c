"""The way off a plateau where seeds differ in cost: passes of swaps that may raise it, less and less."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import DROPPED, NO_VERTICES, Vertices, distinct
from ....kernels.cpu.search.prune import UNLIMITED, Plan
from ....kernels.cpu.search.swap import Swaps
from ....kernels.cpu.terms import FORBIDDEN
from ..passes.hubs import Hubs
from ..passes.pricing import likely_seeds, rounded
from ..scheduler import Prior
from ..solution import Solution
from ..team import Searcher
from .move import Move, Outset
from .scouting import Scout

HOTTEST, COLDEST = (0.3, 0.45), 0.04
"""In the mean cost of a seed."""
SWAPS = Swaps(tries=50, limit=UNLIMITED, greed=1.5, onward=0.75)
LEGS = 60
"""At least this often in a cycle, all threads go on from the cheapest set that any of them has."""
TEMPERED_SEEDS = 500
"""Tempering waits a step for every so many seeds, since it needs dozens of passes over all of them."""
GROWTH = 4
"""Each cycle is this many times as long as the one before."""
MOST_CASCADES = 20_000
"""Past this length, more cycles pay better than longer ones, and each thread has its own, from a fresh start."""
GUIDED = 0.7
"""The advice of the relaxation and of the hubs fades out over this share of a cycle, since some of it is wrong."""
DISCOUNT = 0.9
"""A likely seed is spared as if it cost less by up to this share."""


class Heat(NamedTuple):
    temperature: float
    chance: np.ndarray
    """That each vertex is added before a pass: high if it is cheap."""
    doubt: np.ndarray
    """The higher it is, the sooner a seed tends to be tested."""
    guidance: float
    """From 1 at the start of a cycle to 0."""

    @classmethod
    def of(cls, cost: np.ndarray, temperature: float, likely: np.ndarray, guidance: float) -> "Heat":
        chance = np.exp(-cost / temperature) * (cost < FORBIDDEN)
        return cls(temperature, chance, cost * (1 - DISCOUNT * guidance * likely), guidance)


class Tempering(Move):
    """One cycle from hot to cold. The last one ends just at a time limit."""

    def __init__(self, outset: Outset) -> None:
        super().__init__(outset)
        self.prior = Prior(outset.first.size / TEMPERED_SEEDS, 4.0)
        self.hubs = Hubs(self.team.problem)
        self.likely: np.ndarray | None = None
        self.seconds_left = outset.seconds_left
        self.length, self.last_seconds = 2 * self.team.step_work, 0.0

    @staticmethod
    def supports(problem: NumberedProblem) -> bool:
        return not problem.timed and problem.goal.needs_everyone and problem.has_costs

    def __call__(self, solution: Solution) -> Iterator[Solution]:
        team, problem, leader = self.team, self.team.problem, self.team.leader
        unit, hottest = problem.cost(solution.seeds) / solution.size or 1, leader.between(HOTTEST)
        start = solution
        if self.likely is None:
            self.likely = likely_seeds(leader, problem, solution.seeds)
            if self.likely.any():
                start = rounded(leader, problem, self.likely)
                yield (solution := team.best(start, solution))
        longest = MOST_CASCADES * problem.cascade_work
        apart, length = self.length >= longest, min(self.length, longest)
        began, seconds, chains = leader.work, self.seconds_left(), [start.seeds] * team.size
        if apart:
            scouts = [Scout(problem, leader) for _ in chains]
            chains = team.each(lambda searcher, index: scouts[index].advance(searcher))
        is_last = not apart and seconds < GROWTH * GROWTH * self.last_seconds

        def progress() -> float:
            by_clock = 1.05 * (1 - self.seconds_left() / seconds) if 0 < seconds < np.inf else 0.0
            return max(by_clock, (leader.work - began) / length / (GROWTH**2 if is_last else 1))

        while (done := progress()) < 1 and not team.halt[0]:
            temperature = unit * hottest * (COLDEST / hottest) ** done
            heat = Heat.of(problem.costs, temperature, self.likely, max(1 - done / GUIDED, 0))
            outcomes = self._leg(chains, heat, min(length // LEGS, team.step_work))
            chains = [outcome[0] for outcome in outcomes]
            chains = chains if apart else [min(chains, key=problem.cost)] * team.size
            yield (solution := team.best(*(Solution.of(outcome[1]) for outcome in outcomes), solution))
        self.length *= GROWTH
        self.last_seconds = seconds - self.seconds_left() if seconds < np.inf else 0.0

    def _leg(self, chains: list[Vertices], heat: Heat, budget: int) -> list[tuple[Vertices, Vertices]]:
        return self.team.each(
            lambda searcher, index: passes(searcher, self.team.problem, self.hubs, chains[index], heat, budget)
        )


def passes(
    searcher: Searcher, problem: NumberedProblem, hubs: Hubs, seeds: Vertices, heat: Heat, budget: int
) -> tuple[Vertices, Vertices]:
    """The last set and the cheapest. Vertices are added before each pass and tested last, so that others can go."""
    generator, end = searcher.generator, searcher.work + budget
    plan = Plan(SWAPS._replace(temperature=heat.temperature))
    met: list[Vertices] = []
    while not met or (searcher.work < end and not searcher.halt[0]):
        drawn = generator.random(problem.size) < heat.chance
        if generator.random() < heat.guidance:
            drawn[hubs.rivals(seeds, heat.temperature, generator)] = True
        drawn[seeds] = False
        parts = seeds, np.flatnonzero(drawn).astype(np.uint32)
        order = [part[np.argsort(-heat.doubt[part] * generator.random(len(part)))] for part in parts]
        moved, _ = searcher.sift(problem, NO_VERTICES, Solution.of(np.concatenate(order)), plan)
        met.append(seeds := distinct(moved.seeds[moved.seeds != DROPPED]))
        searcher.charge(problem.size)
    return seeds, min(met, key=problem.cost)
