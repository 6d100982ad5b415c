"""The rule that an edge helps only one of its ends: the one that activates later.

As a linear program, each arc has a variable that says whether it helps its target. A vertex is a seed or gets as much
help as its threshold, a seed gets none, and the two arcs of an edge add up to at most 1. The dual value of that last
constraint is the edge's *price*. An arc without an opposite is always free to help, so it only lowers the threshold.
"""

import numpy as np
from scipy import sparse

from ..engine.numbered import NumberedProblem
from ..graph import arc_tails


class EdgeRule:
    """For a problem without weights. Its variables are those of the vertices, followed by those of the arcs."""

    def __init__(self, problem: NumberedProblem) -> None:
        size, targets = problem.size, arc_tails(problem.sources).astype(np.int64)
        helpers = problem.sources.neighbours.astype(np.int64)
        pairs = np.minimum(targets, helpers) * size + np.maximum(targets, helpers)
        _, edge, arcs_of_edge = np.unique(pairs, return_inverse=True, return_counts=True)
        contested = arcs_of_edge[edge] == 2
        self.needed = np.maximum(problem.threshold - np.bincount(targets[~contested], minlength=size), 0)
        """The contested arcs that each vertex must get, unless it is a seed."""
        self.targets = targets[contested]
        self.edge = (np.cumsum(arcs_of_edge == 2) - 1)[edge[contested]]
        self.edges = len(self.edge) // 2

    def rows(self) -> tuple[sparse.csr_array, np.ndarray]:
        """The constraints and their demands. The edges' come first."""
        size, count = len(self.needed), len(self.targets)
        ones, arcs = np.ones(count, np.float32), np.arange(count)
        in_edge = sparse.csr_array((ones, (self.edge, arcs)), (self.edges, count))
        into = sparse.csr_array((ones, (self.targets, arcs)), (size, count))
        matrix = sparse.block_array(
            [
                [None, -in_edge],
                [sparse.diags_array(self.needed, dtype=np.float32), into],
                [-into.T, -sparse.eye_array(count, dtype=np.float32)],
            ],
            format="csr",
        )
        return matrix, np.concatenate([-ones[: self.edges], self.needed, -ones])

    def least_total(self, cost: np.ndarray, prices: np.ndarray) -> int:
        """A lower bound on the cost of every target set, for any whole `prices` of 0 or more. Costs may be negative.

        Let each vertex pay either its cost or the prices of its cheapest edges, whichever is less. In a target set each
        edge is bought at most once, so the seeds' cost is at least those payments less the sum of all prices.
        """
        offered = prices[self.edge]
        # The running sum may wrap around, and its differences are right all the same.
        sums = np.concatenate([[0], np.cumsum(offered[np.lexsort((offered, self.targets))])])
        start = np.searchsorted(self.targets, np.arange(len(cost) + 1))
        can_buy = self.needed <= np.diff(start)
        bills = sums[start[:-1] + self.needed * can_buy] - sums[start[:-1]]
        # Python's integers cannot overflow.
        return sum(np.where(can_buy, np.minimum(cost, bills), cost).tolist()) - sum(prices.tolist())
