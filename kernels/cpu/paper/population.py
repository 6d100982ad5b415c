"""Making one individual's keys."""

import numpy as np

from ...jit import lean_kernel
from ...keys import Keys, key, priority


@lean_kernel
def make_keys(
    keys: Keys, parent: int, elite: int, bias: np.float32, stream: np.uint64, degree: Keys, child: Keys, scores: Keys
) -> None:
    """Fill `child` with a new individual's keys and `scores` with their priorities."""
    for vertex in range(len(degree)):
        child[vertex] = key(keys, parent, elite, bias, stream, vertex)
    for vertex in range(len(degree)):
        scores[vertex] = priority(child[vertex], degree[vertex])
