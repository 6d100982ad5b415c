"""Sorting the vertices by a score."""

import numpy as np

from ..arrays import Vertices
from ..jit import lean_kernel
from ..keys import Keys

DIGIT_BITS = 11
BUCKETS = 1 << DIGIT_BITS


def rank(scores: Keys) -> Vertices:
    """Vertices by descending non-negative float32 score, ties by lowest index."""
    order = np.empty(len(scores), np.uint32)
    scratch = np.empty((2, len(scores)), np.uint64)
    # Non-negative floats order as their bit patterns do.
    _radix_rank(scores.view(np.uint32), scratch, np.zeros((3, BUCKETS), np.uint32), order)
    return order


def top(scores: Keys, count: int) -> np.ndarray:
    """The positions of the `count` highest scores, highest first, ties by lowest index."""
    # Only the partition's value is used, since the order in which it leaves ties differs between processors.
    high = np.flatnonzero(scores >= np.partition(scores, -count)[-count])
    return high[np.argsort(-scores[high], kind="stable")[:count]]


def rank_any(scores: np.ndarray) -> Vertices:
    """The same for real numbers of any sign and precision."""
    scores = scores.astype(np.float64, copy=False)
    with np.errstate(over="ignore"):
        least = scores.min(initial=0, where=np.isfinite(scores))
        order = rank(np.abs(np.maximum(scores - least, 0).astype(np.float32)))
    # Single precision may have tied scores that differ. A stable sort is quick on what is nearly in order.
    ordered = scores[order]
    return order[np.argsort(-ordered, kind="stable")] if (ordered[1:] > ordered[:-1]).any() else order


@lean_kernel
def _radix_rank(bits: Vertices, scratch: np.ndarray, slots: Vertices, order: Vertices) -> None:
    mask, low, high = np.uint64(BUCKETS - 1), np.uint64(DIGIT_BITS), np.uint64(2 * DIGIT_BITS)
    half = np.uint64(32)
    for value in bits:
        word = np.uint64(value)
        slots[0, word & mask] += 1
        slots[1, (word >> low) & mask] += 1
        slots[2, word >> high] += 1
    for digit in range(3):
        filled = 0
        for bucket in range(BUCKETS - 1, -1, -1):
            filled, slots[digit, bucket] = filled + slots[digit, bucket], filled
    # After each stable pass, the words are sorted by the digits seen so far.
    for vertex in range(len(bits)):
        word = np.uint64(bits[vertex])
        scratch[0, slots[0, word & mask]] = (word << half) | np.uint64(vertex)
        slots[0, word & mask] += 1
    for word in scratch[0]:
        middle = (word >> (half + low)) & mask
        scratch[1, slots[1, middle]] = word
        slots[1, middle] += 1
    for word in scratch[1]:
        order[slots[2, word >> (half + high)]] = np.uint32(word)
        slots[2, word >> (half + high)] += 1
