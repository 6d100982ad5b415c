"""Moving each vertex's logit by what a step's probes found."""

from typing import NamedTuple

import numpy as np

from ...jit import lean_kernel
from ...keys import Keys
from ...probing import Findings


class Beliefs(NamedTuple):
    """An entry for each vertex."""

    value: Keys
    """What turns its gain into a gain for each unit of cost, given that it may decline."""
    gains: Keys
    counts: Keys
    """The sum and the number of its gains. Older ones count for less."""
    logits: Keys
    mean_logits: Keys


@lean_kernel
def update(
    beliefs: Beliefs,
    found: Findings,
    going_rate: float,
    stop: float,
    rate: float,
    memory: float,
    weight: float,
    limits: tuple[float, float],
) -> None:
    """`stop` is the mean key at which the probes stopped, and `weight` that of this step in the mean logits."""
    value, gains, counts, logits, mean_logits = beliefs
    for vertex in range(np.uint64(len(logits))):
        gains[vertex] = memory * gains[vertex] + value[vertex] * found.gains[vertex]
        counts[vertex] = memory * counts[vertex] + found.counts[vertex]
        # Half a probe at the going rate is the prior, so a vertex that was not measured stays where it is.
        gain = (gains[vertex] + going_rate / 2) / (counts[vertex] + 0.5)
        moved = logits[vertex] + rate * (gain - going_rate) / (gain + going_rate) - stop
        logits[vertex] = min(max(moved, limits[0]), limits[1])
        mean_logits[vertex] += weight * (logits[vertex] - mean_logits[vertex])
