"""Measuring gains in the 32 probes of one word. kernels/probing.py says what a gain is, and `bits.py` has the terms.

Each thread follows one vertex's avalanche in one probe; such a pair is a *task*. The residuals are shared, so it notes
what its avalanche has changed in a hash table of its own. Most avalanches need only a small table. The others are put
off for a second launch, with fewer threads and larger tables.
"""

from typing import NamedTuple

import numpy as np
from numba import cuda

from ..arrays import Amounts, Counts, Vertices
from ..probing import MOST_OPEN_ARCS, Gauge, drawn_key
from .bits import WORD_BITS, Trials, is_active, residual_in
from .jit import device_kernel
from .model import Arcs, Draws, accepts_in, arcs_of, value_of
from .stages import ENOUGH, Keying

SMALL_TABLE, LARGE_TABLE = 64, 1 << (2 * MOST_OPEN_ARCS).bit_length()
PUT_OFF = -1


class Tasks(NamedTuple):
    """Task t is for vertex t // 32, in the word's probe t % 32."""

    listed: Amounts
    length: Amounts
    """One number."""


class Notes(NamedTuple):
    """A column for each thread."""

    keys: Amounts
    """The number of the thread's task in the high half, and a vertex in the low. Those of older tasks are free."""
    residuals: Amounts
    avalanche: Vertices


@device_kernel
def list_tasks(
    sources: Arcs,
    draws: Draws,
    keying: Keying,
    brackets: Amounts,
    active: Vertices,
    trials: Trials,
    word: int,
    residuals: Amounts,
    counts: Counts,
    tasks: Tasks,
) -> None:
    """Fill `residuals`, count the vertices that are measured, and list those of them that are inactive.

    No race: a thread for each residual, and the rest changes by atomics.
    """
    for task in range(np.int64(cuda.grid(1)), len(residuals), cuda.gridsize(1)):
        vertex, trial = task >> 5, WORD_BITS * word + (task & 31)
        if trial >= trials.count:
            continue
        stream, residual = trials.streams[trial], 0
        if not is_active(active, trials, vertex, trial):
            residual = residual_in(sources, draws, active, trials, vertex, trial)
        residuals[task], key = residual, drawn_key(stream, vertex, np.int64(keying.logits[vertex]), keying.noise)
        if key >= 0 and (key <= brackets[trial, ENOUGH] or not accepts_in(draws, stream, vertex)):
            cuda.atomic.add(counts, vertex, 1)
            if residual > 0:
                tasks.listed[cuda.atomic.add(tasks.length, 0, 1)] = task


@cuda.jit(device=True)
def _slot(notes: Notes, turn: int, vertex: int) -> int:
    """Where this thread's table has the vertex, or else where it has room for it."""
    thread, mask = cuda.grid(1), len(notes.keys) - 1
    slot = (vertex * 0x61C88647 >> 16) & mask
    while notes.keys[slot, thread] >> 32 == turn and notes.keys[slot, thread] != (turn << 32) | vertex:
        slot = (slot + 1) & mask
    return slot


@cuda.jit(device=True)
def _residual(residuals: Amounts, notes: Notes, turn: int, probe: int, vertex: int) -> int:
    shared = residuals[(vertex << 5) + probe]
    if shared <= 0:
        return shared
    slot = _slot(notes, turn, vertex)
    return notes.residuals[slot, cuda.grid(1)] if notes.keys[slot, cuda.grid(1)] >> 32 == turn else shared


@cuda.jit(device=True)
def _note(notes: Notes, turn: int, vertex: int, residual: int) -> None:
    slot = _slot(notes, turn, vertex)
    notes.keys[slot, cuda.grid(1)], notes.residuals[slot, cuda.grid(1)] = (turn << 32) | vertex, residual


@cuda.jit(device=True)
def _gain(graph: Arcs, gauge: Gauge, residuals: Amounts, notes: Notes, turn: int, task: int) -> int:
    """As the CPU's `gain_of`; or PUT_OFF, if the table would be over half full."""
    thread, seed, probe = cuda.grid(1), task >> 5, task & 31
    gain, head, tail, open_arcs = value_of(gauge.worth, seed), 0, 1, 0
    notes.avalanche[0, thread] = seed
    _note(notes, turn, seed, 0)
    while True:
        first, end = arcs_of(graph, np.int64(notes.avalanche[head, thread]))
        for arc in range(first, end):
            target, given = np.int64(graph.neighbours[arc]), value_of(graph.weights, arc)
            residual = _residual(residuals, notes, turn, probe, target)
            if residual > given:
                gain, open_arcs = gain + gauge.foresight * given // residual, open_arcs + 1
            elif residual > 0:
                gain, open_arcs = gain + value_of(gauge.worth, target), open_arcs + 1
                notes.avalanche[tail, thread] = target
                tail += tail < gauge.most_followed
        if head + 1 == tail or open_arcs > MOST_OPEN_ARCS:
            return gain
        if 2 * open_arcs > len(notes.keys):
            return PUT_OFF
        for arc in range(first, end):
            target = np.int64(graph.neighbours[arc])
            residual = _residual(residuals, notes, turn, probe, target)
            if residual > 0:
                _note(notes, turn, target, residual - value_of(graph.weights, arc))
        head += 1


@device_kernel
def measure(
    graph: Arcs, gauge: Gauge, residuals: Amounts, notes: Notes, tasks: Tasks, later: Tasks, gains: Amounts
) -> None:
    """Add each task's gain, or list it for `later`. No race: each thread has its own notes, and sums use atomics."""
    thread, turn = np.int64(cuda.grid(1)), 0
    for slot in range(len(notes.keys) if thread < tasks.length[0] else 0):
        notes.keys[slot, thread] = 0
    for place in range(thread, tasks.length[0], cuda.gridsize(1)):
        task, turn = tasks.listed[place], turn + 1
        gain = _gain(graph, gauge, residuals, notes, turn, task)
        if gain == PUT_OFF:
            later.listed[cuda.atomic.add(later.length, 0, 1)] = task
        else:
            cuda.atomic.add(gains, task >> 5, gain)
