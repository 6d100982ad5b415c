"""Rounds that *pull*: a vertex that still waits in some trial reads its in-neighbours' rows.

`bits.py` has the terms. Without weights, the 32 trials of a word are counted together. Their residuals are
*bit-sliced*: plane j is a word that holds bit j of each.
"""

from typing import NamedTuple

import numpy as np
from numba import cuda, uint32

from ..arrays import Amounts, Counts, Vertices
from ..cpu.spreading.batch import ROUNDS
from .bits import (
    CHANGED,
    CHANGED_IN,
    LISTED,
    LISTED_IN,
    UNFINISHED,
    WORD_BITS,
    State,
    Trials,
    own_rows,
    own_word,
    residual_in,
    trials_in,
    used_bits,
)
from .jit import device_kernel
from .model import Arcs, Draws, arcs_of, threshold_in

MOST_PLANES = 16
LARGEST_BLOCK = 256
FIRST_PLANE, STORED, PLANES, LEAST = range(4)
"""Columns of `Sliced.layout`. A vertex's thresholds take so many PLANES, and what they exceed LEAST by is STORED."""


class Sliced(NamedTuple):
    """Each trial's thresholds. A `layout` with no columns for planes means that trials are counted one by one."""

    layout: Counts
    rows: Vertices


@device_kernel
def slice_thresholds(draws: Draws, sliced: Sliced, trials: Trials) -> None:
    """No race: each thread has its own column of `planes`, and writes only its own items."""
    planes, thread = cuda.shared.array((MOST_PLANES, LARGEST_BLOCK), uint32), cuda.threadIdx.x
    word, (first, stride) = own_word(trials), own_rows(trials)
    for vertex in range(first, len(sliced.layout), stride):
        stored = sliced.layout[vertex, STORED]
        for plane in range(stored):
            planes[plane, thread] = 0
        for bit in range(trials_in(trials, word) if stored else 0):
            excess = threshold_in(draws, trials.streams[WORD_BITS * word + bit], vertex) - sliced.layout[vertex, LEAST]
            for plane in range(stored):
                planes[plane, thread] |= np.uint32(((excess >> plane) & 1) << bit)
        for plane in range(stored):
            row = np.int64(sliced.layout[vertex, FIRST_PLANE]) + plane
            sliced.rows[(row << trials.shift) + word] = planes[plane, thread]


@cuda.jit(device=True)
def _count_down(planes: Vertices, depth: int, given: int) -> int:
    """Take 1 off the numbers that `given` names. Returns those that fall below 0."""
    thread, borrow, plane = cuda.threadIdx.x, given, 0
    while borrow and plane < depth:
        bits = np.int64(planes[plane, thread])
        planes[plane, thread], borrow = bits ^ borrow, borrow & ~bits
        plane += 1
    return borrow


@cuda.jit(device=True)
def _met_together(
    sources: Arcs, sliced: Sliced, active: Vertices, trials: Trials, vertex: int, waiting: int, planes: Vertices
) -> int:
    layout, word, carry = sliced.layout[vertex], own_word(trials), 0
    for plane in range(layout[PLANES]):
        least, excess = waiting * ((np.int64(layout[LEAST]) >> plane) & 1), 0
        if plane < layout[STORED]:
            excess = np.int64(sliced.rows[((np.int64(layout[FIRST_PLANE]) + plane) << trials.shift) + word])
        planes[plane, cuda.threadIdx.x] = least ^ excess ^ carry
        carry = (least & excess) | (carry & (least ^ excess))
    # With 1 taken off first, a number falls below 0 just when its threshold is met.
    unmet = waiting & ~_count_down(planes, layout[PLANES], waiting)
    arc, end = arcs_of(sources, vertex)
    while unmet and arc < end:
        given = np.int64(active[(np.int64(sources.neighbours[arc]) << trials.shift) + word])
        unmet &= ~_count_down(planes, layout[PLANES], given & unmet)
        arc += 1
    return waiting & ~unmet


@cuda.jit(device=True)
def _met_one_by_one(sources: Arcs, draws: Draws, active: Vertices, trials: Trials, vertex: int, waiting: int) -> int:
    met, first_trial = 0, WORD_BITS * own_word(trials)
    for bit in range(WORD_BITS):
        if (waiting >> bit) & 1 and residual_in(sources, draws, active, trials, vertex, first_trial + bit) <= 0:
            met |= 1 << bit
    return met


@cuda.jit(device=True)
def _put_on_list(state: State, which: int, column: int, vertex: int, now: int) -> None:
    """For round `now`, unless it is on that list already."""
    if state.marks[vertex, column] != now and cuda.atomic.exch(state.marks, (vertex, column), now) != now:
        state.lists[which, cuda.atomic.add(state.lengths, (now & 1, which), 1)] = vertex


@device_kernel
def pull(
    sources: Arcs, draws: Draws, sliced: Sliced, state: State, trials: Trials, now: int, by_round: Amounts
) -> None:
    """The first half of a round: find the trials in which each listed vertex activates.

    No race: it reads `active` and the LISTED list, and writes neither. Each item of `coming` has one thread, each
    column of `planes` too, and all else changes by atomics or belongs to the next round.
    """
    planes = cuda.shared.array((MOST_PLANES, LARGEST_BLOCK), uint32)
    word, (first, stride), moved, joined = own_word(trials), own_rows(trials), 0, 0
    for place in range(first, np.int64(state.lengths[now & 1, LISTED]), stride):
        vertex = np.int64(state.lists[LISTED, place])
        item = (vertex << trials.shift) + word
        waiting = used_bits(trials, word) & ~np.int64(state.active[item])
        if not waiting:
            continue
        if sliced.layout.shape[1] > PLANES:
            met = _met_together(sources, sliced, state.active, trials, vertex, waiting, planes)
        else:
            met = _met_one_by_one(sources, draws, state.active, trials, vertex, waiting)
        if met:
            state.coming[item] = np.int64(state.active[item]) | met
            moved, joined = moved | met, joined + cuda.popc(np.uint32(met))
            _put_on_list(state, CHANGED, CHANGED_IN, vertex, now)
            if met == waiting:
                cuda.atomic.add(state.marks, (vertex, UNFINISHED), -1)
    if moved:
        cuda.atomic.or_(state.moved, (now & 1, word), np.uint32(moved))
        if len(by_round) > 1:
            cuda.atomic.add(by_round, now, joined)
    if cuda.grid(1) == 0:
        state.lengths[~now & 1, LISTED] = 0


@device_kernel
def end_round(graph: Arcs, state: State, trials: Trials, now: int, outcomes: Amounts) -> None:
    """The second half: make the changes, and list the out-neighbours that still wait for the next round.

    No race: it reads `coming`, the CHANGED list and this round's `moved`, and writes none of them.
    """
    word, (first, stride) = own_word(trials), own_rows(trials)
    for place in range(first, np.int64(state.lengths[now & 1, CHANGED]), stride):
        vertex = np.int64(state.lists[CHANGED, place])
        state.active[(vertex << trials.shift) + word] = state.coming[(vertex << trials.shift) + word]
        first_arc, end = arcs_of(graph, vertex)
        for arc in range(first_arc + word, end, 1 << trials.shift):
            target = np.int64(graph.neighbours[arc])
            if state.marks[target, UNFINISHED]:
                _put_on_list(state, LISTED, LISTED_IN, target, now + 1)
    for trial in range(np.int64(cuda.grid(1)), trials.count, cuda.gridsize(1)):
        if (np.int64(state.moved[now & 1, trial >> 5]) >> (trial & 31)) & 1:
            outcomes[trial, ROUNDS] = now
    if first == 0:
        state.moved[~now & 1, word] = state.lengths[~now & 1, CHANGED] = 0
