"""A probe, in plain Python from the definition in kernels/probing.py."""

from dataclasses import replace

import numpy as np
from reference import splitmix

from gputss.kernels.chance import trial_of
from gputss.kernels.probing import GAIN_UNIT, LOGISTIC_NOISE, MOST_OPEN_ARCS, STAGES


def out_arcs(problem, vertex):
    graph = problem.graph
    arcs = range(graph.start[vertex], graph.start[vertex + 1])
    return [(int(graph.neighbours[arc]), int(graph.weights[arc]) if problem.weighted else 1) for arc in arcs]


def lacking(problem, threshold, givers):
    left = threshold.astype(object)
    for giver in givers:
        for target, weight in out_arcs(problem, giver):
            left[target] -= weight
    return left


def avalanche_gain(problem, gauge, threshold, active, seed):
    worth = gauge.worth if len(gauge.worth) else [GAIN_UNIT] * problem.size
    left, gain, queue, open_arcs = lacking(problem, threshold, active), worth[seed], [seed], 0
    left[[*active, seed]] = 0
    for vertex in queue:
        for target, weight in out_arcs(problem, vertex):
            if left[target] > 0:
                open_arcs += 1
                gain += worth[target] if left[target] <= weight else gauge.foresight * weight // left[target]
                queue += [target] * (left[target] <= weight and len(queue) < gauge.most_followed)
                left[target] -= weight
        if open_arcs > MOST_OPEN_ARCS:
            break
    return gain


def plain_probe(problem, gauge, logits, stream, need):
    """The stop, and the gain of each vertex that is measured. Under a limit on rounds, `foresight` must be 0."""
    threshold, accepting = trial_of(problem.chance, problem.threshold, stream)
    noise = [LOGISTIC_NOISE[splitmix(int(~stream), vertex) >> 52] for vertex in range(problem.size)]
    keys, drawn = (
        np.minimum(logits + np.array(noise), STAGES - 1),
        replace(problem, threshold=threshold, required=problem.required[:0]),
    )

    def seeds_from(key):
        return [v for v in range(problem.size) if accepting[v] and (keys[v] >= key or v in problem.required)]

    def active(seeds):
        return np.flatnonzero(drawn.rounds(np.array(seeds, np.uint32)) >= 0)

    stop = max(
        (key for key in {STAGES - 1, *keys} if key >= 0 and problem.worth(active(seeds_from(key))) >= need), default=-1
    )
    seeds = seeds_from(stop + 1)
    measured, reached = [v for v in range(problem.size) if keys[v] >= 0 and v not in seeds], active(seeds)
    if problem.timed:
        worth = gauge.worth if len(gauge.worth) else np.full(problem.size, GAIN_UNIT)
        return stop, {v: worth[active([*seeds, v])].sum() - worth[reached].sum() for v in measured}
    return stop, {v: 0 if v in reached else avalanche_gain(problem, gauge, threshold, reached, v) for v in measured}
