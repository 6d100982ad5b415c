"""Annealing an activation order.

Every vertex has a time. Its deficit is its threshold less its earlier in-neighbours, and the vertices with a
deficit form a target set. The energy is the sum of ``weight[v] * cost[deficit]``. A concave cost gathers deficits
on few vertices, yet still shows which way is downhill, as a count of seeds would not.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Counts, Csr, Halt
from ..jit import lean_kernel
from ..rng import below, draw

Floats = NDArray[np.float32]

TIME_BITS = 30
CHOICES = 16
"""Evenly spaced times that a vertex chooses among. Binning neighbours by them spares a sort."""
NOISE_SIZE = 1 << 12


class Schedule(NamedTuple):
    time: Counts
    deficit: Counts
    """Negative where a vertex has neighbours to spare."""


class Energy(NamedTuple):
    weight: Floats
    cost: Floats
    """By deficit, from 0 to the largest threshold."""
    noise: Floats
    """NOISE_SIZE + CHOICES Gumbel draws times the temperature: the least of energy - noise is a heat-bath choice."""


def new_schedule(sources: Csr, threshold: Counts, time: Counts) -> Schedule:
    schedule = Schedule(time, threshold.copy())
    _count_earlier(sources, schedule)
    return schedule


@lean_kernel
def _count_earlier(sources: Csr, schedule: Schedule) -> None:
    time, deficit = schedule
    for vertex in range(len(time)):
        for source in sources.neighbours[sources.start[vertex] : sources.start[vertex + 1]]:
            deficit[vertex] -= time[source] < time[vertex]


def sweep(
    graph: Csr, sources: Csr, threshold: Counts, schedule: Schedule, energy: Energy, stream: np.uint64, halt: Halt
) -> None:
    """Move every vertex once."""
    helpers, losses = np.zeros(CHOICES + 1, np.int32), np.zeros(CHOICES + 1, np.float32)
    _sweep(graph, sources, threshold, schedule, energy, stream, helpers, losses, halt)


@lean_kernel
def _sweep(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    schedule: Schedule,
    energy: Energy,
    stream: np.uint64,
    helpers: Counts,
    losses: Floats,
    halt: Halt,
) -> None:
    time, deficit = schedule
    weight, cost, noise = energy
    scales = max(2, int(np.log2(len(time) + 1)) // 2)
    # Every deficit is exact between moves.
    for vertex in range(len(time)):
        if halt[0]:
            return
        word = draw(stream, vertex)
        now = np.int64(time[vertex])
        shift = TIME_BITS - 4 - np.int64(below(word, scales))
        origin = now - (np.int64(word >> np.uint64(60)) << shift)
        inward = sources.neighbours[sources.start[vertex] : sources.start[vertex + 1]]
        outward = graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]
        # Bin i holds the neighbours that choice i is the first to come after.
        for source in inward:
            helpers[np.uint64(min(max(((time[source] - origin) >> shift) + 1, 0), CHOICES))] += 1
        for target in outward:
            alone = max(deficit[target] + (now < time[target]), 0)
            loss = weight[target] * (cost[np.uint64(alone)] - cost[np.uint64(max(alone - 1, 0))])
            losses[np.uint64(min(max(((time[target] - origin) >> shift) + 1, 0), CHOICES))] += loss
        jitter = noise[np.int64((word >> np.uint64(40)) & np.uint64(NOISE_SIZE - 1)) :]
        lacking, lost = np.int64(threshold[vertex]), np.float32(0)
        least, then, left = np.float32(np.inf), now, lacking
        for choice in range(CHOICES):
            lacking -= helpers[choice]
            lost += losses[choice]
            helpers[choice], losses[choice] = 0, 0
            moment = origin + (choice << shift)
            total = lost + weight[vertex] * cost[np.uint64(max(lacking, 0))] - jitter[choice]
            if total < least and moment >> TIME_BITS == 0:
                least, then, left = total, moment, lacking
        helpers[CHOICES], losses[CHOICES] = 0, 0
        if then != now:
            for target in outward:
                deficit[target] += np.int32(now < time[target]) - np.int32(then < time[target])
            time[vertex], deficit[vertex] = then, left
