"""The pressure greedy, whose sets are far smaller than MDG's where thresholds are high."""

import numpy as np

from ....engine.numbered import NumberedProblem
from ....kernels.arrays import NO_VERTICES, Halt, Vertices
from ....kernels.cpu.ranking import top
from ....kernels.cpu.search.press import plant_urgent, rate
from ....kernels.cpu.spreading.cascade import new_cascade, restart
from ..parameters import Start


def pressed(problem: NumberedProblem, expected_size: int, halt: Halt, start: Start) -> Vertices:
    """Seed the most urgent vertices, in batches, until all are active. `expected_size` sizes the batches."""
    graph, state = problem.graph, new_cascade(problem.threshold)
    tail, inactive = restart(graph, problem.threshold, state), np.arange(problem.size, dtype=np.uint32)
    batches = [NO_VERTICES]
    while tail < problem.size:
        if halt[0]:
            return problem.complete(np.concatenate(batches))
        inactive = inactive[state.residual[inactive] > 0]
        rate(graph, state.residual, inactive, urgencies := np.empty(len(inactive), np.float32))
        # Batches grow if the set turns out larger than expected, or if few of each batch get planted.
        size = max(expected_size, sum(map(len, batches)))
        count = min(1 + size // start.pressed_batches + len(batches) // start.pressed_batches, len(inactive))
        best = top(urgencies, count)
        chosen, bar = inactive[best], urgencies[best[-1]]
        count, tail = plant_urgent(graph, state, tail, chosen, np.float32(start.still_urgent) * bar)
        batches.append(chosen[:count])
    return np.concatenate(batches)
