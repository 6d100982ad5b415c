"""Deciding every seed in turn without a cascade for each.

To decide a block of seeds, with all other seeds already propagated: drop the block if it is all active;
otherwise plant its right half, decide the left half and undo, then plant the left half's survivors, decide the
right half and undo. Each seed is thus judged against the kept seeds before it and all seeds after it, which is
reverseMDG's rule. Cutting a propagation short only keeps seeds that could have gone: the set stays valid.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_VERTICES, Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ..spreading.cascade import Cascade, new_cascade, plant, restart
from ..spreading.tentative import Attempt, attempt, flood, retract
from ..terms import PLAIN, Terms, needs_everyone, worth
from .forts import NO_FORTS, FortList, fort_around
from .swap import WITH, WITHOUT, Swapper, Swaps, activates, new_swapper, replace

DROPPED = np.uint32(0xFFFFFFFF)
UNKNOWN = -1
UNLIMITED = 1 << 32
NO_BUDGET = 1 << 62
NO_SWAPS = Swaps(0, 0, 0.0, 0.0)
MILLION = 1_000_000
FORT_ROOM = 4
"""A pass lists forts until they hold this many times the vertices of the graph."""

FIRST, LAST, HALVES_DONE, CUT_SHORT, REWARD, ATTEMPT = range(6)
"""Columns of a stack frame. A Attempt's fields follow from ATTEMPT on."""


class Plan(NamedTuple):
    """What a pass does with each seed, and how hard it tries."""

    swaps: Swaps = NO_SWAPS
    stream: np.uint64 = np.uint64(0)
    limit: int = UNLIMITED
    """A block's propagation may take this much work for each of its seeds."""
    budget: int = NO_BUDGET
    """The work after which the undecided seeds are kept. The first seed always has its turn."""
    drop: bool = True
    """Without it, the pass only measures each seed's damage, with all the others in place."""
    forts: bool = False
    """Whether to look for a fort around each seed that stays."""
    terms: Terms = PLAIN
    reached: int = 0
    """Where only some must activate, the reward of all the seeds together."""


PRUNE = Plan()


class Sifted(NamedTuple):
    seeds: Vertices
    """For each seed given: itself, its replacement or DROPPED."""
    damage: Counts
    """How many vertices stay inactive without each kept seed, or UNKNOWN.

    Where only some must activate, it is the reward that is lost, in millionths of all that is reached.
    """
    forts: FortList
    """Those that seeds were seen to own."""
    decided: int
    """How many seeds, from the first on, had their turn."""
    work: int


class _Scratch(NamedTuple):
    stack: np.ndarray
    saved: Counts
    """One row of saved residuals for each level. Pages are touched only if an avalanche is large."""
    swapper: Swapper
    forts: FortList
    """With a size for each seed."""


def sift(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    fixed: Vertices,
    seeds: Vertices,
    halt: Halt,
    plan: Plan = PRUNE,
    hints: Vertices = NO_VERTICES,
) -> Sifted:
    """Drop or replace `seeds`, in order, while `fixed` stay in place.

    With `fixed`, the result activates all that `seeds` did. If there are `hints`, each seed gives way to its own
    where that activates it. On `halt` the undecided seeds are kept.
    """
    seeds, damage = seeds.copy(), np.full(len(seeds), UNKNOWN, np.int32)
    if halt[0] or not len(seeds):
        return Sifted(seeds, damage, NO_FORTS, 0, 0)
    size, levels = len(threshold), len(seeds).bit_length() + 2
    scratch = _Scratch(
        np.zeros((levels, ATTEMPT + len(Attempt._fields)), np.int64),
        np.empty((levels, size), threshold.dtype),
        new_swapper(threshold, plan.terms),
        FortList(np.empty(FORT_ROOM * size if plan.forts else 0, np.uint32), np.zeros(len(seeds), np.int32)),
    )
    state = new_cascade(threshold)
    decided, work = _sift(graph, sources, threshold, fixed, seeds, hints, damage, state, scratch, plan, halt)
    members, sizes = scratch.forts
    return Sifted(seeds, damage, FortList(members[: sizes.sum()].copy(), sizes[sizes > 0]), decided, work)


@lean_kernel
def settle_in(graph: Csr, state: Cascade, seeds: Vertices, tail: int) -> tuple[int, int]:
    """Plant and propagate seeds; return the tail and the work."""
    return flood(graph, state, tail, _plant_all(state, seeds, tail))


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
    hints: Vertices,
    damage: Counts,
    state: Cascade,
    scratch: _Scratch,
    plan: Plan,
    halt: Halt,
) -> tuple[int, int]:
    tail, work = settle_in(graph, state, fixed, restart(graph, threshold, state))
    decided, depth, listed = 0, 0, 0
    swapper, terms, partial = scratch.swapper, plan.terms, not needs_everyone(plan.terms)
    scratch.stack[0, LAST], scratch.stack[0, REWARD] = len(seeds), worth(terms, state.trail[:tail])
    swapper.reward[WITH] = plan.reached
    # On entering a frame, the state holds all kept seeds outside its block.
    while depth >= 0 and (work < plan.budget or not decided) and not halt[0]:
        frame, saved = scratch.stack[depth], scratch.saved[depth]
        first, last, halves_done = frame[FIRST], frame[LAST], frame[HALVES_DONE]
        if halves_done == 0:
            waiting = first
            while waiting < last and state.residual[seeds[waiting]] <= 0:
                waiting += 1
            if waiting < last and partial and plan.drop and frame[REWARD] >= terms.need:
                waiting, swapper.reward[WITH] = last, frame[REWARD]
            if waiting == last:
                if plan.drop:
                    for position in range(first, last):
                        seeds[position] = DROPPED
            elif last - first == 1:
                slot, swapper.reward[WITHOUT] = seeds[first:last], frame[REWARD]
                if not frame[CUT_SHORT]:
                    lost = max(swapper.reward[WITH] - frame[REWARD], 0) / max(plan.reached, 1)
                    damage[first] = np.int64(min(lost, 1.0) * MILLION) if partial else len(threshold) - tail
                if plan.forts:
                    size, spent = fort_around(sources, threshold, state, tail, slot[0], scratch.forts.members[listed:])
                    scratch.forts.sizes[first] = size
                    listed += size
                    work += spent
                if len(hints) and hints[first] != DROPPED:
                    reached, spent = activates(graph, state, tail, hints[first], slot, plan.limit, swapper)
                    work += spent
                    if reached:
                        slot[0] = hints[first]
                if plan.swaps.tries:
                    work += replace(graph, sources, state, tail, slot, plan.swaps, plan.stream, swapper)
            if waiting == last or last - first == 1:
                decided, depth = last, depth - 1
                continue
        else:
            kept = frame[ATTEMPT:]
            retract(graph, state, Attempt(kept[0], kept[1], kept[2], kept[3], kept[4], kept[5]), saved)
            tail = kept[0]
            if halves_done == 2:
                depth -= 1
                continue
        middle = (first + last) // 2
        planted = seeds[middle:last] if halves_done == 0 else seeds[first:middle]
        low, high = (first, middle) if halves_done == 0 else (middle, last)
        allowed = plan.limit * (last - first)
        tried = attempt(graph, state, tail, _plant_all(state, planted, tail), seeds[low:high], allowed, saved)
        for field, value in enumerate(tried):
            frame[ATTEMPT + field] = value
        frame[HALVES_DONE] += 1
        tail, work, depth = tried.tail, work + tried.work + 16, depth + 1
        child = scratch.stack[depth]
        child[FIRST], child[LAST], child[HALVES_DONE] = low, high, 0
        child[REWARD] = frame[REWARD] + worth(terms, state.trail[tried.mark : tail]) if partial else 0
        child[CUT_SHORT] = frame[CUT_SHORT] or tried.head < tried.tail
    return decided, work
