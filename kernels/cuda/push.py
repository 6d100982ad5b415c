"""Cascades that *push*: each has a block of threads, in which active vertices lower their neighbours' residuals.

Its work follows the cascade, so it suits few or small ones. It also takes weights and coins.
"""

from typing import NamedTuple

import numpy as np
from numba import cuda, int32

from ..arrays import Amounts, Counts, Vertices
from ..coins import is_live
from ..cpu.spreading.batch import ACTIVATED, REWARD, ROUNDS, Block, Tally
from .jit import device_kernel
from .model import Arcs, Draws, accepts_in, arcs_of, threshold_in, value_of

SHARERS = 8
"""Threads that share an ordinary vertex and read its arcs side by side. A block is a multiple of this."""
HUB_DEGREE = 128
"""From this degree on, the whole block shares a vertex."""
ORDINARY, HUBS = 0, 1


class Pushing(NamedTuple):
    graph: Arcs
    draws: Draws
    rewards: Amounts
    tosses: bool
    """Whether the graph's arcs are the slots of kernels/coins.py, and its weights their odds."""
    last_round: int


class _Cascade(NamedTuple):
    stream: np.uint64
    residual: Counts
    queue: Vertices
    filled: Counts
    """How many ORDINARY vertices fill the queue from the front, and how many HUBS from the back."""


@cuda.jit(device=True)
def _enqueue(graph: Arcs, cascade: _Cascade, vertex: int) -> None:
    first, end = arcs_of(graph, vertex)
    if end - first < HUB_DEGREE:
        cascade.queue[cuda.atomic.add(cascade.filled, ORDINARY, 1)] = vertex
    else:
        cascade.queue[len(cascade.queue) - 1 - cuda.atomic.add(cascade.filled, HUBS, 1)] = vertex


@cuda.jit(device=True)
def _influence(model: Pushing, cascade: _Cascade, place: int, sharer: int, sharers: int) -> None:
    first, end = arcs_of(model.graph, np.int64(cascade.queue[place]))
    for arc in range(first + sharer, end, sharers):
        given, target = value_of(model.graph.weights, arc), np.int64(model.graph.neighbours[arc])
        if model.tosses:
            given = np.int64(is_live(cascade.stream, np.uint64(arc), np.uint32(given)))
        if given and 0 < cuda.atomic.add(cascade.residual, target, -given) <= given:
            _enqueue(model.graph, cascade, target)


@device_kernel
def push(model: Pushing, block: Block, residuals: Counts, queues: Vertices, outcomes: Amounts, tally: Tally) -> None:
    """Run all rounds of each cascade, and fill its row of `outcomes`, which must be 0. A tally of length 1 is none.

    No race between blocks: each has its own rows, and the tally changes by atomics. Within a block, `residual` and
    `filled` change only by atomics once propagation starts, and one thread alone sees a residual stop being positive,
    so a vertex is queued once. A round reads queue slots written before the last barrier and writes only new ones.
    `filled` is read between two barriers, so all threads see the same frontier and leave the loop together.
    """
    which, thread, threads = cuda.blockIdx.x, np.int64(cuda.threadIdx.x), np.int64(cuda.blockDim.x)
    filled = cuda.shared.array(2, int32)
    cascade = _Cascade(block.streams[which], residuals[which], queues[which], filled)
    size, counting = len(cascade.residual), len(tally.by_round) > 1
    if thread < 2:
        filled[thread] = 0
    for vertex in range(thread, size, threads):
        cascade.residual[vertex] = threshold_in(model.draws, cascade.stream, vertex)
    cuda.syncthreads()
    for position in range(block.first[which] + thread, block.last[which], threads):
        seed = np.int64(block.seeds[position])
        if accepts_in(model.draws, cascade.stream, seed):
            cascade.residual[seed] = -1
            _enqueue(model.graph, cascade, seed)
    cuda.syncthreads()
    ordinary_done, hubs_done, now = 0, 0, 0
    ordinary_end, hubs_end = np.int64(filled[ORDINARY]), np.int64(filled[HUBS])
    cuda.syncthreads()
    # Vertices of threshold 0 join round 1.
    for vertex in range(thread, size, threads):
        if cascade.residual[vertex] == 0 and model.last_round > 0:
            _enqueue(model.graph, cascade, vertex)
    cuda.syncthreads()
    while True:
        if counting and thread == 0:
            cuda.atomic.add(tally.by_round, now, ordinary_end - ordinary_done + hubs_end - hubs_done)
        if now == model.last_round:
            break
        for place in range(ordinary_done + thread // SHARERS, ordinary_end, threads // SHARERS):
            _influence(model, cascade, place, thread % SHARERS, np.int64(SHARERS))
        for hub in range(hubs_done, hubs_end):
            _influence(model, cascade, size - 1 - hub, thread, threads)
        cuda.syncthreads()
        ordinary_done, hubs_done = ordinary_end, hubs_end
        ordinary_end, hubs_end = np.int64(filled[ORDINARY]), np.int64(filled[HUBS])
        cuda.syncthreads()
        if ordinary_end == ordinary_done and hubs_end == hubs_done:
            break
        now += 1
    reward = 0
    for place in range(thread, ordinary_end + hubs_end, threads):
        active = np.int64(cascade.queue[place if place < ordinary_end else size - 1 - (place - ordinary_end)])
        reward += value_of(model.rewards, active)
        if counting:
            cuda.atomic.add(tally.by_vertex, active, 1)
    cuda.atomic.add(outcomes, (which, REWARD), reward)
    if thread == 0:
        outcomes[which, ACTIVATED], outcomes[which, ROUNDS] = ordinary_end + hubs_end, now
