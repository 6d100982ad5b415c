"""Deciding every seed in turn without a cascade for each.

To decide a block of seeds, with all other seeds already propagated: drop the block if it is all active;
otherwise plant its right half, decide the left half and undo, then plant the left half's survivors, decide the
right half and undo. Each seed is thus judged against the kept seeds before it and all seeds after it, which is
reverseMDG's rule. Cutting a propagation short only keeps seeds that could have gone: the set stays valid.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Counts, Csr, Halt, Vertices
from ..jit import lean_kernel
from .cascade import Cascade, new_cascade, plant, propagate, restart
from .swap import Swaps, replace
from .trial import Trial, attempt, retract

DROPPED = np.uint32(0xFFFFFFFF)
UNKNOWN = -1
UNLIMITED = 1 << 32
NO_SWAPS = Swaps(0, 0, 0.0, np.uint64(0))

FIRST, LAST, HALVES_DONE, CUT_SHORT, TRIAL = range(5)
"""Columns of a stack frame. A Trial's fields follow from TRIAL on."""


class Sifted(NamedTuple):
    seeds: Vertices
    """For each seed given: itself, its replacement or DROPPED."""
    damage: Counts
    """How many vertices stay inactive without each kept seed, or UNKNOWN."""
    work: int


class _Scratch(NamedTuple):
    stack: np.ndarray
    saved: Counts
    """One row of saved residuals for each level. Pages are touched only if an avalanche is large."""
    failed: Vertices


def sift(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    fixed: Vertices,
    seeds: Vertices,
    halt: Halt,
    swaps: Swaps = NO_SWAPS,
    limit: int = UNLIMITED,
    drop: bool = True,
) -> Sifted:
    """Drop or replace `seeds`, in order, while `fixed` stay in place.

    With `fixed`, the result activates all that `seeds` did. A block's propagation may take `limit` work for each of
    its seeds. On `halt` the undecided seeds are kept. Without `drop`, it only
    measures each seed's damage, with all the others in place.
    """
    seeds, damage = seeds.copy(), np.full(len(seeds), UNKNOWN, np.int32)
    if halt[0] or not len(seeds):
        return Sifted(seeds, damage, 0)
    size, levels = len(threshold), len(seeds).bit_length() + 2
    scratch = _Scratch(
        np.zeros((levels, TRIAL + len(Trial._fields)), np.int64),
        np.empty((levels, size), np.int32),
        np.full(size, DROPPED),
    )
    state = new_cascade(size)
    work = _sift(graph, sources, threshold, fixed, seeds, damage, state, scratch, swaps, limit, drop, halt)
    return Sifted(seeds, damage, work)


@lean_kernel
def _plant_all(state: Cascade, seeds: Vertices, tail: int) -> int:
    for seed in seeds:
        if seed != DROPPED:
            tail = plant(state, seed, tail)
    return tail


@lean_kernel
def _sift(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    fixed: Vertices,
    seeds: Vertices,
    damage: Counts,
    state: Cascade,
    scratch: _Scratch,
    swaps: Swaps,
    limit: int,
    drop: bool,
    halt: Halt,
) -> int:
    tail = restart(graph, threshold, state)
    tail = propagate(graph, state, tail, _plant_all(state, fixed, tail))
    work, depth = len(graph.neighbours), 0
    scratch.stack[0, LAST] = len(seeds)
    # On entering a frame, the state holds all kept seeds outside its block.
    while depth >= 0 and not halt[0]:
        frame, saved = scratch.stack[depth], scratch.saved[depth]
        first, last, halves_done = frame[FIRST], frame[LAST], frame[HALVES_DONE]
        if halves_done == 0:
            waiting = first
            while waiting < last and state.residual[seeds[waiting]] <= 0:
                waiting += 1
            if waiting == last:
                for position in range(first, last if drop else first):
                    seeds[position] = DROPPED
            elif last - first == 1:
                if not frame[CUT_SHORT]:
                    damage[first] = len(threshold) - tail
                if swaps.tries:
                    work += replace(graph, sources, state, tail, seeds[first:last], swaps, saved, scratch.failed)
            if waiting == last or last - first == 1:
                depth -= 1
                continue
        else:
            kept = frame[TRIAL:]
            retract(graph, state, Trial(kept[0], kept[1], kept[2], kept[3], kept[4], kept[5]), saved)
            tail = kept[0]
            if halves_done == 2:
                depth -= 1
                continue
        middle = (first + last) // 2
        planted = seeds[middle:last] if halves_done == 0 else seeds[first:middle]
        low, high = (first, middle) if halves_done == 0 else (middle, last)
        allowed = limit * (last - first)
        trial = attempt(graph, state, tail, _plant_all(state, planted, tail), seeds[low:high], allowed, saved)
        for field, value in enumerate(trial):
            frame[TRIAL + field] = value
        frame[HALVES_DONE] += 1
        tail, work, depth = trial.tail, work + trial.work + 16, depth + 1
        child = scratch.stack[depth]
        child[FIRST], child[LAST], child[HALVES_DONE] = low, high, 0
        child[CUT_SHORT] = frame[CUT_SHORT] or trial.head < trial.tail
    return work
