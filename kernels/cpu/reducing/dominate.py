"""Seeds that some smallest target set holds, found by an exchange argument.

A vertex w *dominates* v if w can take v's place in any target set. That is so if w alone activates v. It is also so
if w influences all that v does, and v, without its seed, activates no later than w did. If w and the vertices that
it dominates contain a fort, every target set has a seed among them, and that seed may as well be w.
That holds without weights, where every vertex must activate, and for vertices that cost at least as much as w.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Halt, Mask, Vertices
from ...jit import inline_kernel, lean_kernel
from ..adjacency import around, degree
from ..terms import ALL_ONE, FORBIDDEN, amount

LARGEST_DEGREE = 256
"""Vertices of higher degree are not taken for dominated, which keeps a sweep nearly linear."""
LARGEST_GROUP = 64

INFLUENCED, INFLUENCING, IN_GROUP = 1, 2, 4
"""Bits of `marks`: an out-neighbour of w, an in-neighbour of w, and w or a vertex that it dominates."""


class _Scratch(NamedTuple):
    marks: np.ndarray
    helped: Counts
    """How many in-neighbours of each vertex w alone activates."""
    group: Vertices
    gone: Mask
    """Forced earlier in this sweep, and so no longer part of the graph."""
    cost: Amounts


def dominant_seeds(graph: Csr, sources: Csr, threshold: Counts, halt: Halt, cost: Amounts = ALL_ONE) -> Mask:
    """Vertices that may all be made seeds together. Every threshold must be 1 or more."""
    size = len(threshold)
    scratch = _Scratch(
        np.zeros(size, np.uint8),
        np.zeros(size, np.int32),
        np.empty(LARGEST_GROUP, np.uint32),
        np.zeros(size, np.bool_),
        cost,
    )
    _sweep(graph, sources, threshold.copy(), scratch, halt)
    return scratch.gone


@inline_kernel
def _may_join(graph: Csr, scratch: _Scratch, size: int, vertex: np.uint32) -> bool:
    taken = scratch.gone[vertex] or scratch.marks[vertex] & IN_GROUP
    as_dear = amount(scratch.cost, vertex) >= amount(scratch.cost, scratch.group[0])
    return as_dear and not taken and size < LARGEST_GROUP and degree(graph, vertex) <= LARGEST_DEGREE


@inline_kernel
def _takes_the_place_of(
    graph: Csr, sources: Csr, need: Counts, scratch: _Scratch, w: np.uint32, v: np.uint32, spare: int
) -> bool:
    """Whether w dominates its out-neighbour v by the second rule. `spare` is w's in-degree less its threshold."""
    marks, gone = scratch.marks, scratch.gone
    for target in around(graph, v):
        if target != w and not marks[target] & INFLUENCED and not gone[target]:
            return False
    # When w activated, all but its spare in-neighbours were active, so v may count on the shared ones less that many.
    shared = 0
    for source in around(sources, v):
        shared += not gone[source] and (source == w or marks[source] & INFLUENCING != 0)
    return shared - spare >= need[v]


@lean_kernel
def _gather(graph: Csr, sources: Csr, need: Counts, scratch: _Scratch, w: np.uint32) -> int:
    """Put w and vertices that it dominates into the group, and return their number."""
    marks, helped, group, gone, _ = scratch
    spare = -np.int64(need[w])
    for source in around(sources, w):
        spare += not gone[source]
    group[0], size, head = w, 1, 0
    marks[w] |= IN_GROUP
    while head < size:
        for target in around(graph, group[head]):
            helped[target] += 1
            if helped[target] == need[target] and _may_join(graph, scratch, size, target):
                group[size] = target
                marks[target] |= IN_GROUP
                size += 1
        head += 1
    for member in group[:size]:
        for target in around(graph, member):
            helped[target] = 0
    for v in around(graph, w):
        # Most fail on their numbers alone.
        hopeful = degree(sources, v) - need[v] >= spare and _may_join(graph, scratch, size, v)
        if hopeful and _takes_the_place_of(graph, sources, need, scratch, w, v, spare):
            group[size] = v
            marks[v] |= IN_GROUP
            size += 1
    return size


@lean_kernel
def _holds_a_fort(sources: Csr, need: Counts, scratch: _Scratch, size: int) -> bool:
    """Whether any of the group stay inactive when all else is active. Those that activate lose their IN_GROUP mark."""
    marks, left, before = scratch.marks, size, 0
    while left != before:
        before = left
        for member in scratch.group[:size]:
            if marks[member] & IN_GROUP:
                outside = 0
                for source in around(sources, member):
                    outside += not scratch.gone[source] and not marks[source] & IN_GROUP
                if outside >= need[member]:
                    marks[member] -= IN_GROUP
                    left -= 1
    return left > 0


@lean_kernel
def _sweep(graph: Csr, sources: Csr, need: Counts, scratch: _Scratch, halt: Halt) -> None:
    marks = scratch.marks
    # `need` holds the thresholds of the graph without the vertices that are gone.
    for w in range(np.uint32(len(need))):
        if halt[0]:
            return
        if need[w] <= 0 or amount(scratch.cost, w) == FORBIDDEN:
            continue
        for target in around(graph, w):
            marks[target] |= INFLUENCED
        for source in around(sources, w):
            marks[source] |= INFLUENCING
        size = _gather(graph, sources, need, scratch, w)
        scratch.gone[w] = size > 1 and _holds_a_fort(sources, need, scratch, size)
        for member in scratch.group[:size]:
            marks[member] = 0
        for source in around(sources, w):
            marks[source] = 0
        for target in around(graph, w):
            marks[target] = 0
            need[target] -= scratch.gone[w]
