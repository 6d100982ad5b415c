"""One cascade on a graph: when each vertex became active, and through whom."""

from typing import NamedTuple

import numpy as np

from .graph import Graph, arc_tails
from .kernels.arrays import Counts, Csr


class Cascade(NamedTuple):
    graph: Graph
    rounds: Counts
    """0 for a seed, and negative for a vertex that stays inactive."""

    def activators(self) -> Csr:
        """For each active vertex, the in-neighbours that were active in an earlier round."""
        sources, rounds = self.graph.sources, self.rounds
        earlier = (rounds[sources.neighbours] >= 0) & (rounds[sources.neighbours] < rounds[arc_tails(sources)])
        start = np.concatenate([[0], np.cumsum(earlier)])[sources.start]
        return Csr(start.astype(np.uint32), sources.neighbours[earlier])
