"""The covering program in HiGHS: the cheapest seeds such that each known vertex set holds its demand."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..kernels.arrays import Vertices
from ..kernels.cpu.bounds.separate import Rows, Weights
from ..kernels.cpu.terms import FORBIDDEN
from .dual import improved
from .edges import EdgeRule
from .integer import Model, solve_integer

SCALE = 1 << 24
"""Dual values are rounded to multiples of 1 / SCALE, so that a bound is summed in exact integers."""
LARGEST_COST = 1 << 14
"""Finer costs are rounded down to so many steps for the linear program, which keeps those sums within 64 bits."""
DUAL_STEPS = 50
JOINT_STEPS, JOINT_WEIGHT = 300, 4
"""With the rule for edges, the first-order method needs far more steps, and does best with longer primal ones."""


def certified_bound(matrix: sparse.csr_array, demand: np.ndarray, duals: np.ndarray, cost: np.ndarray) -> int:
    """A bound that holds for any `duals` whatever, so neither rounding nor an interrupted solve can raise it.

    For y >= 0 and 0 <= x <= 1, cost.x >= y.demand - sum(max(0, y.matrix - cost)), summed over the vertices that may be
    seeds. Rows that share no vertex, directly or through others, count different seeds, so each such group is rounded
    up on its own.
    """
    allowed = cost < FORBIDDEN
    y = _whole(duals, cost)
    matrix, demand, y = matrix[y > 0], demand[y > 0], y[y > 0]
    if not len(y):
        return 0
    excess = np.maximum(matrix.T @ y - SCALE * (cost * allowed), 0) * allowed
    count, group = connected_components(sparse.block_array([[None, matrix], [matrix.T, None]]), directed=False)
    totals = np.zeros(count, np.int64)
    np.add.at(totals, group, np.concatenate([y * demand, -excess]))
    return int(np.maximum(-(-totals // SCALE), 0).sum())


def certified_joint_bound(
    matrix: sparse.csr_array,
    demand: np.ndarray,
    duals: np.ndarray,
    cost: np.ndarray,
    rule: EdgeRule,
    prices: np.ndarray,
) -> int:
    """The same with the rule for edges too, for any `prices`. The rule gets what the duals leave of each cost."""
    y, allowed = _whole(duals, cost), cost < FORBIDDEN
    left = np.where(allowed, SCALE * (cost * allowed) - matrix.T @ y, 1 << 62)
    total = rule.least_total(left, _whole(prices, cost)) + sum((y * demand).tolist())
    return max(-(-total // SCALE), 0)


def _whole(duals: np.ndarray, cost: np.ndarray) -> np.ndarray:
    most = 64 * cost[cost < FORBIDDEN].max(initial=1)
    return np.rint(np.clip(np.nan_to_num(duals), 0, most) * SCALE).astype(np.int64)


def _as_floats(cost: np.ndarray) -> np.ndarray:
    return np.where(cost < FORBIDDEN, cost, np.inf)


class Covering:
    def __init__(self, cost: np.ndarray, should_stop: Callable[[], bool], by_simplex: bool = True) -> None:
        self.size = size = len(cost)
        self.cost, self.should_stop, allowed = cost, should_stop, cost < FORBIDDEN
        self._step = -(-int(cost[allowed].max(initial=1)) // LARGEST_COST)
        self._coarse = np.where(allowed, cost // self._step, FORBIDDEN)
        self.matrix = sparse.csr_array((0, size), dtype=np.int64)
        self.demand = np.empty(0, np.int64)
        self.x: Weights = np.zeros(size)
        self._idle, self._duals = np.empty(0, np.int64), np.empty(0)
        self._relaxation = Model(_as_floats(self._coarse), should_stop) if by_simplex else None
        self._rule: EdgeRule | None = None

    def add_edge_rule(self, rule: EdgeRule) -> None:
        """From now on the relaxation also has its constraints, which are too many for the simplex method."""
        self._relaxation, self._rule = None, rule
        self._rule_rows = rule.rows()
        self._helps, self._rule_duals = np.zeros(len(rule.targets)), np.zeros(len(self._rule_rows[1]))

    def add(self, found: Sequence[Rows]) -> None:
        members, demand = (
            np.concatenate([rows.members for rows in found]),
            np.concatenate([rows.demand for rows in found]),
        )
        start = np.cumsum(np.concatenate([[0], *(np.diff(rows.start) for rows in found)]))
        block = sparse.csr_array((np.ones(len(members), np.int64), members, start), shape=(len(demand), self.size))
        self.add_matrix(block, demand)

    def add_matrix(self, block: sparse.csr_array, demand: np.ndarray) -> None:
        if self._relaxation is not None:
            self._relaxation.add_rows((block.indptr, block.indices, block.data, demand))
        self.matrix = sparse.vstack([self.matrix, block], format="csr")
        self.demand = np.concatenate([self.demand, demand])
        self._idle, self._duals = np.pad(self._idle, (0, len(demand))), np.pad(self._duals, (0, len(demand)))

    def relax(self) -> int:
        """Move `x` from where it last stood to the linear relaxation's optimum, or toward it; return a proved bound."""
        joint_bound = 0
        if self._rule is not None:
            joint_bound = self._relax_jointly(self._rule)
        elif self._relaxation is None:
            cost, start = _as_floats(self._coarse), (self.x, self._duals)
            self.x, self._duals = improved(self.matrix, self.demand, cost, start, DUAL_STEPS, self.should_stop)
        else:
            self._relaxation.optimise()
            solution = self._relaxation.getSolution()
            if len(solution.row_dual) != len(self.demand) or not len(self.demand):
                return 0
            self.x, self._duals = np.clip(np.array(solution.col_value), 0, 1), np.array(solution.row_dual)
        slack = (self.matrix @ self.x > self.demand + 1e-6) & (self._duals < 1e-9)
        self._idle = np.where(slack, self._idle + 1, 0)
        return self._step * max(certified_bound(self.matrix, self.demand, self._duals, self._coarse), joint_bound)

    def _relax_jointly(self, rule: EdgeRule) -> int:
        (rule_matrix, rule_demand), arcs = self._rule_rows, len(self._helps)
        widened = sparse.hstack([self.matrix, sparse.csr_array((len(self.demand), arcs))], dtype=np.float32)
        matrix, demand = sparse.vstack([rule_matrix, widened], format="csr"), np.concatenate([rule_demand, self.demand])
        start = np.concatenate([self.x, self._helps]), np.concatenate([self._rule_duals, self._duals])
        cost = np.pad(_as_floats(self._coarse), (0, arcs))
        primal, duals = improved(matrix, demand, cost, start, JOINT_STEPS, self.should_stop, JOINT_WEIGHT)
        self.x, self._helps = np.split(primal, [self.size])
        self._rule_duals, self._duals = np.split(duals, [len(rule_demand)])
        prices = self._rule_duals[: rule.edges]
        return certified_joint_bound(self.matrix, self.demand, self._duals, self._coarse, rule, prices)

    def forget_slack_rows(self, rounds: int) -> None:
        """Delete the rows that have not been tight for some rounds, since they only slow the simplex down."""
        kept = self._idle < rounds
        if not kept.all():
            if self._relaxation is not None:
                self._relaxation.deleteRows(int((~kept).sum()), np.flatnonzero(~kept).astype(np.int32))
            self.matrix, self.demand, self._idle = self.matrix[kept], self.demand[kept], self._idle[kept]
            self._duals = self._duals[kept]

    def solve_integer(self, beat: int, seconds: float) -> tuple[int, list[Vertices]]:
        """A bound of at most `beat`, and covers that cost less, the cheapest last."""
        return solve_integer(
            _as_floats(self.cost),
            (self.matrix.indptr, self.matrix.indices, self.matrix.data, self.demand),
            beat,
            seconds,
            self.should_stop,
        )
