"""Probes under a limit on rounds. There an active vertex can gain too, since as a seed it would be active sooner."""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ...probing import GAIN_UNIT, MOST_OPEN_ARCS, STAGES, Findings, Gauge, Probes
from ..adjacency import arcs, weight
from ..spreading.batch import Model
from ..spreading.rounds import Rounds, new_rounds, spread_in_rounds
from ..terms import total_of
from ..timely.timetable import (
    LATE,
    ROW,
    SPARE,
    THRESHOLD,
    WORK,
    Timetable,
    flip,
    mark,
    new_timetable,
    start_over,
    take_back,
)
from .stages import Stages, draw_stages, draw_thresholds, new_stages


class Room(NamedTuple):
    """What one thread works with."""

    stages: Stages
    threshold: Counts
    state: Rounds
    timetable: Timetable


def new_room(model: Model, sources: Csr, gauge: Gauge) -> Room:
    threshold, size = model.threshold, len(model.threshold)
    worth = gauge.worth if len(gauge.worth) else np.full(size, GAIN_UNIT)
    zeros = np.zeros(size, np.int32)
    timetable = new_timetable(model.graph, sources, threshold, worth, zeros, model.last_round, zeros)
    return Room(new_stages(size), np.empty_like(threshold), new_rounds(threshold), timetable)


@lean_kernel
def _seed_until(model: Model, room: Room, need: int) -> int:
    """Leave the timetable just short of the need, and return the key of the stage that was left out."""
    seeds, ends, timetable = room.stages.seeds, room.stages.ends, room.timetable
    # A new seed changes many rounds, so bisecting by whole cascades is quicker than adding stage after stage.
    enough, short = -1, STAGES
    while short - enough > 1:
        key = (short + enough) // 2
        active = spread_in_rounds(model.graph, room.threshold, seeds[: ends[key]], model.last_round, room.state)
        if total_of(model.rewards, room.state.order[:active]) >= need:
            enough = key
        else:
            short = key
    for vertex in range(np.uint64(len(room.threshold))):
        timetable.counts[ROW * vertex + THRESHOLD], timetable.rounds[vertex] = room.threshold[vertex], 1
    for seed in seeds[: ends[short]]:
        timetable.rounds[seed] = 0
    start_over(timetable)
    return enough


@lean_kernel
def timely_gain_of(timetable: Timetable, gauge: Gauge, seed: np.uint32) -> int:
    """The gain of a vertex that is no seed. Foresight counts only for its own arcs."""
    graph, before = timetable.graph, mark(timetable)
    was_late = timetable.rounds[seed] >= timetable.last_round
    flip(timetable, seed, MOST_OPEN_ARCS)
    gain = before.late - timetable.totals[LATE]
    if was_late and timetable.last_round:
        for arc in arcs(graph, seed):
            target = np.uint64(graph.neighbours[arc])
            lacking = -timetable.counts[ROW * target + SPARE]
            if timetable.rounds[target] > timetable.last_round and lacking > 0:
                gain += gauge.foresight * weight(graph, arc) // (lacking + weight(graph, arc))
    take_back(timetable, before)
    return gain


@lean_kernel
def timely_probe(
    model: Model, required: Vertices, gauge: Gauge, probes: Probes, room: Room, found: Findings, halt: Halt
) -> int:
    """Add each probe to `found`, and return the work."""
    stages, timetable = room.stages, room.timetable
    timetable.totals[WORK] = 0
    for which, stream in enumerate(probes.streams):
        draw_thresholds(model, stream, room.threshold)
        count = draw_stages(model, required, probes.logits, stream, stages)
        stop = found.stops[which] = _seed_until(model, room, probes.need)
        for place, vertex in enumerate(stages.keyed[:count]):
            if halt[0]:
                break
            if stages.keys[vertex] <= stop or not stages.accepting[place]:
                found.counts[vertex] += 1
                found.gains[vertex] += timely_gain_of(timetable, gauge, vertex)
    return timetable.totals[WORK]
