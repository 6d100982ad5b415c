"""Testing every seed of a set in turn, without a whole cascade for each.

reverseMDG drops a seed if the others activate it. To have "all the others" in place cheaply, the seeds are halved
recursively. Given a block of seeds, with every seed outside it already propagated:

1. plant the block's right half, decide the left half, and undo;
2. plant what is left of the left half, decide the right half, and undo.

At a leaf, one seed thus faces the kept seeds before it and all seeds after it, which is reverseMDG's rule. A seed that
cannot be dropped may be swapped there. Cutting a propagation short only keeps seeds that could have gone, so the set
stays valid.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import DROPPED, NO_VERTICES, Amounts, Counts, Csr, Halt, Mask, Vertices
from ...jit import inline_kernel, lean_kernel
from ..spreading.cascade import Cascade, new_cascade, restart
from ..spreading.tentative import Attempt, attempt, plant_all, retract, spread_from
from ..terms import ALL_ONE, EVERYONE, PLAIN, Terms, total_of
from .forts import NO_FORTS, FortList, fort_around
from .swap import NO_SWAPS, WITH, WITHOUT, Swapper, Swaps, can_replace, new_swapper, swap_seed

UNKNOWN = -1
"""In place of a seed's damage that has not been measured."""
UNLIMITED = 1 << 32
"""In place of a limit on the work for one seed."""
NO_WORK_LIMIT = 1 << 62
"""In place of a limit on the work of a whole pass."""
FORT_ROOM = 4
"""A pass lists forts until they hold this many times the vertices of the graph."""
HALVING_WORK = 16


class Plan(NamedTuple):
    """What a pass does with each seed, and how hard it tries. By default it is reverseMDG."""

    swaps: Swaps = NO_SWAPS
    stream: np.uint64 = np.uint64(0)
    seed_work: int = UNLIMITED
    """A propagation is cut short after this much work for each seed of its block."""
    work_limit: int = NO_WORK_LIMIT
    """After this much work the pass ends, and keeps the undecided seeds. The first seed always has its turn."""
    drop: bool = True
    """Without it, the pass only measures each seed's damage, with all the others in place."""
    largest_fort: int = 0
    """A fort of up to so many vertices is looked for around each seed that stays."""
    terms: Terms = PLAIN
    reached: int = 0
    """The reward of all the seeds together. It need not be given if every vertex must activate."""


PRUNE = Plan()


class Sifted(NamedTuple):
    seeds: Vertices
    """For each seed given: itself, its replacement or DROPPED."""
    damage: Amounts
    """The reward that is lost without each kept seed, or UNKNOWN. If all must activate, it counts vertices."""
    forts: FortList
    """Those that seeds were seen to own."""
    decided: int
    """How many seeds, from the first on, had their turn."""
    work: int


class _Stack(NamedTuple):
    """The recursion, with an entry for each level. Numba cannot cache a function that calls itself."""

    first: Amounts
    last: Amounts
    """The level's block is ``seeds[first:last]``."""
    halves_done: Amounts
    reward: Amounts
    """Of the seeds outside the block."""
    cut_short: Mask
    """Whether a propagation of those seeds was cut short, so that too little is active."""
    attempts: Amounts
    """A row with the fields of the `Attempt` that planted one half of the block."""
    saved: Counts
    """A row of residuals for that attempt. Its pages are touched only if the avalanche is large."""


class _Pass(NamedTuple):
    graph: Csr
    sources: Csr
    threshold: Counts
    seeds: Vertices
    hints: Vertices
    damage: Amounts
    forts: FortList
    """With a size for each seed, which stays 0 where none is found."""
    fort_members: Amounts
    """One number: how much of `forts.members` is filled."""
    state: Cascade
    swapper: Swapper
    plan: Plan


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
    """One pass that drops or replaces `seeds`, in order, while the seeds in `fixed` stay in place.

    If there are `hints`, each seed gives way to its own hint where that can replace it. On `halt` the undecided seeds
    are kept.
    """
    seeds, damage = seeds.copy(), np.full(len(seeds), UNKNOWN, np.int64)
    if halt[0] or not len(seeds):
        return Sifted(seeds, damage, NO_FORTS, 0, 0)
    size, levels = len(threshold), len(seeds).bit_length() + 2
    if plan.terms.need == EVERYONE:
        plan = plan._replace(terms=plan.terms._replace(reward=ALL_ONE, need=size), reached=size)
    first, last, halves_done, reward = np.zeros((4, levels), np.int64)
    stack = _Stack(
        first,
        last,
        halves_done,
        reward,
        cut_short=np.zeros(levels, np.bool_),
        attempts=np.zeros((levels, len(Attempt._fields)), np.int64),
        saved=np.empty((levels, size), threshold.dtype),
    )
    members = np.empty(FORT_ROOM * size if plan.largest_fort else 0, np.uint32)
    sizes, filled = np.zeros(len(seeds), np.int32), np.zeros(1, np.int64)
    state, swapper = new_cascade(threshold), new_swapper(threshold, plan.terms, plan.reached)
    job = _Pass(graph, sources, threshold, seeds, hints, damage, FortList(members, sizes), filled, state, swapper, plan)
    decided, work = _recurse(job, fixed, stack, halt)
    return Sifted(seeds, damage, FortList(members[: filled[0]].copy(), sizes[sizes > 0]), decided, work)


@inline_kernel
def _drop_if_redundant(job: _Pass, first: int, last: int, reward: int) -> bool:
    """Whether the other seeds activate the whole block, or meet the goal without it."""
    waiting = first
    while waiting < last and job.state.residual[job.seeds[waiting]] <= 0:
        waiting += 1
    if not job.plan.drop:
        return waiting == last
    if waiting < last:
        if reward < job.plan.terms.need:
            return False
        job.swapper.reward[WITH] = reward
    for position in range(first, last):
        job.seeds[position] = DROPPED
    return True


@inline_kernel
def _list_fort(job: _Pass, position: int, tail: int) -> int:
    room = job.forts.members[job.fort_members[0] :][: job.plan.largest_fort]
    size, work = fort_around(job.sources, job.threshold, job.state, tail, job.seeds[position], room)
    job.forts.sizes[position] = size
    job.fort_members[0] += size
    return work


@inline_kernel
def _take_hint(job: _Pass, position: int, tail: int) -> int:
    hint, slot = job.hints[position], job.seeds[position : position + 1]
    holds, work = can_replace(job.graph, job.state, tail, hint, slot, job.plan.seed_work, job.swapper)
    if holds:
        slot[0] = hint
    return work


@inline_kernel
def _visit_kept_seed(job: _Pass, position: int, tail: int, reward: int, cut_short: bool) -> int:
    """All that is done at a leaf, where the other seeds have spread and brought `reward`. Returns the work."""
    plan, swapper, work = job.plan, job.swapper, 0
    swapper.reward[WITHOUT] = reward
    if not cut_short:
        job.damage[position] = max(swapper.reward[WITH] - reward, 0)
    if plan.largest_fort:
        work += _list_fort(job, position, tail)
    if len(job.hints) and job.hints[position] != DROPPED:
        work += _take_hint(job, position, tail)
    if plan.swaps.tries:
        slot = job.seeds[position : position + 1]
        work += swap_seed(job.graph, job.sources, job.state, tail, slot, plan.swaps, plan.stream, swapper)
    return work


@inline_kernel
def _enter_half(job: _Pass, stack: _Stack, level: int, tail: int) -> Attempt:
    """Plant one half of a level's block, and make the other half the block of the next level."""
    first, last = stack.first[level], stack.last[level]
    middle = (first + last) // 2
    if stack.halves_done[level] == 0:
        low, high, planted = first, middle, job.seeds[middle:last]
    else:
        low, high, planted = middle, last, job.seeds[first:middle]
    queued, limit = plant_all(job.state, planted, tail), job.plan.seed_work * (last - first)
    tried = attempt(job.graph, job.state, tail, queued, job.seeds[low:high], limit, stack.saved[level])
    for field, value in enumerate(tried):
        stack.attempts[level, field] = value
    stack.halves_done[level] += 1
    stack.first[level + 1], stack.last[level + 1], stack.halves_done[level + 1] = low, high, 0
    stack.reward[level + 1] = stack.reward[level] + total_of(job.plan.terms.reward, job.state.trail[tail : tried.tail])
    stack.cut_short[level + 1] = stack.cut_short[level] or tried.head < tried.tail
    return tried


@inline_kernel
def _leave_half(job: _Pass, stack: _Stack, level: int) -> int:
    """Undo `_enter_half`, and return the tail from before it."""
    row = stack.attempts[level]
    tried = Attempt(row[0], row[1], row[2], row[3], row[4], row[5])
    retract(job.graph, job.state, tried, stack.saved[level])
    return tried.mark


@lean_kernel
def _recurse(job: _Pass, fixed: Vertices, stack: _Stack, halt: Halt) -> tuple[int, int]:
    """Returns how many seeds were decided, and the work."""
    tail, work = spread_from(job.graph, job.state, fixed, restart(job.graph, job.threshold, job.state))
    stack.last[0], stack.reward[0] = len(job.seeds), total_of(job.plan.terms.reward, job.state.trail[:tail])
    decided, level = 0, 0
    # When a level is entered, the state holds the cascade of all kept seeds outside its block.
    while level >= 0 and (work < job.plan.work_limit or not decided) and not halt[0]:
        first, last = stack.first[level], stack.last[level]
        if stack.halves_done[level]:
            tail = _leave_half(job, stack, level)
        elif _drop_if_redundant(job, first, last, stack.reward[level]):
            decided = last
        elif last - first == 1:
            work += _visit_kept_seed(job, first, tail, stack.reward[level], stack.cut_short[level])
            decided = last
        if decided == last:
            level -= 1
        else:
            tried = _enter_half(job, stack, level, tail)
            tail = tried.tail
            work += tried.work + HALVING_WORK
            level += 1
    return decided, work
