"""TSS and MTS, which take the graph apart and seed the vertices that are left with too few neighbours."""

import numpy as np

from ..instance import Instance
from ..kernels.arrays import Halt, Vertices
from ..kernels.cpu.peel import peel
from ..run import Run


def peeled(instance: Instance, park: bool, halt: Halt) -> Vertices:
    in_degree = np.diff(instance.sources.start).astype(np.int32)
    seeds = peel(instance.graph, instance.threshold, in_degree, park, halt)
    return instance.complete(seeds) if halt[0] else seeds


def find_tss(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return peeled(run.instance, False, run.halt)


def find_mts(run: Run, options: object) -> Vertices:
    run.count_evaluations(1)
    return peeled(run.instance, True, run.halt)
