"""Small forts around seeds.

A fort is a vertex set that stays inactive even when everything outside it is active, so every target set has a
seed in it. A seed that is the only one in some fort can never be dropped.
"""

import numpy as np

from ..arrays import Counts, Csr, Halt, Mask, Vertices
from ..jit import lean_kernel

BALL_SIZES = (12, 96)
"""The small ball settles most seeds at a fraction of the cost."""


def own_a_fort(graph: Csr, sources: Csr, threshold: Counts, seeds: Vertices, tested: Vertices, halt: Halt) -> Mask:
    """Which of `tested` lie in a small fort that holds no other of `seeds`."""
    # A member of a fort has more than this many in-neighbours in it.
    spare = np.diff(sources.start).astype(np.int32) - threshold
    barred = threshold <= 0
    barred[seeds] = True
    found = np.zeros(len(tested), np.bool_)
    inside = np.full(len(threshold), -1, np.int32)
    for size in BALL_SIZES:
        ball, queue = np.empty(size, np.uint32), np.empty(size, np.uint32)
        _peel_balls(graph, sources, spare, barred, tested, found, inside, ball, queue, halt)
    return found


@lean_kernel
def _grow_ball(sources: Csr, spare: Counts, barred: Mask, inside: Counts, ball: Vertices) -> int:
    """Add vertices breadth-first from ``ball[0]``; members get ``inside == 0``."""
    inside[ball[0]] = 0
    head, size = 0, 1
    while head < size:
        for source in sources.neighbours[sources.start[ball[head]] : sources.start[ball[head] + 1]]:
            if inside[source] < 0 and not barred[source] and 3 * spare[source] < len(ball):
                if size == len(ball):
                    return size
                inside[source], ball[size] = 0, source
                size += 1
        head += 1
    return size


@lean_kernel
def _peel_balls(
    graph: Csr,
    sources: Csr,
    spare: Counts,
    barred: Mask,
    tested: Vertices,
    found: Mask,
    inside: Counts,
    ball: Vertices,
    queue: Vertices,
    halt: Halt,
) -> None:
    for position, seed in enumerate(tested):
        if found[position] or spare[seed] >= len(ball) or halt[0]:
            continue
        ball[0] = seed
        size = _grow_ball(sources, spare, barred, inside, ball)
        for member in ball[:size]:
            for target in graph.neighbours[graph.start[member] : graph.start[member + 1]]:
                inside[target] += inside[target] >= 0
        head, tail = 0, 0
        for member in ball[:size]:
            if inside[member] <= spare[member]:
                inside[member], queue[tail] = -1, member
                tail += 1
        # `inside` counts a member's in-neighbours that are members or still queued.
        while head < tail and inside[seed] >= 0:
            for target in graph.neighbours[graph.start[queue[head]] : graph.start[queue[head] + 1]]:
                if inside[target] >= 0:
                    inside[target] -= 1
                    if inside[target] <= spare[target]:
                        inside[target], queue[tail] = -1, target
                        tail += 1
            head += 1
        found[position] = inside[seed] >= 0
        for member in ball[:size]:
            inside[member] = -1
