"""Choosing, one after another, the vertices that meet most further samples for their cost."""

import heapq
from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Halt, Mask, Vertices
from ...jit import kernel, lean_kernel
from ..terms import amount
from .samples import Samples

FREE = 0.01
"""Added to each cost, so that free vertices differ too."""


class Cover(NamedTuple):
    first: Amounts
    through: Vertices
    """The samples that hold vertex v are ``through[first[v]:first[v + 1]]``."""
    meets: Amounts
    """For each vertex, how many samples it would add."""
    met: Mask


@kernel
def new_cover(samples: Samples, halt: Halt) -> Cover:
    members, ends = samples.members, samples.ends
    counts = np.zeros(len(samples.alone) + 1, np.int64)
    for member in members:
        counts[member] += 1
    first, through = np.cumsum(counts), np.empty(len(members), np.uint32)
    for sample in range(len(ends)):
        if halt[0]:
            break
        for member in members[ends[sample - 1] if sample else 0 : ends[sample]]:
            first[member] -= 1
            through[first[member]] = sample
    return Cover(first, through, counts[:-1] + samples.alone, np.zeros(len(ends), np.bool_))


@lean_kernel
def take(samples: Samples, cover: Cover, vertex: np.uint32) -> int:
    """Make it a seed, and return the number of samples that this adds."""
    added, ends = cover.meets[vertex], samples.ends
    for sample in cover.through[cover.first[vertex] : cover.first[vertex + 1]]:
        if not cover.met[sample]:
            cover.met[sample] = True
            for member in samples.members[ends[sample - 1] if sample else 0 : ends[sample]]:
                cover.meets[member] -= 1
    cover.meets[vertex] = 0
    return added


@kernel
def extend(
    samples: Samples, cover: Cover, allowed: Vertices, cost: Amounts, money: int, pause: int, halt: Halt
) -> tuple[Vertices, int]:
    """Take affordable vertices until they have cost `pause`. Returns them, and the number of samples that they add."""
    heap = [(-cover.meets[vertex] / (amount(cost, vertex) + FREE), vertex) for vertex in allowed]
    heapq.heapify(heap)
    chosen, count, spent, added = np.empty(len(allowed), np.uint32), 0, 0, 0
    while heap and spent <= pause and not halt[0]:
        stale, vertex = heapq.heappop(heap)
        merit = cover.meets[vertex] / (amount(cost, vertex) + FREE)
        if spent + amount(cost, vertex) > money or not merit:
            continue
        if merit < -stale:
            heapq.heappush(heap, (-merit, vertex))
            continue
        chosen[count], count, spent = vertex, count + 1, spent + amount(cost, vertex)
        added += take(samples, cover, vertex)
    return chosen[:count], added
