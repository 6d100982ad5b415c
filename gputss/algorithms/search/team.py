"""The threads of a search, each with its own random numbers, and the count of their work."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.workers import Workers
from ...goals import Standing
from ...kernels.arrays import NO_VERTICES, Halt, Vertices
from ...kernels.cpu.search.forts import FortList
from ...kernels.cpu.search.prune import PRUNE, UNKNOWN, Plan, sift
from .excerpt import sift_excerpt
from .forts import Forts
from .solution import Solution

Outcome = TypeVar("Outcome")

CALL_WORK = 20_000
"""What one call from Python costs, in the kernels' unit of work."""
STEP_CASCADES = 200
STEP_WORK = (3_000_000, 250_000_000)
"""A thread's work in one step is STEP_CASCADES cascades, within these limits: from 10 ms to about a second."""
FEWEST_CASCADES = 8
"""On a huge graph a step is longer, since each begins with a cascade that moves nothing."""


class Searcher:
    """One thread's means. Work is counted and never timed, so that a run repeats exactly."""

    def __init__(self, generator: np.random.Generator, halt: Halt) -> None:
        self.generator, self.halt = generator, halt
        self.work = 0
        self.decisions = 0
        self.forts: list[FortList] = []
        """Found since the team last collected them."""

    def stream(self) -> np.uint64:
        return self.generator.integers(0, 1 << 64, dtype=np.uint64)

    def between(self, limits: tuple[float, float]) -> float:
        """A number whose order of magnitude is uniform."""
        return float(np.exp(self.generator.uniform(*np.log(limits))))

    def charge(self, work: int, decisions: int = 0) -> None:
        self.work += work + CALL_WORK
        self.decisions += decisions

    def sift(
        self,
        problem: NumberedProblem,
        fixed: Vertices,
        block: Solution,
        plan: Plan = PRUNE,
        hints: Vertices = NO_VERTICES,
        excerpt: bool = False,
    ) -> tuple[Solution, int]:
        """The block after a pass, with DROPPED in place of dropped seeds, and how many had their turn."""
        plan = plan._replace(stream=self.stream(), terms=problem.terms)
        kernel = partial(sift_excerpt, problem) if excerpt else partial(sift, *problem.arrays)
        seeds, damage, forts, decided, work = kernel(np.sort(fixed), block.seeds, self.halt, plan, hints)
        self.charge(work, decided)
        if plan.forts:
            self.forts.append(forts)
        return Solution(seeds, np.where(damage == UNKNOWN, block.damage, damage)), decided


class Team:
    def __init__(self, problem: NumberedProblem, workers: Workers, seed: int, halt: Halt) -> None:
        self.problem, self.workers, self.halt, self.size = problem, workers, halt, workers.count
        self.leader, *self._searchers = (
            Searcher(child, halt) for child in np.random.default_rng(seed).spawn(self.size + 1)
        )
        self.forts, cascade = Forts(problem.size), problem.cascade_work
        self.least_work = FEWEST_CASCADES * cascade
        self.step_work = max(int(np.clip(STEP_CASCADES * cascade, *STEP_WORK)), self.least_work)

    def each(self, task: Callable[[Searcher, int], Outcome], count: int | None = None) -> list[Outcome]:
        """Do numbered tasks, by default one for each thread. The leader is charged for the time that passes."""
        count = self.size if count is None else count
        self._searchers += [
            Searcher(child, self.halt) for child in self.leader.generator.spawn(max(count - len(self._searchers), 0))
        ]
        searchers = self._searchers[:count]
        outcomes = self.workers.map(lambda index: task(searchers[index], index), range(count))
        works = [searcher.work for searcher in searchers]
        self.leader.charge(max(*works, sum(works) // self.size), sum(searcher.decisions for searcher in searchers))
        for searcher in searchers:
            searcher.work = searcher.decisions = 0
            while searcher.forts:
                self.forts.remember(searcher.forts.pop(0))
        return outcomes

    def standing(self, solution: Solution) -> Standing:
        def reward() -> int:
            self.leader.work += self.problem.cascade_work
            return self.problem.reward(solution.seeds)

        return self.problem.goal.standing(self.problem.cost(solution.seeds), reward)

    def best(self, *solutions: Solution) -> Solution:
        """The first of the best."""
        return min(solutions, key=self.standing)

    def loss(self, solution: Solution) -> int:
        return self.problem.goal.loss(self.standing(solution))

    def regions(self, seeds: Vertices, count: int | None = None) -> list[np.ndarray]:
        """For each thread, the positions of the seeds in one region of the graph. The borders move every time."""
        generator, count = self.leader.generator, count or self.size
        by_place = np.roll(np.argsort(seeds), generator.integers(len(seeds) + 1) if count > 1 else 0)
        parts = np.array_split(by_place, count)
        return [parts[index] for index in generator.permutation(count)]
