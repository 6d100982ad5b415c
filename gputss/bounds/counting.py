"""A lower bound from counting edges."""

import numpy as np

from ..engine.numbered import NumberedProblem


def counting_bound(problem: NumberedProblem) -> int:
    """What thresholds alone prove."""
    if not problem.size:
        return 0
    # An edge helps only its later end, so the seeds' thresholds must cover what the edges cannot.
    edges = len(problem.graph.neighbours) // (1 if problem.directed else 2)
    shortfall = int(problem.threshold.sum(dtype=np.int64)) - edges
    covered = np.cumsum(np.sort(problem.threshold)[::-1], dtype=np.int64)
    by_edges = int(np.searchsorted(covered, shortfall)) + 1 if shortfall > 0 else 0
    return max(by_edges, min(int(problem.threshold.min()), problem.size))
