"""The constraints of a limit of one round: a vertex is a seed, or enough of its in-neighbours are."""

import numpy as np
from scipy import sparse

from ..engine.timed import TimedProblem
from .counting import counted


def one_round_rows(problem: TimedProblem) -> tuple[sparse.csr_array, np.ndarray]:
    """Without weights they are the whole problem. With a limit of 0 only the first half of each holds."""
    free, sources, size = np.ones(problem.size, np.int64), problem.sources, problem.size
    free[problem.required] = 0
    helpers = sparse.csr_array(
        (np.ones(len(sources.neighbours), np.int64), sources.neighbours, sources.start), (size, size)
    )
    if problem.last_round == 0:
        helpers, demand = helpers * 0, free
    else:
        demand = np.maximum(counted(problem).threshold - helpers @ (1 - free), 0) * free
    rows = sparse.csr_array(
        helpers @ sparse.diags_array(free, dtype=np.int64) + sparse.diags_array(demand, dtype=np.int64)
    )
    rows.eliminate_zeros()
    return rows[demand > 0], demand[demand > 0]
