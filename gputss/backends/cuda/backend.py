"""The CUDA backend: work goes to the device for as long as its memory lasts, and then to the CPU."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...engine.backend import NO_TALLY, Brood, Cascades, Decoder, Population, Prober, Spreader
from ...engine.numbered import NumberedProblem
from ...engine.workers import Workers
from ...kernels.arrays import NO_HALT, Amounts, Halt, Vertices
from ...kernels.cpu.spreading.batch import Tally
from ...kernels.keys import Keys
from ...kernels.probing import Findings, Gauge, Probes
from ..cpu import CpuBackend, CpuPopulation
from ..cpu_probe import CpuProber
from ..cpu_spread import CpuSpreader
from .device import Device, is_out_of_memory
from .population import DevicePopulation
from .probe import DeviceProber
from .spread import DeviceSpreader

log = logging.getLogger("gputss")


class CudaBackend:
    def __init__(self, device: Device) -> None:
        self.device = device
        self.used = False
        self.exhausted = False

    @property
    def name(self) -> str:
        return "cpu" if not self.used else "cuda+cpu" if self.exhausted else "cuda"

    @contextmanager
    def unless_out_of_memory(self) -> Iterator[None]:
        """Run a block on the device. If memory runs out, carry on after the block."""
        try:
            with self.device.current():
                yield
        except Exception as error:
            if not is_out_of_memory(error):
                raise
            self.exhausted = True
            log.warning("GPU %d is out of memory, so the CPU takes over: %s", self.device.number, error)

    def population(self, problem: NumberedProblem, rows: int, workers: Workers) -> Population:
        if problem.size:
            with self.unless_out_of_memory():
                return _RescuablePopulation(self, problem, rows, workers)
        return CpuBackend().population(problem, rows, workers)

    def prober(self, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> Prober:
        if problem.size and not problem.timed and not self.exhausted:
            with self.unless_out_of_memory():
                return _RescuableProber(self, problem, gauge, workers)
        return CpuProber(problem, gauge, workers)

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        if problem.size and not self.exhausted:
            with self.unless_out_of_memory():
                return _RescuableSpreader(self, problem, workers)
        return CpuSpreader(problem, workers)


class _RescuableSpreader:
    def __init__(self, backend: CudaBackend, problem: NumberedProblem, workers: Workers) -> None:
        self.backend, self.rescuer = backend, CpuSpreader(problem, workers)
        self.on_device = DeviceSpreader(backend.device, problem)

    @property
    def full_launch(self) -> int:
        return self.rescuer.full_launch if self.backend.exhausted else self.on_device.width

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        parts = []
        if cascades.number and not self.backend.exhausted:
            with self.backend.unless_out_of_memory():
                for outcomes in self.on_device.spread(cascades, tally, halt):
                    parts.append(outcomes)
                    self.backend.used = True
        rest = sum(map(len, parts)), cascades.number
        return np.concatenate([*parts, self.rescuer.run(cascades.part(*rest), tally, halt)])


class _RescuableProber:
    work = 0

    def __init__(self, backend: CudaBackend, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> None:
        self.backend, self.rescuer = backend, CpuProber(problem, gauge, workers)
        self.on_device = DeviceProber(backend.device, problem, gauge)

    @property
    def full_launch(self) -> int:
        return self.rescuer.full_launch if self.backend.exhausted else self.on_device.width

    def run(self, probes: Probes, halt: Halt) -> Findings:
        if not self.backend.exhausted:
            with self.backend.unless_out_of_memory():
                found = self.on_device.run(probes, halt)
                self.backend.used = True
                return found
        return self.rescuer.run(probes, halt)


class _RescuablePopulation:
    def __init__(self, backend: CudaBackend, problem: NumberedProblem, rows: int, workers: Workers) -> None:
        self.backend, self.problem, self.workers = backend, problem, workers
        self.population: Population = DevicePopulation(backend.device, problem, rows, workers)

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        if isinstance(self.population, DevicePopulation):
            with self.backend.unless_out_of_memory():
                sets = self.population.breed(brood, decode, halt)
                self.backend.used |= any(seeds is not None for seeds in sets)
                return sets
            # The parents' rows are untouched, so the CPU makes the very same generation.
            self.population = CpuPopulation(self.problem, self.read_keys(), self.workers)
        return self.population.breed(brood, decode, halt)

    def read_keys(self) -> Keys:
        with self.backend.device.current():
            return self.population.read_keys()

    def write_keys(self, keys: Keys) -> None:
        with self.backend.unless_out_of_memory():
            return self.population.write_keys(keys)
        self.population = CpuPopulation(self.problem, keys, self.workers)
