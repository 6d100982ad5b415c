"""The maximum-degree heuristic: seed the inactive vertex of highest degree, propagate, repeat."""

from ...engine.run import Run
from ...kernels.arrays import Vertices
from ..rankings import greedy_first, prefix


def find(run: Run, options: object) -> Vertices:
    if run.problem.uncertain:
        return prefix(run, greedy_first(run.problem, run.problem.by_priority))
    run.count_evaluations(1)
    return run.greedy
