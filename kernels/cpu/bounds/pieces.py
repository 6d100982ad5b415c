"""Solving small pieces of a graph exactly, with vertex sets held as the bits of one word."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Counts, Csr, Halt, Mask, Vertices
from ...jit import lean_kernel
from ..bits import popcount

LARGEST_PIECE = 62


class Piece(NamedTuple):
    """A vertex set on its own, with everything outside it active."""

    sources: NDArray[np.int64]
    """For each member, the bits of its in-neighbours."""
    need: Counts
    closed: NDArray[np.int64]
    """The search stack: what is active at each depth, and the member seeded there."""
    picked: Counts
    slot: Counts
    """For every vertex of the graph, its place in the piece while one is loaded, and otherwise -1."""


def new_piece(num_vertices: int) -> Piece:
    words, counts = np.zeros((2, LARGEST_PIECE + 2), np.int64), np.zeros((2, LARGEST_PIECE + 2), np.int32)
    return Piece(words[0], counts[0], words[1], counts[1], np.full(num_vertices, -1, np.int32))


@lean_kernel
def load(piece: Piece, sources: Csr, threshold: Counts, members: Vertices) -> None:
    for place, vertex in enumerate(members):
        piece.slot[vertex] = place
    for place, vertex in enumerate(members):
        piece.sources[place], piece.need[place] = 0, threshold[vertex]
        for source in sources.neighbours[sources.start[vertex] : sources.start[vertex + 1]]:
            if piece.slot[source] < 0:
                piece.need[place] -= 1
            else:
                piece.sources[place] |= 1 << piece.slot[source]
    for vertex in members:
        piece.slot[vertex] = -1


@lean_kernel
def closure(piece: Piece, size: int, active: int) -> int:
    """The bits of all members that end up active, from those in `active`."""
    before = -1
    while active != before:
        before = active
        for place in range(size):
            active |= np.int64(popcount(piece.sources[place] & active) >= piece.need[place]) << place
    return active


@lean_kernel
def _seeds_still_needed(piece: Piece, size: int, active: int) -> int:
    """At least this many: the next vertex to activate by itself must have its whole residual seeded."""
    least = size - popcount(active)
    for place in range(size):
        if not (active >> place) & 1:
            least = min(least, piece.need[place] - popcount(piece.sources[place] & active))
    return least


@lean_kernel
def optimum(piece: Piece, size: int, steps: int) -> tuple[int, bool]:
    """A lower bound on the loaded piece's seeds, and whether ``piece.picked`` begins with a set that meets it.

    Sizes are tried in turn, each by a depth-first search over ascending members, until `steps` run out.
    """
    everyone = (1 << size) - 1
    piece.closed[0] = closure(piece, size, np.int64(0))
    if piece.closed[0] == everyone:
        return 0, True
    for allowed in range(_seeds_still_needed(piece, size, piece.closed[0]), size + 1):
        depth, piece.picked[0] = 0, -1
        while depth >= 0:
            piece.picked[depth] += 1
            place = np.int64(piece.picked[depth])
            if place == size:
                depth -= 1
                continue
            if (piece.closed[depth] >> place) & 1:
                continue
            steps -= 1
            if steps < 0:
                return allowed, False
            active = closure(piece, size, piece.closed[depth] | 1 << place)
            if active == everyone:
                return allowed, True
            if depth + 1 + _seeds_still_needed(piece, size, active) <= allowed:
                # Worth going on only if the members still to come could finish the job.
                if closure(piece, size, active | everyone >> place << place) == everyone:
                    depth += 1
                    piece.closed[depth], piece.picked[depth] = active, place
                else:
                    depth -= 1
    return size, False


@lean_kernel
def solve_components(
    sources: Csr,
    threshold: Counts,
    order: Vertices,
    ends: Counts,
    steps: int,
    piece: Piece,
    solved: Mask,
    seeded: Mask,
    halt: Halt,
) -> None:
    """Mark the small components, stretches of `order`, that yield within `steps`, and their optimal seeds."""
    first = 0
    for last in ends:
        members, first = order[first:last], last
        if len(members) > LARGEST_PIECE or halt[0]:
            continue
        load(piece, sources, threshold, members)
        size, met = optimum(piece, len(members), steps)
        if met:
            for member in members:
                solved[member] = True
            for place in piece.picked[:size]:
                seeded[members[place]] = True
