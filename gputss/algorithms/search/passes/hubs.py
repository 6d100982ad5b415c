"""Finding the hubs that might replace several cheap seeds among their leaves. No single swap leads there."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices


class Hubs:
    """A leaf is a vertex with one in-neighbour, its hub."""

    def __init__(self, problem: NumberedProblem) -> None:
        self.cost, sources = problem.costs, problem.sources
        self.leaves = np.flatnonzero(np.diff(sources.start) == 1)
        self.hubs = sources.neighbours[sources.start[self.leaves]]

    def rivals(self, seeds: Vertices, temperature: float, generator: np.random.Generator) -> np.ndarray:
        """The hubs whose seeded leaves cost more than they do, and some where they cost nearly as much."""
        seeded, luck = np.zeros(len(self.cost), np.bool_), generator.random(len(self.cost))
        seeded[seeds] = True
        relief = np.bincount(self.hubs, self.cost[self.leaves] * seeded[self.leaves], len(self.cost))
        return np.flatnonzero((relief > 0) & (relief > self.cost + temperature * np.log1p(-luck)))
