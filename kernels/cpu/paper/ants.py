"""One ant's construction of a target set."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Counts, Csr, Vertices
from ...jit import inline_kernel, lean_kernel
from ...keys import Keys
from ...rng import draw, unit
from ..spreading.cascade import Cascade, plant, propagate, restart

MISSES = 6
"""Active vertices stay on the list until it is full, or until this many draws in a row have hit them."""


class Candidates(NamedTuple):
    """A list of the best-scored vertices, and the running sums of their scores."""

    count: int
    """How many inactive vertices the list is kept filled with."""
    vertices: Vertices
    sums: NDArray[np.float64]


def new_candidates(count: int) -> Candidates:
    return Candidates(count, np.empty(2 * count, np.uint32), np.zeros(2 * count + 1))


@inline_kernel
def _append(room: Candidates, held: int, vertex: np.uint32, score: Keys) -> int:
    room.vertices[held], room.sums[held + 1] = vertex, room.sums[held] + score[vertex]
    return held + 1


@lean_kernel
def _drop_active(room: Candidates, held: int, residual: Counts, score: Keys) -> int:
    kept = 0
    for vertex in room.vertices[:held]:
        if residual[vertex] > 0:
            kept = _append(room, kept, vertex, score)
    return kept


@lean_kernel
def _roulette(room: Candidates, held: int, residual: Counts, score: Keys, word: np.uint64) -> tuple[np.uint32, int]:
    """An inactive candidate, and the list's new length."""
    while True:
        for _ in range(MISSES):
            word = draw(word, 1)
            vertex = room.vertices[np.searchsorted(room.sums[1:held], unit(word) * room.sums[held], side="right")]
            if residual[vertex] > 0:
                return vertex, held
        held = _drop_active(room, held, residual, score)


@lean_kernel
def construct(
    graph: Csr,
    threshold: Counts,
    score: Keys,
    order: Vertices,
    determinism: float,
    stream: np.uint64,
    room: Candidates,
    state: Cascade,
    seeds: Vertices,
) -> int:
    """Seed the best candidate with probability `determinism`, or else draw one in proportion to its score.

    `order` is by descending score, and then by number. Returns the number of seeds.
    """
    tail, residual = restart(graph, threshold, state), state.residual
    size, best, held, inactive, cursor = 0, 0, 0, 0, 0
    while tail < len(threshold):
        while inactive < room.count and cursor < len(order):
            if residual[order[cursor]] > 0:
                held = held if held < len(room.vertices) else _drop_active(room, held, residual, score)
                held, inactive = _append(room, held, order[cursor], score), inactive + 1
            cursor += 1
        word = draw(stream, size)
        if unit(word) < determinism:
            while residual[order[best]] <= 0:
                best += 1
            seeds[size] = order[best]
        else:
            seeds[size], held = _roulette(room, held, residual, score, word)
        mark, last = tail, order[cursor - 1]
        tail, size = propagate(graph, state, tail, plant(state, seeds[size], tail)), size + 1
        for vertex in state.trail[mark:tail]:
            inactive -= (score[vertex] > score[last]) | ((score[vertex] == score[last]) & (vertex <= last))
    return size
