"""What a trial draws for one vertex. The CPU and GPU kernels both call these, in integers, so they agree bit for bit.

A trial is a stream of the generator, and a vertex's draw is at the position of its number in that stream.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from .arrays import Amounts

CERTAIN_ODDS = 1 << 32
LOW, STEP, SHIFT, LEAST, MOST = range(5)
"""Columns of `Chance.noise`."""


class Chance(NamedTuple):
    """An empty array stands for the plain case."""

    odds: Amounts = np.empty(0, np.int64)
    """That each vertex accepts to be a seed, out of CERTAIN_ODDS."""
    noise: Amounts = np.empty((0, 5), np.int64)
    """A row for each vertex: its threshold is (LOW + STEP x 32 random bits) >> SHIFT, kept from LEAST to MOST."""


CERTAIN = Chance()


@register_jitable
def accepts(word: np.uint64, odds: int) -> bool:
    return np.int64(word & np.uint64(0xFFFFFFFF)) < odds


@register_jitable
def moved(word: np.uint64, low: int, step: int, shift: int, least: int, most: int) -> int:
    return min(max((low + step * np.int64(word >> np.uint64(32))) >> shift, least), most)


@register_jitable
def drawn_threshold(word: np.uint64, noise: Amounts, vertex: int | np.integer) -> int:
    return moved(
        word, noise[vertex, LOW], noise[vertex, STEP], noise[vertex, SHIFT], noise[vertex, LEAST], noise[vertex, MOST]
    )
