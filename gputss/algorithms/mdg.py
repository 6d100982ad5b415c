"""The maximum-degree heuristic: seed the inactive vertex of highest degree, propagate, repeat."""

from ..kernels.arrays import Vertices
from ..run import Run


def find(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return run.instance.mdg_set()
