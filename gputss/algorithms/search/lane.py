"""The passes that one thread makes over a target set. None of them makes it larger or invalid."""

import numpy as np

from ...instance import NO_VERTICES
from ...kernels.arrays import Halt, Mask, Vertices
from ...kernels.cpu.forts import own_a_fort
from ...kernels.cpu.prune import NO_SWAPS, UNKNOWN, UNLIMITED, sift
from ...kernels.cpu.swap import LOCAL_DAMAGE, Swaps
from ...reduction import Core
from ..powerlaw import power_law
from .recipes import Recipe
from .solution import Solution, joined

CALL_WORK = 20_000
"""What one call from Python costs, in the kernels' unit of work."""
ORDER_NOISE = 0.3
DRIFT_TRIES = 8
DRIFT_LIMIT = 300
"""The least work that a drift pass allows for a seed. A power law multiplies this and the next."""
CANDIDATE_LIMIT = 10_000
ALL_SEEDS_DISCOUNT = 4
"""Divides the budget of a pass that also moves the seeds that own a fort."""


class Lane:
    """One thread's random numbers, and its count of the work done."""

    def __init__(self, core: Core, generator: np.random.Generator, halt: Halt) -> None:
        self.core, self.instance, self.generator, self.halt = core, core.instance, generator, halt
        self.work = 0
        self.decisions = 0

    def fork(self, count: int) -> list["Lane"]:
        return [Lane(self.core, generator, self.halt) for generator in self.generator.spawn(count)]

    def stream(self) -> np.uint64:
        return self.generator.integers(0, 1 << 64, dtype=np.uint64)

    def ordered(self, solution: Solution) -> Solution:
        """Local seeds by noisy degree, then ignition seeds by damage.

        Seeds of like damage stall the cascade at the same point, so side by side they share their avalanches.
        """
        degree = self.instance.degree[solution.seeds] * self.generator.lognormal(0, ORDER_NOISE, solution.size)
        return solution.take(
            np.argsort(np.where(solution.damage < LOCAL_DAMAGE, -1 / degree, solution.damage), kind="stable")
        )

    def sift(self, fixed: Vertices, block: Solution, swaps: Swaps = NO_SWAPS, limit: int = UNLIMITED) -> Solution:
        seeds, damage, work = sift(*self.instance.arrays, fixed, block.seeds, self.halt, swaps, limit)
        self.work += work + CALL_WORK
        self.decisions += block.size
        return Solution(seeds, np.where(damage == UNKNOWN, block.damage, damage))

    def own_a_fort(self, others: Vertices, tested: Vertices) -> Mask:
        found, work = own_a_fort(*self.instance.arrays, others, tested, self.generator, self.halt)
        self.work += work + 2 * CALL_WORK
        return found

    def drift_settings(self, recipe: Recipe) -> tuple[Swaps, int]:
        """For a pass with all avalanches cut short, which is cheap and can only move seeds to better places nearby."""
        limit = DRIFT_LIMIT * power_law(self.generator, 16)
        return Swaps(DRIFT_TRIES, 2 * limit, recipe.greed, self.stream()), limit

    def full_swaps(self, recipe: Recipe) -> Swaps:
        limit = UNLIMITED if recipe.bold else CANDIDATE_LIMIT * power_law(self.generator, 16)
        return Swaps(recipe.tries, limit, recipe.greed, self.stream())

    def prune(self, solution: Solution, budget: int, swaps: Swaps = NO_SWAPS) -> Solution:
        """A full pass, in the order given, over the seeds that own no fort."""
        needed = self.own_a_fort(NO_VERTICES, solution.seeds)
        others = self.full_pass(solution.seeds[needed], solution.take(~needed), budget, swaps)
        return joined(others, solution.take(needed)).tidy()

    def full_pass(self, fixed: Vertices, block: Solution, budget: int, swaps: Swaps = NO_SWAPS) -> Solution:
        """Exact, unless there are so many seeds that avalanches must be cut short to stay near `budget`."""
        return self.sift(fixed, block, swaps, min(UNLIMITED, budget // max(block.size, 1)))

    def improve(self, solution: Solution, recipe: Recipe, budget: int) -> Solution:
        for _ in range(recipe.drifts):
            solution = self.sift(NO_VERTICES, self.ordered(solution), *self.drift_settings(recipe)).tidy()
        if recipe.all_seeds:
            return self.full_pass(
                NO_VERTICES, self.ordered(solution), budget // ALL_SEEDS_DISCOUNT, self.full_swaps(recipe)
            ).tidy()
        return self.prune(self.ordered(solution), budget, self.full_swaps(recipe))
