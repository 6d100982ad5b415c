"""The draws that begin a probe: thresholds, keys, and which seeds would accept."""

from typing import NamedTuple

import numpy as np

from ...arrays import Counts, Mask, Vertices
from ...chance import accepts, drawn_threshold, rule_of
from ...jit import lean_kernel
from ...probing import LOGISTIC_NOISE, STAGES, Logits, drawn_key
from ...rng import draw
from ..spreading.batch import Model


class Stages(NamedTuple):
    """The seeds that accept, by falling key, with the required ones first. Those of `key` or more end at ends[key]."""

    seeds: Vertices
    ends: Counts
    keys: Counts
    """By vertex."""
    keyed: Vertices
    """The vertices whose key is 0 or more."""
    accepting: Mask
    """For each of those."""
    noise: Counts


def new_stages(size: int) -> Stages:
    return Stages(
        seeds=np.empty(size, np.uint32),
        ends=np.empty(STAGES + 1, np.int32),
        keys=np.empty(size, np.int32),
        keyed=np.empty(size + 1, np.uint32),
        accepting=np.empty(size, np.bool_),
        noise=LOGISTIC_NOISE,
    )


@lean_kernel
def draw_thresholds(model: Model, stream: np.uint64, threshold: Counts) -> None:
    rules, quantiles = model.chance.rules, model.chance.quantiles
    if len(rules):
        for vertex in range(np.uint64(len(threshold))):
            threshold[vertex] = drawn_threshold(draw(stream, vertex), rule_of(rules, vertex), quantiles)
    else:
        for vertex in range(np.uint64(len(threshold))):
            threshold[vertex] = model.threshold[vertex]


@lean_kernel
def draw_stages(model: Model, required: Vertices, logits: Logits, stream: np.uint64, stages: Stages) -> int:
    """Fill `stages`, and return the length of `keyed`."""
    seeds, ends, keys, keyed, accepting, noise = stages
    odds, count, filled = model.chance.odds, 0, 0
    for vertex in range(np.uint64(len(logits))):
        keys[vertex] = drawn_key(stream, vertex, logits[vertex], noise)
    for vertex in range(np.uint64(len(logits))):
        keyed[np.uint64(count)] = vertex
        count += keys[vertex] >= 0
    for seed in required:
        if not len(odds) or accepts(draw(stream, seed), odds[seed]):
            seeds[filled] = seed
            filled += 1
    # A counting sort. `ends` holds each stage's size, then its start, and at last its end.
    for key in range(STAGES + 1):
        ends[key] = 0
    for place, vertex in enumerate(keyed[:count]):
        accepting[place] = not len(odds) or accepts(draw(stream, vertex), odds[vertex])
        ends[np.uint64(keys[vertex])] += accepting[place]
    for key in range(STAGES, -1, -1):
        ends[key], filled = filled, filled + ends[key]
    for place, vertex in enumerate(keyed[:count]):
        if accepting[place]:
            key = np.uint64(keys[vertex])
            seeds[np.uint64(ends[key])] = vertex
            ends[key] += 1
    return count
