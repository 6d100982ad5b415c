"""Independent cascades in rounds, one after another, by tossing the coins of kernels/coins.py."""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Halt, Mask, Vertices, Words
from ...chance import accepts
from ...coins import GROUP, ODDS, TARGET, Coins, hopeful, is_live
from ...jit import lean_kernel
from ...rng import draw
from ..bits import ONE, lowest_bit
from ..prefetch import prefetch
from ..terms import total_of
from .batch import ACTIVATED, REWARD, ROUNDS, Block, Model, Tally


class Room(NamedTuple):
    """What one thread works with. Between cascades, no vertex is active."""

    active: Mask
    queue: Vertices
    """The active vertices, and behind them room for the target of every arc."""
    groups: Vertices
    hopes: Words
    """The groups of this round in which some slots are still to be settled, and which slots those are."""


def new_room(coins: Coins) -> Room:
    size, groups = len(coins.first_group), len(coins.limits) + 1
    queue = np.empty(size + len(coins.slots), np.uint32)
    return Room(np.zeros(size, np.bool_), queue, np.empty(groups, np.uint32), np.empty(groups, np.uint64))


@lean_kernel
def _round(coins: Coins, room: Room, stream: np.uint64, head: int, tail: int) -> int:
    """The vertices from `head` to `tail` toss their arcs' coins. Returns the new tail."""
    (first_group, slots, limits), (active, queue, groups, hopes), count = coins, room, np.uint64(0)
    # Each loop writes always and keeps only what counts, since whether a coin falls well cannot be predicted.
    for position in range(head, tail):
        prefetch(limits, first_group[queue[np.uint64(min(position + 4, tail - 1))]])
        vertex = queue[np.uint64(position)]
        for group in range(first_group[vertex], first_group[vertex + 1]):
            groups[count], hopes[count] = group, hopeful(stream, group, limits[group])
            count += np.uint64(hopes[count] != 0)
    # Listing the live arcs' targets first gives the cache time to fetch whether they are active.
    reached = tail
    while count:
        listed, count = count, np.uint64(0)
        for place in range(listed):
            prefetch(slots, np.uint64(groups[place]) * np.uint64(2 * GROUP))
        for place in range(listed):
            group, hope = groups[place], hopes[place]
            slot = np.uint64(group) * np.uint64(GROUP) + np.uint64(lowest_bit(hope) >> 3)
            groups[count], hopes[count] = group, hope & (hope - ONE)
            count += np.uint64(hopes[count] != 0)
            queue[np.uint64(reached)] = target = slots[slot, TARGET]
            reached += is_live(stream, slot, slots[slot, ODDS])
            prefetch(active, target)
    for position in range(tail, reached):
        queue[np.uint64(tail)] = target = queue[np.uint64(position)]
        tail += not active[target]
        active[target] = True
        prefetch(first_group, target)
    return tail


@lean_kernel
def spread_by_coins(
    model: Model, coins: Coins, block: Block, room: Room, outcomes: Amounts, tally: Tally, halt: Halt
) -> int:
    """Fill a row of `outcomes` for each cascade. Returns the number of activations, as a measure of the work."""
    odds, counting, total = model.chance.odds, len(tally.by_round) > 0, 0
    for which, stream in enumerate(block.streams):
        if halt[0]:
            break
        head, tail, now = np.int64(0), np.int64(0), 0
        for seed in block.seeds[block.first[which] : block.last[which]]:
            if not len(odds) or accepts(draw(stream, seed), odds[seed]):
                room.active[seed], room.queue[tail] = True, seed
                tail += 1
        # The vertices of round `now` lie from `head` to `tail`.
        while True:
            if counting:
                tally.by_round[now] += tail - head
            if now == model.last_round:
                break
            head, tail = tail, _round(coins, room, stream, head, tail)
            if tail == head:
                break
            now += 1
        for vertex in room.queue[:tail]:
            room.active[vertex] = False
            if counting:
                tally.by_vertex[vertex] += 1
        outcomes[which, ACTIVATED], outcomes[which, ROUNDS] = tail, now
        outcomes[which, REWARD] = total_of(model.rewards, room.queue[:tail])
        total += tail
    return total
