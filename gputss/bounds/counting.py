"""A lower bound from counting edges."""

import numpy as np

from ..instance import Instance


def counting_bound(instance: Instance) -> int:
    """What thresholds alone prove."""
    if not instance.size:
        return 0
    # An edge helps only its later end, so the seeds' thresholds must cover what the edges cannot.
    edges = len(instance.graph.neighbours) // (1 if instance.directed else 2)
    shortfall = int(instance.threshold.sum(dtype=np.int64)) - edges
    covered = np.cumsum(np.sort(instance.threshold)[::-1], dtype=np.int64)
    by_edges = int(np.searchsorted(covered, shortfall)) + 1 if shortfall > 0 else 0
    return max(by_edges, min(int(instance.threshold.min()), instance.size))
