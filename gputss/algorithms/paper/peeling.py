"""TSS and MTS, which take the graph apart and seed the vertices that are left with too few neighbours."""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.run import Run
from ...kernels.arrays import Halt, Vertices
from ...kernels.cpu.paper.peel import peel


def peeled(problem: NumberedProblem, park: bool, halt: Halt) -> Vertices:
    """A target set, unless it was halted."""
    in_degree = np.diff(problem.sources.start).astype(np.int32)
    return peel(problem.graph, problem.threshold, in_degree, park, halt)


def _find(run: Run, park: bool) -> Vertices:
    run.count_evaluations(1)
    seeds = peeled(run.problem, park, run.halt)
    return run.problem.complete(seeds) if run.halted else seeds


def find_tss(run: Run, options: object) -> Vertices:
    return _find(run, False)


def find_mts(run: Run, options: object) -> Vertices:
    return _find(run, True)
