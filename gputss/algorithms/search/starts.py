"""Ways to build a target set afresh. Each returns its seeds in the order in which to prune them."""

import numpy as np

from ...instance import NO_VERTICES
from ...kernels.arrays import Vertices
from ...kernels.cpu import anneal, cascade, greedy
from ...kernels.cpu.population import rank
from ..powerlaw import power_law
from .lane import CALL_WORK, Lane

GREEDY_BATCHES = 100
SWEEP_CASCADES = 4
SWEEPS_PER_TEMPERATURE = 4


def by_degree(lane: Lane, seeds: Vertices) -> Vertices:
    return seeds[np.lexsort((lane.core.original[seeds], lane.instance.degree[seeds]))]


def by_pressure(lane: Lane, expected_size: int, kept: Vertices = NO_VERTICES) -> Vertices:
    """After `kept`, seed vertices that are far from activating and whose neighbours are close to it."""
    instance = lane.instance
    state, seeds = cascade.new_cascade(instance.size), np.empty(instance.size, np.uint32)
    size, tail = cascade.decode(instance.graph, instance.threshold, kept, state, seeds)
    reward = (np.arange(instance.threshold.max() + 1) ** (0.8 / power_law(lane.generator, 16))).astype(np.float32)
    inactive = np.arange(instance.size, dtype=np.uint32)
    while tail < instance.size:
        if lane.halt[0]:
            return instance.complete(seeds[:size])
        inactive = inactive[state.residual[inactive] > 0]
        scores = np.empty(len(inactive), np.float32)
        greedy.appraise(instance.graph, state.residual, reward, inactive, scores)
        # Scoring everything again after each seed would take quadratic time.
        best = rank(scores)[: 1 + max(expected_size, size) // GREEDY_BATCHES]
        bar = scores[best[-1]] * np.float32(0.9)
        tail, size = greedy.plant_best(instance.graph, state, reward, inactive[best], bar, tail, seeds, size)
        lane.work += instance.cascade_work * len(inactive) // instance.size + CALL_WORK
    return by_degree(lane, seeds[:size])


def by_rebuilding(lane: Lane, seeds: Vertices) -> Vertices:
    """Throw away a power-law share of a set and fill the gap greedily."""
    kept = lane.generator.permutation(seeds)[1 + len(seeds) * power_law(lane.generator, 25) // 50 :]
    return by_pressure(lane, len(seeds), kept)


def by_annealing(lane: Lane, sweeps: int) -> Vertices:
    """Anneal an activation order. On dense graphs this finds a better place for the cascade to begin."""
    instance, generator = lane.instance, lane.generator
    time = (np.arange(instance.size) * ((1 << anneal.TIME_BITS) // instance.size)).astype(np.int32)
    schedule = anneal.new_schedule(instance.sources, instance.threshold, time)
    cost = np.log1p(np.arange(instance.threshold.max() + 1) * power_law(generator, 30) / 100)
    cost /= cost[1]
    # A unit of deficit costs less on a hub, since one seed there makes up for many.
    weight = np.sqrt(cost[instance.threshold].mean() / cost[instance.threshold])
    hottest = 2.0 / power_law(generator, 10)
    for temperature in np.geomspace(hottest, hottest / 6, sweeps // SWEEPS_PER_TEMPERATURE):
        noise = temperature * generator.gumbel(size=anneal.NOISE_SIZE + anneal.CHOICES)
        energy = anneal.Energy(weight.astype(np.float32), cost.astype(np.float32), noise.astype(np.float32))
        for _ in range(SWEEPS_PER_TEMPERATURE):
            anneal.sweep(*instance.arrays, schedule, energy, lane.stream(), lane.halt)
            lane.work += SWEEP_CASCADES * instance.cascade_work + CALL_WORK
        if lane.halt[0]:
            break
    return instance.decode(rank(np.maximum(schedule.deficit, 0).astype(np.float32)))[::-1].copy()
