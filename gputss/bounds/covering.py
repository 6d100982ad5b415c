"""The covering program in HiGHS: the fewest seeds such that each known vertex set holds its demand."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..kernels.arrays import Vertices
from ..kernels.cpu.separate import Rows, Weights
from .integer import add_rows, new_model, solve_integer

SCALE = 1 << 24
"""Dual values are rounded to multiples of 1 / SCALE, so that a bound is summed in exact integers."""


def certified_bound(matrix: sparse.csr_array, demand: np.ndarray, duals: np.ndarray) -> int:
    """A bound that holds for any `duals` whatever, so neither rounding nor an interrupted solve can raise it.

    For y >= 0 and 0 <= x <= 1, sum(x) >= y.demand - sum(max(0, y.matrix - 1)). Rows that share no vertex,
    directly or through others, count different seeds, so each such group is rounded up on its own.
    """
    y = np.rint(np.clip(np.nan_to_num(duals), 0, 64) * SCALE).astype(np.int64)
    matrix, demand, y = matrix[y > 0], demand[y > 0], y[y > 0]
    if not len(y):
        return 0
    excess = np.maximum(matrix.T @ y - SCALE, 0)
    count, group = connected_components(sparse.block_array([[None, matrix], [matrix.T, None]]), directed=False)
    totals = np.zeros(count, np.int64)
    np.add.at(totals, group, np.concatenate([y * demand, -excess]))
    return int(np.maximum(-(-totals // SCALE), 0).sum())


class Covering:
    def __init__(self, size: int, should_stop: Callable[[], bool]) -> None:
        self.size, self.should_stop = size, should_stop
        self.matrix = sparse.csr_array((0, size), dtype=np.int64)
        self.demand = np.empty(0, np.int64)
        self.x: Weights = np.zeros(size)
        self._idle = np.empty(0, np.int64)
        self._relaxation = new_model(size, should_stop)

    def add(self, found: Sequence[Rows]) -> None:
        members, demand = (
            np.concatenate([rows.members for rows in found]),
            np.concatenate([rows.demand for rows in found]),
        )
        start = np.cumsum(np.concatenate([[0], *(np.diff(rows.start) for rows in found)]))
        block = sparse.csr_array((np.ones(len(members), np.int64), members, start), shape=(len(demand), self.size))
        add_rows(self._relaxation, (block.indptr, block.indices, demand))
        self.matrix = sparse.vstack([self.matrix, block], format="csr")
        self.demand = np.concatenate([self.demand, demand])
        self._idle = np.concatenate([self._idle, np.zeros(len(demand), np.int64)])

    def relax(self) -> int:
        """Solve the linear relaxation, from where it last stood, into `x`; return a proved bound."""
        self._relaxation.run()
        solution = self._relaxation.getSolution()
        duals = np.array(solution.row_dual)
        if len(duals) != len(self.demand) or not len(duals):
            return 0
        self.x = np.clip(np.array(solution.col_value), 0, 1)
        self._idle = np.where(self.matrix @ self.x > self.demand + 1e-6, self._idle + 1, 0)
        return certified_bound(self.matrix, self.demand, duals)

    def forget_slack_rows(self, rounds: int) -> None:
        """Delete the rows that have not been tight for some rounds, since they only slow the simplex down."""
        kept = self._idle < rounds
        if not kept.all():
            self._relaxation.deleteRows(int((~kept).sum()), np.flatnonzero(~kept).astype(np.int32))
            self.matrix, self.demand, self._idle = self.matrix[kept], self.demand[kept], self._idle[kept]

    def solve_integer(self, beat: int, seconds: float) -> tuple[int, list[Vertices]]:
        """A bound of at most `beat`, and covers with fewer than `beat` seeds, the smallest last."""
        return solve_integer(
            self.size, (self.matrix.indptr, self.matrix.indices, self.demand), beat, seconds, self.should_stop
        )
