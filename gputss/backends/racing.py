"""``backend="auto"``: begin on the CPU, try the GPU if there is time to gain, and keep the faster.

Both give the same sets, so work can move between them at any point. The device starts on another thread.
"""

import logging
import math
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from threading import Thread, main_thread
from time import perf_counter
from typing import Generic, TypeVar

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
from ..kernels.probing import Findings, Gauge, Probes
from .contest import CPU, GPU, Contest
from .cpu import CpuBackend
from .cpu_probe import CpuProber
from .cuda import selfcheck

START_SECONDS = 5.0
"""What starting a device is taken to cost: about what compiling its kernels takes."""
RESUME_SECONDS = 0.1
"""The same for one that this process has already started."""
BREEDING_SHARE = 0.25
"""The part of a generation that a GPU can take over."""
PIECE_SECONDS = 0.1
"""About how long the leader works on cascades before it is asked whose turn it is."""

Worker = TypeVar("Worker")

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
        if problem.timed:
            return CpuProber(problem, gauge, workers)
        return _RacingProber(_Sides(self, lambda backend: backend.prober(problem, gauge, workers)))

    def spreader(self, problem: NumberedProblem, workers: Workers, expected: int) -> Spreader:
        sides = _Sides(self, lambda backend: backend.spreader(problem, workers, expected))
        return _RacingSpreader(sides, MOST_LANES * workers.count, expected)


class _Sides(Generic[Worker]):
    """The CPU's worker for some job, and the GPU's once that is ready."""

    def __init__(self, backend: RacingBackend, make: Callable[[Backend], Worker]) -> None:
        self.backend, self.make, self.contest = backend, make, Contest()
        self.workers = [make(CpuBackend())]

    def next(self, items_left: float = math.inf) -> int:
        """Whose turn it is."""
        if self.contest.has_begun and len(self.workers) == 1:
            most_gain = min(items_left * self.contest.pace[CPU], self.backend.seconds_ahead())
            if gpu := self.backend.gpu(most_gain):
                self.workers.append(self.make(gpu))
        return min(self.contest.next, len(self.workers) - 1)

    @contextmanager
    def timed(self, side: int, items: int) -> Iterator[Worker]:
        began = perf_counter()
        yield self.workers[side]
        self.contest.record(side, perf_counter() - began, items)


class _RacingSpreader:
    def __init__(self, sides: _Sides[Spreader], block: int, expected: int) -> None:
        self.sides, self.block, self.left = sides, block, expected

    @property
    def full_launch(self) -> int:
        return self.sides.workers[self.sides.next(self.left)].full_launch

    def run(self, cascades: Cascades, tally: Tally = NO_TALLY, halt: Halt = NO_HALT) -> Amounts:
        if cascades.number < MOST_LANES:
            # So few would say nothing about either side.
            return self.sides.workers[CPU].run(cascades, tally, halt)
        parts, done, contest = [], 0, self.sides.contest
        while done < cascades.number:
            side = self.sides.next(self.left)
            least = max(self.block, self.sides.workers[side].full_launch)
            launches = math.ceil(PIECE_SECONDS / contest.pace[side] / least) if side == contest.leader else 1
            piece = cascades.part(done, done + least * max(launches, 1))
            with self.sides.timed(side, piece.number) as spreader:
                parts.append(spreader.run(piece, tally, halt))
            done, self.left = done + piece.number, self.left - piece.number
        return np.concatenate(parts)


class _RacingProber:
    work = 0

    def __init__(self, sides: _Sides[Prober]) -> None:
        self.sides = sides

    @property
    def full_launch(self) -> int:
        return self.sides.workers[self.sides.next()].full_launch

    def run(self, probes: Probes, halt: Halt) -> Findings:
        with self.sides.timed(self.sides.next(), len(probes.streams)) as prober:
            return prober.run(probes, halt)


class _RacingPopulation:
    """The keys are with one side at a time."""

    def __init__(self, backend: RacingBackend, make: Callable[[Backend], Population]) -> None:
        self.backend, self.make, self.contest = backend, make, Contest()
        self.side, self.population = CPU, make(CpuBackend())

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        most_gain = BREEDING_SHARE * self.backend.seconds_ahead()
        if self.contest.next != self.side and (gpu := self.backend.gpu(most_gain)):
            self.side = self.contest.next
            self._move_to(gpu if self.side == GPU else CpuBackend())
        began, sets = perf_counter(), self.population.breed(brood, decode, halt)
        self.contest.record(self.side, perf_counter() - began, len(sets))
        return sets

    def _move_to(self, backend: Backend) -> None:
        keys, self.population = self.read_keys(), self.make(backend)
        self.write_keys(keys)

    def read_keys(self) -> Keys:
        return self.population.read_keys()

    def write_keys(self, keys: Keys) -> None:
        self.population.write_keys(keys)
