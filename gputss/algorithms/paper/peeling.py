"""TSS and MTS, which take the graph apart and seed the vertices that are left with too few neighbours."""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...engine.run import Run
from ...kernels.arrays import Halt, Vertices
from ...kernels.cpu.peel import peel


def peeled(problem: NumberedProblem, park: bool, halt: Halt) -> Vertices:
    in_degree = np.diff(problem.sources.start).astype(np.int32)
    seeds = peel(problem.graph, problem.threshold, in_degree, park, halt)
    return problem.complete(seeds) if halt[0] else seeds


def find_tss(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return peeled(run.problem, False, run.halt)


def find_mts(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return peeled(run.problem, True, run.halt)
