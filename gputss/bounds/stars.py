"""Constraints around hubs, which are too large to be solved as pieces.

A vertex with no in-neighbour to spare waits for all of them, so it helps one of those only as a seed. If a hub that is
no seed needs k of a set of such vertices, then k x[hub] + (the sum of x over the set) >= k.
"""

import numpy as np
from scipy import sparse

from ..engine.numbered import NumberedProblem
from ..graph import arc_tails
from ..kernels.cpu.bounds.separate import MIN_VIOLATION, Weights


class Stars:
    """For a problem without weights."""

    def __init__(self, problem: NumberedProblem) -> None:
        self.spare = np.diff(problem.sources.start).astype(np.int64) - problem.threshold
        hubs, helpers = arc_tails(problem.sources).astype(np.int64), problem.sources.neighbours.astype(np.int64)
        waiting = self.spare[helpers] <= 0
        if problem.directed:
            waiting &= np.isin(helpers * problem.size + hubs, hubs * problem.size + helpers)
        self.hubs, self.helpers = hubs[waiting], helpers[waiting]

    def violated(self, x: Weights) -> tuple[sparse.csr_array, np.ndarray]:
        """For each hub, the row that `x` breaks most, and its demand."""
        # A helper that x has all but seeded is best counted on, as if it were outside the set.
        inside = x[self.helpers] < 1 - x[self.hubs]
        hubs, helpers, size = self.hubs[inside], self.helpers[inside], len(x)
        demand = np.maximum(np.bincount(hubs, minlength=size) - self.spare, 0)
        rows = sparse.csr_array((np.ones(len(hubs), np.int64), (hubs, helpers)), (size, size))
        rows = sparse.csr_array(rows + sparse.diags_array(demand, dtype=np.int64))
        broken = np.flatnonzero((rows @ x < demand - MIN_VIOLATION) & (demand > 1))
        return rows[broken], demand[broken]
