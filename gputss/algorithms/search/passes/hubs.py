"""One dear hub in place of its cheap leaves, or the other way round. No single swap leads from one to the other."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import Vertices
from ....kernels.cpu.terms import FORBIDDEN

LEAVES_CHANCE = 0.05


class Hubs:
    """A leaf is a vertex with one in-neighbour, its hub."""

    def __init__(self, problem: NumberedProblem) -> None:
        self.cost, sources = problem.prices, problem.sources
        leaves = np.flatnonzero((np.diff(sources.start) == 1) & (self.cost < FORBIDDEN))
        hubs = sources.neighbours[sources.start[leaves]]
        order = np.lexsort((self.cost[leaves], hubs))
        self.leaves, self.hubs = leaves[order], hubs[order]
        running = np.cumsum(self.cost[self.leaves])
        self.with_cheaper = running - (running - self.cost[self.leaves])[np.searchsorted(self.hubs, self.hubs)]
        """What each leaf costs together with the cheaper leaves of its hub."""

    def rivals(self, seeds: Vertices, temperature: float, generator: np.random.Generator) -> np.ndarray:
        """Some hubs whose seeded leaves cost nearly as much, and some seeded hubs' leaves that together cost less."""
        seeded, luck = np.zeros(len(self.cost), np.bool_), generator.random(len(self.cost))
        seeded[seeds] = True
        relief = np.bincount(self.hubs, self.cost[self.leaves] * seeded[self.leaves], len(self.cost))
        cheaper = seeded[self.hubs] & (self.with_cheaper < self.cost[self.hubs]) & (luck[self.hubs] < LEAVES_CHANCE)
        return np.concatenate(
            [np.flatnonzero((relief > 0) & (relief > self.cost + temperature * np.log1p(-luck))), self.leaves[cheaper]]
        )
