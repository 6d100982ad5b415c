"""What a trial draws for one vertex. The CPU and GPU kernels both call these, in integers, so they agree bit for bit.

A trial is a stream of the generator, and a vertex's draw is at the position of its number in that stream.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from .arrays import Amounts, Counts, Mask, Vertices
from .rng import draw

CERTAIN_ODDS = 1 << 32
LOW, STEP, SHIFT, LEAST, MOST = range(5)
"""Columns of `Chance.noise`."""


class Chance(NamedTuple):
    """An empty array stands for the plain case."""

    odds: Amounts = np.empty(0, np.int64)
    """That each vertex accepts to be a seed, out of CERTAIN_ODDS."""
    noise: Amounts = np.empty((0, 5), np.int64)
    """A row for each vertex: its threshold is (LOW + STEP x 32 random bits) >> SHIFT, kept from LEAST to MOST."""

    def of(self, vertices: Vertices) -> "Chance":
        """For some of the vertices, numbered in that order."""
        return Chance(*(part[vertices] if len(part) else part for part in self))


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


def trial_of(chance: Chance, threshold: Counts, stream: np.uint64) -> tuple[Counts, Mask]:
    """Every vertex's threshold in one trial, and whether it would accept; in NumPy, to check the kernels by."""
    with np.errstate(over="ignore"):
        words = np.asarray(draw(stream, np.arange(len(threshold), dtype=np.uint64)))
    low, high = (words % 2**32).astype(np.int64), (words >> np.uint64(32)).astype(np.int64)
    if len(noise := chance.noise):
        drawn = (noise[:, LOW] + noise[:, STEP] * high) >> noise[:, SHIFT]
        threshold = np.clip(drawn, noise[:, LEAST], noise[:, MOST]).astype(threshold.dtype)
    return threshold, low < (chance.odds if len(chance.odds) else CERTAIN_ODDS)
