"""The maximum-degree heuristic: seed the inactive vertex of highest degree, propagate, repeat."""

from ...engine.run import Run
from ...kernels.arrays import Vertices


def find(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return run.greedy
