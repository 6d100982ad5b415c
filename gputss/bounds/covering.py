"""The covering program in HiGHS: the fewest seeds such that each known vertex set holds its demand."""

from collections.abc import Callable, Sequence
from typing import Any

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..kernels.arrays import Vertices
from ..kernels.cpu.separate import Rows, Weights

SCALE = 1 << 24
"""Dual values are rounded to multiples of 1 / SCALE, so that a bound is summed in exact integers."""
MIP_TOLERANCE = 1e-4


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


def _new_model(size: int, should_stop: Callable[[], bool]) -> Any:
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    model.addVars(size, np.zeros(size), np.ones(size))
    model.changeColsCost(size, np.arange(size, dtype=np.int32), np.ones(size))
    for interrupt in (model.cbSimplexInterrupt, model.cbMipInterrupt):
        interrupt.subscribe(lambda event: event.interrupt(should_stop()))
    return model


def _add_rows(model: Any, matrix: sparse.csr_array, demand: np.ndarray) -> None:
    upper = np.full(len(demand), highspy.kHighsInf)
    starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    model.addRows(len(demand), demand.astype(float), upper, matrix.nnz, starts, columns, np.ones(matrix.nnz))


class Covering:
    def __init__(self, size: int, should_stop: Callable[[], bool]) -> None:
        self.size, self.should_stop = size, should_stop
        self.matrix = sparse.csr_array((0, size), dtype=np.int64)
        self.demand = np.empty(0, np.int64)
        self.x: Weights = np.zeros(size)
        self._idle = np.empty(0, np.int64)
        self._relaxation = _new_model(size, should_stop)

    def add(self, found: Sequence[Rows]) -> None:
        members, demand = (
            np.concatenate([rows.members for rows in found]),
            np.concatenate([rows.demand for rows in found]),
        )
        start = np.cumsum(np.concatenate([[0], *(np.diff(rows.start) for rows in found)]))
        block = sparse.csr_array((np.ones(len(members), np.int64), members, start), shape=(len(demand), self.size))
        _add_rows(self._relaxation, block, demand)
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
        model, covers = _new_model(self.size, self.should_stop), []
        _add_rows(model, self.matrix, self.demand)
        everyone = np.arange(self.size, dtype=np.int32)
        model.changeColsIntegrality(self.size, everyone, np.full(self.size, highspy.HighsVarType.kInteger, np.uint8))
        model.addRow(0, beat - 1, self.size, everyone, np.ones(self.size))
        model.setOptionValue("mip_rel_gap", 0.0)
        model.setOptionValue("time_limit", max(seconds, 0.01))
        model.cbMipSolution.subscribe(lambda event: covers.append(np.array(event.data_out.mip_solution)))
        model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return beat, []
        if model.getSolution().value_valid:
            covers.append(np.array(model.getSolution().col_value))
        proved = model.getInfo().mip_dual_bound
        bound = int(np.ceil(proved - MIP_TOLERANCE)) if 0 < proved < beat else 0
        return bound, [np.flatnonzero(cover > 0.5).astype(np.uint32) for cover in covers]
