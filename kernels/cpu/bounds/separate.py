"""Separation for the covering program: finding constraints that its fractional solution `x`, or an invalid set, breaks.

For any vertex set U, the optimum of U with everything outside it active is a lower bound on the seeds inside U.
A fort is the case where that optimum is at least 1.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ...rng import below, draw, unit
from ..spreading.cascade import Cascade, plant, propagate, restart, undo
from .pieces import LARGEST_PIECE, Piece, closure, load, optimum

Weights = NDArray[np.float64]

MIN_VIOLATION = 0.02


class Rows(NamedTuple):
    """Row i says that ``members[start[i]:start[i + 1]]`` hold at least ``demand[i]`` seeds."""

    start: Counts
    members: Vertices
    demand: Counts


class Grower(NamedTuple):
    spare: Counts
    """In-degree less threshold. With more in-neighbours than this in a set, a member is not activated from outside."""
    inside: Counts
    """Each vertex's in-neighbours in the growing set."""
    members: Vertices
    trial: Vertices
    piece: Piece


@lean_kernel
def _join(graph: Csr, grower: Grower, vertex: np.uint32, size: int) -> None:
    grower.members[size], grower.piece.slot[vertex] = vertex, size
    for target in graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]:
        grower.inside[target] += 1


@lean_kernel
def _grow(
    graph: Csr, sources: Csr, x: Weights, grower: Grower, root: np.uint32, level: int, least: int, word: np.uint64
) -> int:
    """Grow a vertex set around `root`, with little of `x` in it, and return its size.

    It aims at `least` members or more, each of which still lacks `level` when everything outside is active.
    """
    spare, inside, members, _, piece = grower
    _join(graph, grower, root, np.int64(0))
    size, settled, weight = 1, 0, x[root]
    haste = 0.01 + 0.3 * unit(word) ** 2
    # The first `settled` members have their residual.
    while size < LARGEST_PIECE and (weight < level or size < least):
        while settled < size and inside[members[settled]] >= spare[members[settled]] + level:
            settled += 1
        if settled == size and size >= least:
            break
        word = draw(word, size)
        member = members[settled] if settled < size else members[below(word, size)]
        cheapest, chosen = np.inf, root
        for source in sources.neighbours[sources.start[member] : sources.start[member + 1]]:
            if piece.slot[source] < 0 and spare[source] < LARGEST_PIECE // 2:
                cost = x[source] + haste * (max(spare[source] + level - inside[source], 0) + unit(draw(word, source)))
                if cost < cheapest:
                    cheapest, chosen = cost, source
        if chosen != root:
            _join(graph, grower, chosen, size)
            size, weight = size + 1, weight + x[chosen]
        elif settled < size:
            settled += 1
        else:
            least -= 1
    for member in members[:size]:
        piece.slot[member] = -1
        for target in graph.neighbours[graph.start[member] : graph.start[member + 1]]:
            inside[target] = 0
    return size


@lean_kernel
def _inactive_part(
    sources: Csr, threshold: Counts, piece: Piece, members: Vertices, without: int, part: Vertices
) -> int:
    """Load into `piece` and `part` the members that stay inactive when those in the bits `without` are active."""
    load(piece, sources, threshold, members)
    active, size = closure(piece, len(members), without), 0
    for place, member in enumerate(members):
        if not (active >> place) & 1:
            part[size] = member
            size += 1
    load(piece, sources, threshold, part[:size])
    return size


@lean_kernel
def _weight(x: Weights, members: Vertices) -> float:
    total = 0.0
    for member in members:
        total += x[member]
    return total


@lean_kernel
def _sharpen(sources: Csr, threshold: Counts, x: Weights, grower: Grower, size: int, steps: int) -> tuple[int, int]:
    """Take members out while that does not lessen the violation; return the size and the demand."""
    members, trial, piece = grower.members, grower.trial, grower.piece
    size = _inactive_part(sources, threshold, piece, members[:size], np.int64(0), members)
    demand = optimum(piece, size, steps)[0]
    violation = demand - _weight(x, members[:size])
    if demand == 0 or violation < -1 + MIN_VIOLATION:
        return 0, 0
    place = size - 1
    while place >= 0:
        smaller = _inactive_part(sources, threshold, piece, members[:size], 1 << place, trial)
        if smaller:
            needs = optimum(piece, smaller, steps)[0]
            if needs - _weight(x, trial[:smaller]) >= violation - 1e-9:
                size, demand, violation = smaller, needs, needs - _weight(x, trial[:smaller])
                for position in range(size):
                    members[position] = trial[position]
        place = min(place, size) - 1
    return (size, demand) if violation > MIN_VIOLATION else (0, 0)


@lean_kernel
def find_pieces(
    graph: Csr,
    sources: Csr,
    threshold: Counts,
    x: Weights,
    roots: Vertices,
    reach: int,
    steps: int,
    stream: np.uint64,
    grower: Grower,
    rows: Rows,
    halt: Halt,
) -> int:
    """Write at most one violated row for each root and return their number.

    Pieces are padded to up to `reach` members. `x` is raised to meet each row found, so that the next ones differ.
    """
    count = 0
    for root in roots:
        if halt[0] or rows.start[count] + LARGEST_PIECE > len(rows.members):
            break
        word = draw(stream, root)
        level = 1 + np.int64(below(word, min(threshold[root], reach)))
        least = np.int64(below(draw(word, 1), reach))
        size = _grow(graph, sources, x, grower, root, level, least, draw(word, 2))
        size, demand = _sharpen(sources, threshold, x, grower, size, steps)
        if size:
            lift = (demand - _weight(x, grower.members[:size])) / size
            for position, member in enumerate(grower.members[:size]):
                rows.members[rows.start[count] + position] = member
                x[member] += lift
            rows.demand[count], rows.start[count + 1] = demand, rows.start[count] + size
            count += 1
    return count


@lean_kernel
def leave_minimal_fort(graph: Csr, threshold: Counts, order: Vertices, state: Cascade, halt: Halt) -> None:
    """Seed each vertex of `order` unless that would activate everything. What stays inactive is a fort."""
    tail = restart(graph, threshold, state)
    for vertex in order:
        if halt[0]:
            return
        reached = propagate(graph, state, tail, plant(state, vertex, tail))
        if reached == len(threshold):
            undo(graph, state, tail, reached, reached)
        else:
            tail = reached
