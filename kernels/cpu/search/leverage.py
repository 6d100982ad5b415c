"""Leverage: an estimate of how much sooner a cascade would end with a seed at each vertex, for all from one cascade.

A cascade that barely succeeds spends most of its rounds squeezing through bottlenecks, so the seeds that would speed
it up most are those that widen them. Leverage is a smoothed derivative of the sum of all activation rounds, found
backwards as in training a neural network:

1. A vertex's *blame* is the number of vertices that wait for it, itself included. From the last vertex to the first,
   each passes its blame on to the in-neighbours that activated just before it.
2. Its *saving* is what one more seeded in-neighbour would gain: its blame, times the rounds that it would come sooner.
3. A vertex's leverage sums the savings of those out-neighbours that it does not already reach in time.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NEVER, NO_LIMIT, Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ...keys import Keys
from ..adjacency import around
from ..spreading.rounds import Rounds, new_rounds, spread_in_rounds

HORIZON = 16
"""Larger gaps between two vertices' rounds count as this one."""


class Smoothing(NamedTuple):
    window: float
    """Rounds over which a neighbour's share of the blame falls by a factor of e."""
    damping: float
    """The power that savings are raised to, since a few vertices of one cascade take nearly all of the blame."""


def leverage(graph: Csr, sources: Csr, threshold: Counts, seeds: Vertices, smoothing: Smoothing) -> Keys:
    """`seeds` must have no repeats, and hold every vertex of threshold 0. Vertices that stay inactive do not count."""
    size, gaps = len(threshold), np.arange(-HORIZON, HORIZON + 1)
    recency = np.exp(-np.abs(gaps) / smoothing.window).astype(np.float32)
    too_late = (1 / (1 + np.exp(-gaps / smoothing.window - 1))).astype(np.float32)
    state = new_rounds(threshold)
    active = spread_in_rounds(graph, threshold, seeds, NO_LIMIT, state)
    blame, (saving, value) = np.ones(size, np.float32), np.zeros((2, size), np.float32)
    _pass_blame_back(sources, state.round, state.order[len(seeds) : active], recency, smoothing, blame, saving)
    _sum_savings(graph, state, too_late, saving, value)
    return value


@inline_kernel
def _gap(later: np.int32, earlier: np.int32) -> np.uint64:
    """The place of a difference of rounds in a table that runs from -HORIZON to HORIZON."""
    return np.uint64(min(max(later - earlier, -HORIZON), HORIZON) + HORIZON)


@lean_kernel
def _pass_blame_back(
    sources: Csr, rounds: Counts, order: Vertices, recency: Keys, smoothing: Smoothing, blame: Keys, saving: Keys
) -> None:
    # Every vertex after this one in the order has passed on its blame.
    for vertex in order[::-1]:
        last = rounds[vertex] - 1
        earlier, nearby = np.float32(1e-9), np.float32(1e-9)
        for source in around(sources, vertex):
            closeness = recency[_gap(last, rounds[source])] * np.float32(rounds[source] > 0)
            nearby += closeness
            earlier += closeness * np.float32(rounds[source] <= last)
        share = blame[vertex] / earlier
        for source in around(sources, vertex):
            blame[source] += share * recency[_gap(last, rounds[source])] * np.float32(rounds[source] <= last)
        # With one more seeded in-neighbour, it need not wait for the last: that saves the gap between two of them.
        sooner = min(np.float32(rounds[vertex]), np.float32(2 * smoothing.window) / nearby)
        saving[vertex] = (blame[vertex] * sooner) ** np.float32(smoothing.damping)


@lean_kernel
def _sum_savings(graph: Csr, state: Rounds, too_late: Keys, saving: Keys, value: Keys) -> None:
    for vertex in range(len(value)):
        unseeded = np.int32(len(value)) if state.unseeded[vertex] == NEVER else state.unseeded[vertex]
        total = np.float32(0)
        for target in around(graph, vertex):
            total += saving[target] * too_late[_gap(unseeded, state.round[target])]
        value[vertex] = total
