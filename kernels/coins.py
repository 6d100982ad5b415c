"""The independent cascade model's trials, as a coin for each arc. The CPU and GPU kernels agree on them bit for bit.

A drawn threshold gives the same model, but needs a draw and a count at the end of every arc. Coins are several times
quicker to simulate, as one word holds the leading bits of eight, and those settle nearly all that fall badly.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from .arrays import Csr, Vertices, Words
from .rng import draw

SURE_ARC = 1 << 31
"""The odds of an arc that is always live."""
GROUP = 8
TARGET, ODDS = 0, 1
_REST_BITS = 24
"""Of a coin's 31 bits, all but the leading 7."""
_TOP_BITS = np.uint64(0x8080808080808080)
_LEADING, _REST = np.uint64(0x5555555555555555), np.uint64(0x3333333333333333)
"""They turn a trial's stream into those of its coins."""


class Coins(NamedTuple):
    """A graph whose arcs lie in *slots*. Each vertex has whole groups of them, filled up with arcs of odds 0."""

    first_group: Vertices
    slots: Vertices
    """A row with the TARGET and the ODDS."""
    limits: Words
    """For each group, a byte for each slot: 128 more than the highest leading bits with which its arc can be live."""


def coins_of(graph: Csr, odds: Vertices) -> Coins:
    start = graph.start.astype(np.int64)
    first_group = np.concatenate([[0], np.cumsum(-(-np.diff(start) // GROUP))])
    slot = np.repeat(GROUP * first_group[:-1] - start[:-1], np.diff(start)) + np.arange(len(odds))
    slots = np.zeros((GROUP * first_group[-1], 2), np.uint32)
    slots[slot, TARGET], slots[slot, ODDS] = graph.neighbours, odds
    limits = 128 + ((slots[:, ODDS].astype(np.int64) - 1) >> _REST_BITS)
    return Coins(first_group.astype(np.uint32), slots, limits.astype(np.uint8).view("<u8"))


@register_jitable
def hopeful(stream: np.uint64, group: int | np.integer, limits: np.uint64) -> np.uint64:
    """The top bit of each byte is set if the leading bits of that slot's coin allow its arc to be live."""
    return (limits - (draw(stream ^ _LEADING, group) & ~_TOP_BITS)) & _TOP_BITS


@register_jitable
def is_live(stream: np.uint64, slot: np.uint64, odds: np.uint32) -> bool:
    place = (slot & np.uint64(GROUP - 1)) * np.uint64(8)
    leading = (draw(stream ^ _LEADING, slot >> np.uint64(3)) >> place) & np.uint64(127)
    return (leading << np.uint64(_REST_BITS)) | (draw(stream ^ _REST, slot) >> np.uint64(64 - _REST_BITS)) < odds


def live_graph(coins: Coins, stream: np.uint64) -> Csr:
    """The arcs that are live in one trial; in NumPy, to check the kernels by."""
    with np.errstate(over="ignore"):
        live = is_live(stream, np.arange(len(coins.slots), dtype=np.uint64), coins.slots[:, ODDS])
    start = np.concatenate([[0], np.cumsum(live)])[GROUP * coins.first_group.astype(np.int64)]
    return Csr(start.astype(np.uint32), coins.slots[live, TARGET])
