"""The CPU backend. Each worker takes one individual all the way, while its arrays are in cache."""

import numpy as np

from ..engine.backend import Brood, Decoder, Prober, Spreader
from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..kernels.arrays import Halt, Vertices
from ..kernels.cpu.paper.population import make_keys
from ..kernels.cpu.ranking import rank
from ..kernels.keys import Keys
from ..kernels.probing import Gauge
from .cpu_probe import CpuProber
from .cpu_spread import CpuSpreader

SMALLEST_SHARED_WORK = 20_000
"""Below this much work for an individual, handing it to another thread costs more than it saves."""


class CpuPopulation:
    def __init__(self, problem: NumberedProblem, keys: Keys, workers: Workers) -> None:
        self.problem, self.keys, self.workers = problem, keys, workers

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        degree = self.problem.priority

        def raise_child(index: int) -> Vertices | None:
            if halt[0]:
                return None
            row, parent, elite, bias, stream = (column[index] for column in brood)
            scores = np.empty_like(degree)
            make_keys(self.keys, parent, elite, bias, stream, degree, self.keys[row], scores)
            return decode(rank(scores))

        if self.problem.cascade_work < SMALLEST_SHARED_WORK:
            return [raise_child(index) for index in range(len(brood.row))]
        return self.workers.map(raise_child, range(len(brood.row)))

    def read_keys(self) -> Keys:
        return self.keys

    def write_keys(self, keys: Keys) -> None:
        self.keys = keys


class CpuBackend:
    name = "cpu"

    def population(self, problem: NumberedProblem, rows: int, workers: Workers) -> CpuPopulation:
        return CpuPopulation(problem, np.zeros((rows, problem.size), np.float32), workers)

    def prober(self, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> Prober:
        return CpuProber(problem, gauge, workers)

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        return CpuSpreader(problem, workers)
