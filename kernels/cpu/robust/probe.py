"""Probes without a limit on rounds. kernels/probing.py says what a probe is."""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_LIMIT, Counts, Csr, Halt, Vertices
from ...jit import inline_kernel, lean_kernel
from ...probing import GAIN_UNIT, MOST_OPEN_ARCS, STAGES, Findings, Gauge, Probes
from ..adjacency import arcs, degree, weight
from ..spreading.batch import Model
from ..spreading.cascade import Cascade, new_cascade, restart
from ..spreading.tentative import ARCS_PER_VISIT, attempt, plant_all, retract, spread_from
from ..terms import total_of
from .stages import Stages, draw_stages, draw_thresholds, new_stages


class Room(NamedTuple):
    """What one thread works with."""

    stages: Stages
    state: Cascade
    saved: Counts
    avalanche: Vertices


def new_room(model: Model, gauge: Gauge) -> Room:
    threshold = model.threshold
    avalanche = np.empty(gauge.most_followed + 1, np.uint32)
    return Room(new_stages(len(threshold)), new_cascade(threshold), np.empty_like(threshold), avalanche)


@lean_kernel
def _seed_until(model: Model, room: Room, need: int) -> tuple[int, int]:
    """Leave `room.state` just short of the need. Returns the key of the stage that was left out, and the work."""
    graph, state, seeds, ends = model.graph, room.state, room.stages.seeds, room.stages.ends
    tail, work = spread_from(graph, state, seeds[: ends[STAGES]], restart(graph, state.residual, state))
    reward = total_of(model.rewards, state.trail[:tail])
    for key in range(STAGES - 1, -1, -1):
        if ends[key] == ends[key + 1] and reward < need:
            continue
        planted = plant_all(state, seeds[ends[key + 1] : ends[key]], tail)
        tried = attempt(graph, state, tail, planted, seeds[:0], NO_LIMIT << 16, room.saved)
        reward += total_of(model.rewards, state.trail[tail : tried.tail])
        work += tried.work // 2
        if reward >= need:
            retract(graph, state, tried, room.saved)
            return key, work
        tail = tried.tail
    return -1, work


@inline_kernel
def _worth(gauge: Gauge, vertex: np.uint32) -> int:
    return gauge.worth[vertex] if len(gauge.worth) else GAIN_UNIT


@inline_kernel
def _give(graph: Csr, residual: Counts, vertex: np.uint32, sign: int) -> None:
    for arc in arcs(graph, vertex):
        residual[graph.neighbours[arc]] -= sign * weight(graph, arc)


@lean_kernel
def gain_of(graph: Csr, gauge: Gauge, residual: Counts, seed: np.uint32, avalanche: Vertices) -> tuple[int, int]:
    """The gain of an inactive vertex, and the work. `residual` ends as it began."""
    gain, lacked, work = _worth(gauge, seed), residual[seed], 0
    avalanche[0], residual[seed] = seed, 0
    head, tail, open_arcs = 0, 1, 0
    # The vertices before `head` have lowered their neighbours' residuals. The last one to be followed need not.
    while True:
        vertex = avalanche[np.uint64(head)]
        work += degree(graph, vertex) + ARCS_PER_VISIT
        for arc in arcs(graph, vertex):
            target = graph.neighbours[arc]
            if residual[target] > weight(graph, arc):
                gain += gauge.foresight * weight(graph, arc) // residual[target]
                open_arcs += 1
            elif residual[target] > 0:
                gain += _worth(gauge, target)
                open_arcs += 1
                avalanche[np.uint64(tail)] = target
                tail += tail < gauge.most_followed
        if head + 1 == tail or open_arcs > MOST_OPEN_ARCS:
            break
        _give(graph, residual, vertex, 1)
        head += 1
    for vertex in avalanche[:head]:
        _give(graph, residual, vertex, -1)
    residual[seed] = lacked
    return gain, 2 * work


@lean_kernel
def probe(
    model: Model, required: Vertices, gauge: Gauge, probes: Probes, room: Room, found: Findings, halt: Halt
) -> int:
    """Add each probe to `found`, and return the work."""
    stages, residual, work = room.stages, room.state.residual, 0
    for which, stream in enumerate(probes.streams):
        draw_thresholds(model, stream, residual)
        count = draw_stages(model, required, probes.logits, stream, stages)
        stop, spent = _seed_until(model, room, probes.need)
        found.stops[which] = stop
        work += spent + 2 * len(residual) + ARCS_PER_VISIT * count
        for place, vertex in enumerate(stages.keyed[:count]):
            if halt[0]:
                return work
            if stages.keys[vertex] <= stop or not stages.accepting[place]:
                found.counts[vertex] += 1
                if residual[vertex] > 0:
                    gain, spent = gain_of(model.graph, gauge, residual, vertex, room.avalanche)
                    found.gains[vertex] += gain
                    work += spent
    return work
