"""The threads of a search, each with its own random numbers, and the count of their work."""

from collections.abc import Callable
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
from .parameters import DEFAULT, Parameters
from .solution import Solution

Outcome = TypeVar("Outcome")

CALL_WORK = 20_000
"""What one call from Python costs, in arcs."""


class Searcher:
    """What one task on one thread works with: its own random numbers, and its own count of work."""

    def __init__(self, generator: np.random.Generator, halt: Halt, parameters: Parameters = DEFAULT) -> None:
        self.generator, self.halt, self.parameters = generator, halt, parameters
        self.work = 0
        self.decisions = 0
        """Seeds put to the test, which a result reports as its evaluations."""
        self.forts: list[FortList] = []
        """Found since the team last collected them."""

    def stream(self) -> np.uint64:
        """A seed for a kernel's random numbers."""
        return self.generator.integers(0, 1 << 64, dtype=np.uint64)

    def between(self, limits: tuple[float, float]) -> float:
        """A random number whose logarithm is uniform."""
        return float(np.exp(self.generator.uniform(*np.log(limits))))

    def charge(self, work: int, decisions: int = 0) -> None:
        """Count the work of one call."""
        self.work += work + CALL_WORK
        self.decisions += decisions

    def charge_call(self) -> None:
        """Count a call that did no work of its own, so that the clock always moves."""
        self.charge(0)

    def sift(
        self,
        problem: NumberedProblem,
        fixed: Vertices,
        block: Solution,
        plan: Plan = PRUNE,
        hints: Vertices = NO_VERTICES,
        on_excerpt: bool = False,
    ) -> tuple[Solution, int]:
        """The kernel `sift`. Returns the block with DROPPED in place of dropped seeds, and how many had their turn."""
        plan = plan._replace(stream=self.stream(), terms=problem.terms)
        if not problem.goal.needs_everyone:
            # A fort need not activate then, and an excerpt would leave out vertices that a swap might win.
            plan, on_excerpt = plan._replace(largest_fort=0), False
        if on_excerpt:
            sifted = sift_excerpt(problem, np.sort(fixed), block.seeds, self.halt, plan, hints)
        else:
            sifted = sift(*problem.arrays, np.sort(fixed), block.seeds, self.halt, plan, hints)
        self.charge(sifted.work, sifted.decided)
        if plan.largest_fort:
            self.forts.append(sifted.forts)
        damage = np.where(sifted.damage == UNKNOWN, block.damage, sifted.damage)
        return Solution(sifted.seeds, damage), sifted.decided


class Team:
    """The `leader` does the serial parts. Its count of work is the search's clock."""

    def __init__(
        self, problem: NumberedProblem, workers: Workers, seed: int, halt: Halt, parameters: Parameters = DEFAULT
    ) -> None:
        self.problem, self.workers, self.halt, self.parameters = problem, workers, halt, parameters
        self.size = workers.count
        self.leader, *self._searchers = self._spawned(np.random.default_rng(seed), self.size + 1)
        self.forts = Forts(problem.size)
        steps = parameters.steps
        self.least_work = steps.fewest_cascades * problem.cascade_work
        """Less than this is not worth handing to a thread."""
        self.step_work = max(int(np.clip(steps.cascades * problem.cascade_work, *steps.work)), self.least_work)

    def _spawned(self, generator: np.random.Generator, count: int) -> list[Searcher]:
        return [Searcher(child, self.halt, self.parameters) for child in generator.spawn(count)]

    def each(self, task: Callable[[Searcher, int], Outcome], count: int | None = None) -> list[Outcome]:
        """Do numbered tasks side by side, by default one for each thread. The leader is charged for its wait."""
        count = self.size if count is None else count
        self._searchers += self._spawned(self.leader.generator, max(count - len(self._searchers), 0))
        searchers = self._searchers[:count]
        outcomes = self.workers.map(lambda index: task(searchers[index], index), range(count))
        works = [searcher.work for searcher in searchers]
        self.leader.charge(max(*works, sum(works) // self.size), sum(searcher.decisions for searcher in searchers))
        for searcher in searchers:
            searcher.work = searcher.decisions = 0
            while searcher.forts:
                self.forts.remember(searcher.forts.pop(0))
        return outcomes

    def alone(self, task: Callable[[Searcher], Outcome]) -> Outcome:
        """Do one task, and remember the forts that it finds."""
        return self.each(lambda searcher, _: task(searcher), 1)[0]

    def reward(self, seeds: Vertices) -> int:
        self.leader.work += self.problem.cascade_work
        return self.problem.reward(seeds)

    def standing(self, solution: Solution) -> Standing:
        return self.problem.goal.standing(self.problem.cost(solution.seeds), lambda: self.reward(solution.seeds))

    def best(self, *solutions: Solution) -> Solution:
        """The earlier one wins a tie."""
        return min(solutions, key=self.standing)

    def loss(self, solution: Solution) -> int:
        """Its cost, or under a budget its reward with the sign turned. Less is better."""
        return self.problem.goal.loss(self.standing(solution))

    def regions(self, vertices: Vertices, count: int | None = None) -> list[np.ndarray]:
        """Split some vertices evenly by region, by default one for each thread, and give each part's positions.

        Each part is in the order of the vertices' numbers, and the next one follows on. The borders move every time.
        """
        generator, count = self.leader.generator, count or self.size
        by_number = np.roll(np.argsort(vertices), generator.integers(len(vertices) + 1))
        return np.array_split(by_number, count)
