"""Threshold propagation in rounds for many seed sets: one block for each set, all rounds in one launch."""

import numpy as np
from numba import cuda, int32
from numpy.typing import NDArray

from ..arrays import Amounts, Counts, Vertices
from .jit import device_kernel

LANES = 8
"""Threads that share an ordinary vertex and read its arcs side by side. A block is a multiple of this."""
HUB_DEGREE = 128
"""From this degree on, the whole block shares a vertex."""
ORDINARY, HUBS = 0, 1


@cuda.jit(device=True)
def _enqueue(start: Vertices, queue: Vertices, filled: Counts, vertex: np.uint32) -> None:
    # Ordinary vertices fill the queue from the front and hubs from the back. Each comes once, so they never meet.
    if start[vertex + 1] - start[vertex] < HUB_DEGREE:
        queue[cuda.atomic.add(filled, ORDINARY, 1)] = vertex
    else:
        queue[len(queue) - 1 - cuda.atomic.add(filled, HUBS, 1)] = vertex


@cuda.jit(device=True)
def _influence(
    start: Vertices,
    neighbours: Vertices,
    weights: Counts,
    need: Counts,
    queue: Vertices,
    filled: Counts,
    at: int,
    lane: int,
    lanes: int,
) -> None:
    vertex, last = queue[at], len(weights) - 1
    for arc in range(np.int64(start[vertex]) + lane, np.int64(start[vertex + 1]), lanes):
        given = weights[min(arc, last)]
        before = cuda.atomic.add(need, neighbours[arc], -given)
        if before > 0 and before <= given:
            _enqueue(start, queue, filled, neighbours[arc])


@device_kernel
def propagate(
    start: Vertices,
    neighbours: Vertices,
    weights: Counts,
    threshold: Counts,
    rewards: Amounts,
    seeds: Vertices,
    seed_start: NDArray[np.int64],
    needs: Counts,
    queues: Vertices,
    outcome: Amounts,
) -> None:
    """For each set of distinct seeds, write how many vertices activate, the last round of any, and their reward.

    `weights` or `rewards` may be a single value that stands for all.

    No race between blocks: each has its own rows. Within a block, `need` and `filled` change only by atomics once
    propagation starts, and one thread alone sees a need stop being positive, so a vertex is queued once. A round reads
    queue slots written before the last barrier and writes only new ones. `filled` is read between two barriers,
    so all threads see the same frontier and leave the loop together.
    """
    which, thread, threads = cuda.blockIdx.x, np.int64(cuda.threadIdx.x), np.int64(cuda.blockDim.x)
    need, queue, size = needs[which], queues[which], len(threshold)
    filled = cuda.shared.array(2, int32)
    if thread < 2:
        filled[thread] = 0
    if thread == 0:
        outcome[which, 2] = 0
    for vertex in range(thread, size, threads):
        need[vertex] = threshold[vertex]
    cuda.syncthreads()
    for position in range(seed_start[which] + thread, seed_start[which + 1], threads):
        need[seeds[position]] = -1
        _enqueue(start, queue, filled, seeds[position])
    cuda.syncthreads()
    ordinary_done, hubs_done, last_round = 0, 0, 0
    ordinary_end, hubs_end = np.int64(filled[ORDINARY]), np.int64(filled[HUBS])
    cuda.syncthreads()
    # Vertices of threshold 0 join round 1.
    for vertex in range(thread, size, threads):
        if need[vertex] == 0:
            _enqueue(start, queue, filled, np.uint32(vertex))
    cuda.syncthreads()
    while True:
        for at in range(ordinary_done + thread // LANES, ordinary_end, threads // LANES):
            _influence(start, neighbours, weights, need, queue, filled, at, thread % LANES, np.int64(LANES))
        for hub in range(hubs_done, hubs_end):
            _influence(start, neighbours, weights, need, queue, filled, size - 1 - hub, thread, threads)
        cuda.syncthreads()
        ordinary_done, hubs_done = ordinary_end, hubs_end
        ordinary_end, hubs_end = np.int64(filled[ORDINARY]), np.int64(filled[HUBS])
        cuda.syncthreads()
        if ordinary_end == ordinary_done and hubs_end == hubs_done:
            break
        last_round += 1
    reward = 0
    for vertex in range(thread, size, threads):
        if need[vertex] <= 0:
            reward += rewards[min(vertex, len(rewards) - 1)]
    cuda.atomic.add(outcome, (which, 2), reward)
    if thread == 0:
        outcome[which, 0] = ordinary_end + hubs_end
        outcome[which, 1] = last_round
