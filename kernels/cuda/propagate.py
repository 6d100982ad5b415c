"""Threshold propagation in rounds for many cascades: a block for each, with its draws and all rounds in one launch."""

import numpy as np
from numba import cuda, int32

from ..arrays import Amounts, Counts, Vertices, Words
from ..chance import accepts, drawn_threshold, rule_of
from ..rng import draw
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
    odds: Amounts,
    rules: Amounts,
    quantiles: Amounts,
    seeds: Vertices,
    first_seed: Amounts,
    last_seed: Amounts,
    streams: Words,
    needs: Counts,
    queues: Vertices,
    outcome: Amounts,
    by_vertex: Amounts,
    by_round: Amounts,
    noisy: bool,
    counting: bool,
    round_limit: int,
) -> None:
    """For each cascade, write how many vertices activate, the last round of any, and their reward.

    `weights`, `rewards` or `odds` may be a single value that stands for all. With `counting`, each cascade is added to
    `by_vertex` and `by_round`. At the end just the active vertices have a need of 0 or less, if the limit is not 0.

    No race between blocks: each has its own rows, and the two sums change by atomics.
    Within a block, `need` and `filled` change only by atomics once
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
        if noisy:
            need[vertex] = drawn_threshold(draw(streams[which], vertex), rule_of(rules, vertex), quantiles)
        else:
            need[vertex] = threshold[vertex]
    cuda.syncthreads()
    for position in range(first_seed[which] + thread, last_seed[which], threads):
        seed = seeds[position]
        if accepts(draw(streams[which], seed), odds[seed if len(odds) > 1 else 0]):
            need[seed] = -1
            _enqueue(start, queue, filled, seed)
    cuda.syncthreads()
    ordinary_done, hubs_done, last_round = 0, 0, 0
    ordinary_end, hubs_end = np.int64(filled[ORDINARY]), np.int64(filled[HUBS])
    cuda.syncthreads()
    # Vertices of threshold 0 join round 1.
    for vertex in range(thread, size, threads):
        if need[vertex] == 0 and round_limit > 0:
            _enqueue(start, queue, filled, np.uint32(vertex))
    cuda.syncthreads()
    while True:
        if counting and thread == 0:
            cuda.atomic.add(by_round, last_round, ordinary_end - ordinary_done + hubs_end - hubs_done)
        if last_round == round_limit:
            break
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
    for place in range(thread, ordinary_end + hubs_end, threads):
        active = np.int64(queue[place] if place < ordinary_end else queue[size - 1 - (place - ordinary_end)])
        reward += rewards[active if len(rewards) > 1 else 0]
        if counting:
            cuda.atomic.add(by_vertex, active, 1)
    cuda.atomic.add(outcome, (which, 2), reward)
    if thread == 0:
        outcome[which, 0] = ordinary_end + hubs_end
        outcome[which, 1] = last_round
