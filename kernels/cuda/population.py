"""Keys, crossover and ranking for a chunk of individuals.

The grid's y axis is the individual and its x axis strides over vertices, so every access is coalesced. Arrays are
two-dimensional, and Numba works out their offsets in 64 bits: population x vertices may pass 2^31.
"""

import numpy as np
from numba import cuda

from ..arrays import Counts, Vertices, Words
from ..keys import Keys, key, priority
from .jit import device_kernel


@device_kernel
def make_keys(
    keys: Keys, row: Counts, parent: Counts, elite: Counts, bias: Keys, stream: Words, degree: Keys, scores: Keys
) -> None:
    """Fill each new individual's row of `keys`, and its row of `scores` with their priorities.

    No race: each element is written by one thread, and the rows written are never the parents' rows that are read.
    """
    child = cuda.blockIdx.y
    for vertex in range(cuda.grid(1), len(degree), cuda.gridsize(1)):
        value = key(keys, parent[child], elite[child], bias[child], stream[child], vertex)
        keys[row[child], vertex] = value
        scores[child, vertex] = priority(value, degree[vertex])


@device_kernel
def pack(score_bits: Vertices, words: Words) -> None:
    """Make words whose ascending order is descending score, then ascending vertex.

    All words of a row differ, so any sort gives the CPU's order. No race: one thread for each element.
    """
    child = cuda.blockIdx.y
    for vertex in range(cuda.grid(1), words.shape[1], cuda.gridsize(1)):
        inverted = np.uint64(0xFFFFFFFF) - np.uint64(score_bits[child, vertex])
        words[child, vertex] = (inverted << np.uint64(32)) | np.uint64(vertex)


@device_kernel
def unpack(words: Words, orders: Vertices) -> None:
    """Keep the vertex of each sorted word. No race: one thread for each element."""
    child = cuda.blockIdx.y
    for position in range(cuda.grid(1), words.shape[1], cuda.gridsize(1)):
        orders[child, position] = np.uint32(words[child, position] & np.uint64(0xFFFFFFFF))
