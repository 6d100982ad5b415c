"""Up to 1,024 trials side by side, with a bit for each: their state, and the kernels that begin and end their cascades.

A vertex has a row of 32-bit words, and each thread takes one word. So the threads of a warp read a row in one go. An
*item* is a word's place in an array of such rows.
"""

from typing import NamedTuple

import numpy as np
from numba import cuda

from ..arrays import Amounts, Counts, Vertices, Words
from ..cpu.spreading.batch import ACTIVATED, REWARD, Block, Tally
from .jit import device_kernel
from .model import Arcs, Draws, accepts_in, arcs_of, threshold_in, value_of

WORD_BITS, MOST_WORDS = 32, 32
LISTED_IN, CHANGED_IN, UNFINISHED = range(3)
"""Columns of `State.marks`: the last round in which a vertex was put on each list, and how many of its words wait."""
LISTED, CHANGED = 0, 1
"""The lists: of the vertices that a round must look at, and of those that it has changed."""


class Trials(NamedTuple):
    streams: Words
    count: int
    shift: int
    """A row has 2^shift words. The number of threads must be a multiple of that."""


class State(NamedTuple):
    active: Vertices
    coming: Vertices
    """What `active` will be after this round."""
    marks: Counts
    lists: Vertices
    lengths: Counts
    """Of the lists. This and the next have a row for even rounds and one for odd ones, so one can be cleared."""
    moved: Vertices
    """A row of words, with the trials in which some vertex activated."""


@cuda.jit(device=True)
def own_word(trials: Trials) -> int:
    """The word that this thread takes, in every row that it comes to."""
    return np.int64(cuda.grid(1)) & ((1 << trials.shift) - 1)


@cuda.jit(device=True)
def own_rows(trials: Trials) -> tuple[int, int]:
    """This thread's first row, and the stride to its next."""
    return np.int64(cuda.grid(1)) >> trials.shift, np.int64(cuda.gridsize(1)) >> trials.shift


@cuda.jit(device=True)
def trials_in(trials: Trials, word: int) -> int:
    return min(max(trials.count - WORD_BITS * word, 0), WORD_BITS)


@cuda.jit(device=True)
def used_bits(trials: Trials, word: int) -> int:
    return (1 << trials_in(trials, word)) - 1


@cuda.jit(device=True)
def is_active(active: Vertices, trials: Trials, vertex: int, trial: int) -> bool:
    return (np.int64(active[(vertex << trials.shift) + (trial >> 5)]) >> (trial & 31)) & 1 == 1


@cuda.jit(device=True)
def residual_in(sources: Arcs, draws: Draws, active: Vertices, trials: Trials, vertex: int, trial: int) -> int:
    """What a vertex still lacks in one trial."""
    residual, (first, end) = threshold_in(draws, trials.streams[trial], vertex), arcs_of(sources, vertex)
    for arc in range(first, end):
        if is_active(active, trials, np.int64(sources.neighbours[arc]), trial):
            residual -= value_of(sources.weights, arc)
    return residual


@device_kernel
def plant_sets(draws: Draws, block: Block, longest: int, active: Vertices, trials: Trials) -> None:
    """Add each trial's seeds that accept. Here a row is a position in the sets. No race: it writes by atomics."""
    word, (first, stride) = own_word(trials), own_rows(trials)
    for position in range(first, longest, stride):
        # Most often all trials have one set, and then a word is written once.
        held, bits = 0, 0
        for bit in range(trials_in(trials, word)):
            trial = WORD_BITS * word + bit
            if block.first[trial] + position < block.last[trial]:
                seed = np.int64(block.seeds[block.first[trial] + position])
                if seed != held and bits:
                    cuda.atomic.or_(active, (held << trials.shift) + word, np.uint32(bits))
                    bits = 0
                held, bits = seed, bits | np.int64(accepts_in(draws, trials.streams[trial], seed)) << bit
        if bits:
            cuda.atomic.or_(active, (held << trials.shift) + word, np.uint32(bits))


@device_kernel
def begin_rounds(state: State, trials: Trials, by_round: Amounts) -> None:
    """List every vertex for round 1. `marks`, `lengths` and `moved` must be 0. No race: sums change by atomics."""
    word, (first, stride), seeds = own_word(trials), own_rows(trials), 0
    for vertex in range(first, len(state.marks), stride):
        item = (vertex << trials.shift) + word
        state.coming[item] = bits = state.active[item]
        seeds += cuda.popc(bits)
        if np.int64(bits) != used_bits(trials, word):
            cuda.atomic.add(state.marks, (vertex, UNFINISHED), 1)
        if word == 0:
            state.lists[LISTED, vertex] = vertex
    if seeds and len(by_round) > 1:
        cuda.atomic.add(by_round, 0, seeds)
    if cuda.grid(1) == 0:
        state.lengths[1, LISTED] = len(state.marks)


@device_kernel
def add_up(rewards: Amounts, size: int, active: Vertices, trials: Trials, outcomes: Amounts, tally: Tally) -> None:
    """Add to each trial's row of `outcomes`. Here a thread takes one trial. No race: sums change by atomics."""
    width = WORD_BITS << trials.shift
    # With fewer threads than trials, each takes several.
    for task in range(np.int64(cuda.grid(1)), max(cuda.gridsize(1) // width, 1) * width, cuda.gridsize(1)):
        trial, activated, reward = task % width, 0, 0
        for vertex in range(task // width, size if trial < trials.count else 0, max(cuda.gridsize(1) // width, 1)):
            if is_active(active, trials, vertex, trial):
                activated, reward = activated + 1, reward + value_of(rewards, vertex)
        if activated:
            cuda.atomic.add(outcomes, (trial, ACTIVATED), activated)
            cuda.atomic.add(outcomes, (trial, REWARD), reward)
    word, (first, stride) = own_word(trials), own_rows(trials)
    for vertex in range(first, size if len(tally.by_round) > 1 else 0, stride):
        cuda.atomic.add(tally.by_vertex, vertex, np.int64(cuda.popc(active[(vertex << trials.shift) + word])))
