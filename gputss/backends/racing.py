"""``backend="auto"``: begin on the CPU, try the GPU if there is time to gain, and keep the faster.

Both give the same sets, so work can move between them at any point. The device starts on another thread.
"""

import logging
import math
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from time import perf_counter

from ..engine.backend import Backend, Brood, Decoder, Population, Reach
from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..errors import BackendError
from ..kernels.arrays import Halt, Vertices
from ..kernels.keys import Keys
from .cpu import CpuBackend
from .cuda import selfcheck

START_SECONDS = 5.0
"""What starting a device is taken to cost: about what compiling its kernels takes."""
RESUME_SECONDS = 0.1
"""The same for one that this process has already started."""
BREEDING_SHARE = 0.25
"""The part of a generation that a GPU can take over."""
TIMED_GENERATIONS = 2
"""Each side's faster one counts, since the first pays for allocations."""
TIMED_SETS = 256
"""Enough to fill a GPU, which gives each set one block."""
SLICE_SECONDS = 0.1

log = logging.getLogger("gputss")


class RacingBackend:
    """`seconds_ahead` says how much longer the work on a population is expected to last."""

    def __init__(self, device: int, seconds_ahead: Callable[[], float]) -> None:
        self.device, self.seconds_ahead = device, seconds_ahead
        self._starting: Future[Backend | None] | None = None

    @property
    def name(self) -> str:
        gpu = self.gpu(0)
        return "cpu" if gpu is None or gpu.name == "cpu" else "cuda+cpu"

    def gpu(self, most_gain: float) -> Backend | None:
        """The device, once it is ready. It is started only if it could save more seconds than that takes."""
        if self._starting is None:
            if most_gain <= (RESUME_SECONDS if selfcheck.has_passed(self.device) else START_SECONDS):
                return None
            starter = ThreadPoolExecutor(1, thread_name_prefix="gputss-gpu")
            self._starting = starter.submit(self._start)
            starter.shutdown(wait=False)
        return self._starting.result() if self._starting.done() else None

    def _start(self) -> Backend | None:
        try:
            return selfcheck.checked_gpu(self.device)
        except BackendError as error:
            log.warning("using the CPU: %s", error)
            return None

    def population(self, problem: NumberedProblem, rows: int, workers: Workers) -> Population:
        return _RacingPopulation(self, lambda backend: backend.population(problem, rows, workers))

    def spread(self, problem: NumberedProblem, seed_sets: Sequence[Vertices], workers: Workers) -> list[Reach]:
        reached: list[Reach] = []

        def seconds_each(backend: Backend, count: int) -> float:
            began, sets = perf_counter(), seed_sets[len(reached) : len(reached) + count]
            reached.extend(backend.spread(problem, sets, workers))
            return max(perf_counter() - began, 1e-9) / max(len(sets), 1)

        # The first slice may include loading code.
        faster: Backend = CpuBackend()
        on_cpu = min(seconds_each(faster, workers.count) for _ in range(2))
        while (left := len(seed_sets) - len(reached)) and (gpu := self.gpu(left * on_cpu)) is None:
            on_cpu = min(
                on_cpu, seconds_each(faster, workers.count * math.ceil(SLICE_SECONDS / on_cpu / workers.count))
            )
        if left > 1 and gpu is not None and seconds_each(gpu, min(TIMED_SETS, left // 2)) < on_cpu:
            faster = gpu
        seconds_each(faster, left)
        return reached


class _RacingPopulation:
    def __init__(self, backend: RacingBackend, make: Callable[[Backend], Population]) -> None:
        self.backend, self.make, self.population = backend, make, make(CpuBackend())
        self.on_cpu: list[float] = []
        self.on_gpu: list[float] | None = None
        """The least seconds for each individual, before and after the keys moved to the device."""

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        if self.on_gpu is None and len(self.on_cpu) >= TIMED_GENERATIONS:
            if gpu := self.backend.gpu(BREEDING_SHARE * self.backend.seconds_ahead()):
                self._move_to(gpu)
                self.on_gpu = []
        elif self.on_gpu and len(self.on_gpu) == TIMED_GENERATIONS and min(self.on_gpu) >= min(self.on_cpu):
            self._move_to(CpuBackend())
        began, sets = perf_counter(), self.population.breed(brood, decode, halt)
        times = self.on_cpu if self.on_gpu is None else self.on_gpu
        times[:] = sorted([*times, (perf_counter() - began) / max(len(sets), 1)])[: TIMED_GENERATIONS + 1]
        return sets

    def _move_to(self, backend: Backend) -> None:
        keys, self.population = self.read_keys(), self.make(backend)
        self.write_keys(keys)

    def read_keys(self) -> Keys:
        return self.population.read_keys()

    def write_keys(self, keys: Keys) -> None:
        self.population.write_keys(keys)
