"""Seeding probes in stages, with a bit for each. kernels/probing.py says what a probe is, and `bits.py` has the terms.

Each probe bisects for its own stop: it plants all stages down to the middle of its *bracket*, and keeps that cascade to
build on if it falls short of the need.
"""

from typing import NamedTuple

import numpy as np
from numba import cuda

from ..arrays import Amounts, Counts, Mask, Vertices
from ..cpu.spreading.batch import REWARD
from ..probing import Logits, drawn_key
from .bits import WORD_BITS, Trials, own_rows, own_word, trials_in
from .jit import device_kernel
from .model import Draws, accepts_in

ENOUGH, SHORT = 0, 1
"""Columns of the brackets: the stages from the first key on meet the need, and those from the second on do not."""


class Keying(NamedTuple):
    logits: Logits
    noise: Counts
    """In rising order."""
    required: Mask


@device_kernel
def plant_stages(
    draws: Draws, keying: Keying, brackets: Amounts, kept: Vertices, active: Vertices, trials: Trials
) -> None:
    """Add the required seeds and the stages down to the middle of each bracket. No race: a thread for each item."""
    word, (first, stride) = own_word(trials), own_rows(trials)
    for vertex in range(first, len(keying.logits), stride):
        item, logit = (vertex << trials.shift) + word, np.int64(keying.logits[vertex])
        bits, highest = np.int64(kept[item]), logit + keying.noise[len(keying.noise) - 1]
        for bit in range(trials_in(trials, word)):
            trial = WORD_BITS * word + bit
            stream, lowest = trials.streams[trial], (brackets[trial, ENOUGH] + brackets[trial, SHORT] + 1) >> 1
            is_seed = keying.required[vertex] or (
                highest >= lowest and drawn_key(stream, vertex, logit, keying.noise) >= lowest
            )
            if is_seed and accepts_in(draws, stream, vertex):
                bits |= 1 << bit
        active[item] = bits


@device_kernel
def keep_short(
    outcomes: Amounts, need: int, brackets: Amounts, size: int, active: Vertices, kept: Vertices, trials: Trials
) -> None:
    """Keep the cascades that fell short, or whose brackets have closed. No race: a thread for each item."""
    word, (first, stride), short = own_word(trials), own_rows(trials), 0
    for bit in range(trials_in(trials, word)):
        trial = WORD_BITS * word + bit
        is_closed = brackets[trial, SHORT] - brackets[trial, ENOUGH] == 1
        short |= np.int64(is_closed or outcomes[trial, REWARD] < need) << bit
    for vertex in range(first, size if short else 0, stride):
        item = (vertex << trials.shift) + word
        kept[item] = np.int64(kept[item]) | (np.int64(active[item]) & short)


@device_kernel
def narrow(outcomes: Amounts, need: int, brackets: Amounts, count: int) -> None:
    """Halve each bracket that is still open. No race: a thread for each probe."""
    for trial in range(np.int64(cuda.grid(1)), count, cuda.gridsize(1)):
        enough, short = brackets[trial, ENOUGH], brackets[trial, SHORT]
        if short - enough > 1:
            brackets[trial, SHORT if outcomes[trial, REWARD] < need else ENOUGH] = (enough + short + 1) >> 1
