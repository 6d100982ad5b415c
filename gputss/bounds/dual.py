"""Dual values of a large covering program, by a first-order method that improves them steadily from the first step."""

from collections.abc import Callable

import numpy as np
from scipy import sparse


def improved(
    matrix: sparse.csr_array,
    demand: np.ndarray,
    cost: np.ndarray,
    start: tuple[np.ndarray, np.ndarray],
    steps: int,
    should_stop: Callable[[], bool],
    primal_weight: float = 1,
) -> tuple[np.ndarray, np.ndarray]:
    """The primal and dual values after more steps of the preconditioned method of Pock and Chambolle (ICCV 2011).

    The program is to minimise cost.x with matrix.x >= demand and 0 <= x <= 1. An infinite cost keeps x at 0.
    `primal_weight` makes the primal steps longer, and the dual ones shorter.
    """
    # SciPy sorts indices in place. Without a copy it would sort the caller's too, and not their values.
    rows = sparse.csr_array(matrix, dtype=np.float32, copy=True)
    columns, finite = rows.T.tocsr(), cost[np.isfinite(cost) & (cost > 0)]
    unit = float(finite.mean()) if finite.any() else 1.0
    x, y = start[0].astype(np.float32), (start[1] / unit).astype(np.float32)
    x_step = primal_weight / np.maximum(abs(columns).sum(axis=1), 1)
    y_step = 1 / primal_weight / np.maximum(abs(rows).sum(axis=1), 1)
    price, wanted = (cost / unit).astype(np.float32), demand.astype(np.float32)
    for _ in range(steps):
        if should_stop():
            break
        before, x = x, np.clip(x - x_step * (price - columns @ y), 0, 1)
        y = np.maximum(y + y_step * (wanted - rows @ (2 * x - before)), 0)
    return x.astype(float), y.astype(float) * unit
