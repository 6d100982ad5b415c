"""Leverage: an estimate of how much sooner a cascade would end with a seed at each vertex, for all from one cascade.

A cascade that barely succeeds spends most of its rounds squeezing through bottlenecks, so the seeds that would speed
it up most are those that widen them. Leverage is a smoothed derivative of the sum of all activation rounds, found
backwards as in training a neural network:

1. A vertex's *blame* is the number of vertices that wait for it, itself included. From the last vertex to the first,
   each passes its blame on to its helpers, and most of it to the most recent ones.
2. Its *saving* is what one more seeded in-neighbour would gain. That grows with its blame, and with the time between
   its helpers, since it need not wait for the last.
3. From the first vertex to the last, each inherits some of its helpers' savings. What comes just after a bottleneck
   becomes the next one, once that is widened.
4. A vertex's leverage sums the savings of its out-neighbours, and counts those less that it already reaches in time.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NEVER, Counts, Csr, Vertices
from ...jit import lean_kernel
from ...keys import Keys
from ..adjacency import around
from ..prefetch import prefetch
from .history import HELPERS, History, begin, is_seed, new_history

NEGLIGIBLE = 1e-6
ROW = np.uint64(HELPERS)
AHEAD = 8
"""Rows of helpers are fetched into the cache so many vertices early."""


class Smoothing(NamedTuple):
    window: float
    """Times the root of the cascade's rounds: the rounds over which a helper's share falls by a factor of e."""
    horizon: int
    """A helper that came more rounds before counts as having come so many."""
    damping: float
    """The power that savings are raised to, since a few vertices of one cascade take nearly all of the blame."""
    inherited: float
    """The share of its helpers' mean saving that a vertex adds to its own."""


def leverage(graph: Csr, threshold: Counts, seeds: Vertices, smoothing: Smoothing) -> Keys:
    history = new_history(threshold)
    return leverage_in(graph, history, begin(graph, threshold, seeds, history), smoothing)


def leverage_in(graph: Csr, history: History, tail: int, smoothing: Smoothing) -> Keys:
    """For the cascade that `history` holds. Vertices that stay inactive do not count."""
    size, order = len(history.round), history.state.trail[:tail]
    rounds = 1 + int(history.round[order[-1]]) if tail else 1
    recency = np.exp(-np.arange(rounds + 1) / (smoothing.window * np.sqrt(rounds)))
    recency = np.maximum(recency, NEGLIGIBLE).astype(np.float32)
    blame, (wait, value) = np.ones(size, np.float32), np.zeros((2, size), np.float32)
    _pass_blame_back(history, order, recency[: smoothing.horizon + 1], blame, wait)
    with np.errstate(divide="ignore"):
        saving = np.exp(np.float32(smoothing.damping) * np.log(blame * wait**2))
    _inherit(history, order, np.float32(smoothing.inherited), saving)
    _sum_savings(graph, history, recency, saving, value)
    return value


@lean_kernel
def _pass_blame_back(history: History, order: Vertices, recency: Keys, blame: Keys, wait: Keys) -> None:
    """Also fill `history.shares`, and `wait` with about the time between a vertex's helpers. That is 0 for seeds."""
    rounds, helpers, shares, horizon = history.round, history.helpers, history.shares, len(recency) - 1
    # Every vertex after this one in the order has passed on its blame.
    for place in range(len(order) - 1, -1, -1):
        prefetch(helpers, np.uint64(order[np.uint64(max(place - AHEAD, 0))]) * ROW)
        vertex = order[np.uint64(place)]
        if is_seed(history, vertex):
            continue
        row, own_row, last = np.uint64(vertex) * ROW, np.uint64(place) * ROW, rounds[vertex] - 1
        total, from_non_seeds = np.float32(0), np.float32(NEGLIGIBLE)
        for slot in range(ROW):
            helper = helpers[row + slot]
            share = recency[np.uint64(min(max(last - rounds[helper], 0), horizon))] * np.float32(helper != vertex)
            shares[own_row + slot] = share
            total += share
            from_non_seeds += share * np.float32(rounds[helper] > 0)
        own, scale = blame[vertex], np.float32(1) / total
        for slot in range(ROW):
            shares[own_row + slot] *= scale
        for slot in range(ROW):
            blame[helpers[row + slot]] += own * shares[own_row + slot]
        wait[vertex] = min(np.float32(rounds[vertex]), np.float32(1) / from_non_seeds)


@lean_kernel
def _inherit(history: History, order: Vertices, inherited: np.float32, saving: Keys) -> None:
    helpers, shares = history.helpers, history.shares
    for place, vertex in enumerate(order):
        prefetch(helpers, np.uint64(order[np.uint64(min(place + AHEAD, len(order) - 1))]) * ROW)
        if not is_seed(history, vertex):
            row, own_row, mean = np.uint64(vertex) * ROW, np.uint64(place) * ROW, np.float32(0)
            for slot in range(ROW):
                mean += shares[own_row + slot] * saving[helpers[row + slot]]
            saving[vertex] += inherited * mean


@lean_kernel
def _sum_savings(graph: Csr, history: History, recency: Keys, saving: Keys, value: Keys) -> None:
    longest = len(recency) - 1
    for vertex in range(np.uint64(len(value))):
        unseeded, total = history.unseeded[vertex], np.float32(0)
        if unseeded == NEVER:
            for target in around(graph, vertex):
                total += saving[target]
        else:
            for target in around(graph, vertex):
                total += saving[target] * recency[np.uint64(min(max(history.round[target] - unseeded, 0), longest))]
        value[vertex] = total
