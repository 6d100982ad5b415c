"""A counter-based generator: every draw is a pure function of a stream and a counter.

The mixing function is SplitMix64's (Steele, Lea and Flood, OOPSLA 2014).
These functions compile for both the CPU and the GPU.
"""

import numpy as np
from numba.extending import register_jitable

GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@register_jitable
def draw(stream: np.uint64, counter: int | np.integer) -> np.uint64:
    """The 64 random bits at one position of a stream."""
    word = stream + np.uint64(counter) * GOLDEN
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@register_jitable
def unit(word: np.uint64) -> np.float32:
    """A number in [0, 1) from the top 24 bits, which float32 holds exactly."""
    return np.float32(np.int32(word >> np.uint64(40))) * np.float32(2.0**-24)


@register_jitable
def below(word: np.uint64, bound: int | np.integer) -> np.uint64:
    """An integer in [0, bound) from the low 32 bits."""
    return ((word & np.uint64(0xFFFFFFFF)) * np.uint64(bound)) >> np.uint64(32)
