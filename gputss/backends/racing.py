"""``backend="auto"``: begin on the CPU, try the GPU if there is time to gain, and keep the faster.

Both give the same sets, so work can move between them at any point. The device starts on another thread.
"""

import logging
import math
from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread, main_thread
from time import perf_counter

import numpy as np

from ..engine.backend import NO_TALLY, Backend, Brood, Cascades, Decoder, Population, Prober, Spreader
from ..engine.compiling import Abandoned
from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..errors import BackendError
from ..kernels.arrays import NO_HALT, Amounts, Halt, Vertices
from ..kernels.cpu.spreading.batch import Tally
from ..kernels.cpu.spreading.lanes import MOST_LANES
from ..kernels.keys import Keys
from ..kernels.probing import Gauge
from .cpu import CpuBackend
from .cpu_probe import CpuProber
from .cuda import selfcheck

START_SECONDS = 5.0
"""What starting a device is taken to cost: about what compiling its kernels takes."""
RESUME_SECONDS = 0.1
"""The same for one that this process has already started."""
BREEDING_SHARE = 0.25
"""The part of a generation that a GPU can take over."""
TIMED_GENERATIONS = 2
"""Each side's faster one counts, since the first pays for allocations."""
TIMED_SLICES = 2
"""The same for cascades on the CPU, where the first may include loading code."""
TIMED_SETS = 256
"""Enough to fill a GPU, which gives each set one block."""
SLICE_SECONDS = 0.1

log = logging.getLogger("gputss")


class RacingBackend:
    """`seconds_ahead` says how much longer the work is expected to last."""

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
            self._starting = Future()
            # The program must not wait for a device that it no longer needs.
            Thread(target=self._start, args=[self._starting], name="gputss-gpu", daemon=True).start()
        return self._starting.result() if self._starting.done() else None

    def _start(self, starting: Future[Backend | None]) -> None:
        try:
            starting.set_result(selfcheck.checked_gpu(self.device))
        except (BackendError, Abandoned) as error:
            # While Python shuts down, the check cannot run, which is no fault of the device.
            is_exiting = not main_thread().is_alive() or "interpreter shutdown" in str(error)
            if isinstance(error, BackendError) and not is_exiting:
                log.warning("using the CPU: %s", error)
            starting.set_result(None)
        except Exception as error:
            starting.set_exception(error)

    def population(self, problem: NumberedProblem, rows: int, workers: Workers) -> Population:
        return _RacingPopulation(self, lambda backend: backend.population(problem, rows, workers))

    def prober(self, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> Prober:
        return CpuProber(problem, gauge, workers)

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        return _RacingSpreader(self, lambda backend: backend.spreader(problem, workers, expected), workers, expected)


class _RacingSpreader:
    def __init__(
        self, backend: RacingBackend, make: Callable[[Backend], Spreader], workers: Workers, expected: int
    ) -> None:
        self.backend, self.make, self.spreader = backend, make, make(CpuBackend())
        self.slice, self.left = MOST_LANES * workers.count, expected
        self.on_cpu: list[float] = []
        """The seconds for each cascade, in each slice."""
        self.decided = False

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        parts, done = [np.empty((0, 3), np.int64)], 0
        while done < cascades.number:
            spreader, count = self._next(cascades.number - done)
            began = perf_counter()
            parts.append(spreader.run(cascades.part(done, done + count), tally, halt))
            seconds = max(perf_counter() - began, 1e-9) / len(parts[-1])
            done, self.left = done + len(parts[-1]), self.left - len(parts[-1])
            if spreader is not self.spreader:
                self.decided = True
                self.spreader = spreader if seconds < min(self.on_cpu) else self.spreader
            elif not self.decided:
                self.on_cpu = sorted([*self.on_cpu, seconds])[:TIMED_SLICES]
        return np.concatenate(parts)

    def _next(self, waiting: int) -> tuple[Spreader, int]:
        """Who takes the next cascades, and how many."""
        if self.decided:
            return self.spreader, waiting
        if len(self.on_cpu) < TIMED_SLICES:
            return self.spreader, self.slice
        if gpu := self.backend.gpu(min(self.left * min(self.on_cpu), self.backend.seconds_ahead())):
            return self.make(gpu), TIMED_SETS
        return self.spreader, self.slice * math.ceil(SLICE_SECONDS / min(self.on_cpu) / self.slice)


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
