"""The pressure greedy, whose sets are far smaller than MDG's where thresholds are high."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import NO_VERTICES, Halt, Vertices
from ....kernels.cpu.search.press import plant_urgent, rate
from ....kernels.cpu.spreading.cascade import new_cascade, restart

BATCHES = 25
"""Rating every vertex again after each seed would take quadratic time."""
STILL_URGENT = np.float32(0.9)


def pressed(problem: NumberedProblem, expected_size: int, halt: Halt) -> Vertices:
    graph, state = problem.graph, new_cascade(problem.threshold)
    tail, inactive = restart(graph, problem.threshold, state), np.arange(problem.size, dtype=np.uint32)
    batches = [NO_VERTICES]
    while tail < problem.size:
        if halt[0]:
            return problem.complete(np.concatenate(batches))
        inactive = inactive[state.residual[inactive] > 0]
        rate(graph, state.residual, inactive, urgencies := np.empty(len(inactive), np.float32))
        count = min(1 + max(expected_size, sum(map(len, batches))) // BATCHES + len(batches) // BATCHES, len(inactive))
        # A bar, since the ties that a partition picks differ between processors.
        bar = np.partition(urgencies, -count)[-count]
        best = np.flatnonzero(urgencies >= bar)
        chosen = inactive[best[np.argsort(-urgencies[best], kind="stable")[:count]]]
        count, tail = plant_urgent(graph, state, tail, chosen, STILL_URGENT * bar)
        batches.append(chosen[:count])
    return np.concatenate(batches)
