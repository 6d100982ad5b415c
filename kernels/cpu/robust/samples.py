"""Reverse sampling (Borgs et al., SODA 2014), for the models that are the same as drawing live arcs.

A *sample* lists the vertices from which live arcs lead to a random root in time. The root activates just if a seed is
among them, so the best seeds are those that meet most samples.

A vertex's drawn threshold finds its live arcs: going through its in-arcs, the one that meets the threshold is live.
In the independent cascade a new threshold is then drawn for the arcs that are left.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Halt, Vertices
from ...chance import EACH_ARC, Chance, accepts, drawn_threshold, rule_of
from ...jit import inline_kernel, kernel
from ...rng import draw
from ..adjacency import is_weighted, weight


class Samples(NamedTuple):
    """Sample i has ``members[ends[i - 1]:ends[i]]``. Those of one member or none, often most, are only counted."""

    members: Vertices
    ends: Amounts
    alone: Amounts
    """For each vertex, the samples that hold only it."""
    drawn: int
    sure: int
    """Of all that were drawn, those whose root activates without any seed."""


@inline_kernel
def _follow(
    sources: Csr,
    chance: Chance,
    vertex: np.uint32,
    word: np.uint64,
    queue: Vertices,
    tail: int,
    listed: Counts,
    turn: int,
) -> int:
    """Queue the sources of a vertex's live arcs. Returns the new tail, or -1 if its threshold is 0."""
    rule, arc, end = rule_of(chance.rules, vertex), np.int64(sources.start[vertex]), np.int64(sources.start[vertex + 1])
    while True:
        lacking = drawn_threshold(word, rule, chance.quantiles)
        if lacking <= 0:
            return -1
        if is_weighted(sources):
            while arc < end and lacking > weight(sources, arc):
                lacking -= weight(sources, arc)
                arc += 1
        else:
            arc += lacking - 1
        if arc >= end:
            return tail
        source = sources.neighbours[np.uint64(arc)]
        if listed[source] != turn:
            listed[source], queue[np.uint64(tail)] = turn, source
            tail += 1
        if chance.live_arcs != EACH_ARC:
            return tail
        arc, word = arc + 1, draw(word, 1)


@kernel
def sample_back(
    sources: Csr, chance: Chance, last_round: int, roots: Vertices, room: int, stream: np.uint64, halt: Halt
) -> Samples:
    """A sample from each root, until their members fill `room`. Seeds that would decline are left out of it."""
    size, odds = len(sources.start) - 1, chance.odds
    members, ends = np.empty(room + size, np.uint32), np.empty(room // 2 + 1, np.int64)
    queue, listed, alone = np.empty(size, np.uint32), np.full(size, -1, np.int32), np.zeros(size, np.int64)
    filled, count, drawn, sure = 0, 0, 0, 0
    while drawn < len(roots) and filled < room and not halt[0]:
        trial, first = draw(stream, drawn), filled
        queue[0], listed[roots[drawn]] = roots[drawn], drawn
        head, tail, depth, depth_ends = 0, np.int64(1), 0, np.int64(1)
        while head < tail:
            if head == depth_ends:
                depth, depth_ends = depth + 1, tail
            vertex, head = queue[np.uint64(head)], head + 1
            word = draw(trial, vertex)
            members[np.uint64(filled)] = vertex
            filled += not len(odds) or accepts(word, odds[vertex])
            if depth < last_round:
                tail = _follow(sources, chance, vertex, word, queue, tail, listed, drawn)
        drawn, sure = drawn + 1, sure + (tail < 0)
        if tail >= 0 and filled > first + 1:
            ends[count], count = filled, count + 1
        else:
            alone[members[first]] += tail >= 0 and filled > first
            filled = first
    return Samples(members[:filled], ends[:count], alone, drawn, sure)
