"""Opening a GPU, and trusting it only after it has matched the CPU bit for bit."""

import os
import threading
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.backend import Backend, Brood, Cascades, new_tally
from ...engine.numbered import NumberedProblem
from ...engine.workers import Workers
from ...errors import BackendError
from ...graph import csr_from_arcs
from ...kernels.arrays import NO_HALT, WeightedCsr
from ...kernels.chance import CERTAIN_ODDS, Chance, scaled
from ...kernels.cpu.terms import ALL_ONE
from ...kernels.keys import MUTANT, NEUTRAL
from ...kernels.probing import GAIN_UNIT, LOGIT_UNIT, Gauge, Probes
from ...kernels.quantiles import knot_tails, quantile_table
from ..cpu import CpuBackend
from .availability import gpu_count, one_line

_checking = threading.Lock()
_agrees: dict[int, bool] = {}
"""Only a finished comparison is remembered. Any other failure, such as a lack of memory, may pass."""


def _forget() -> None:
    """A forked child cannot use its parent's CUDA, and must find that out for itself."""
    global _checking
    _checking = threading.Lock()
    _agrees.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def has_passed(number: int) -> bool:
    return _agrees.get(number, False)


def checked_gpu(number: int) -> Backend:
    if number >= (count := gpu_count()):
        raise BackendError(f"there is no GPU number {number}: {count} found, numbered from 0")
    try:
        from .backend import CudaBackend
        from .opening import open_device

        with _checking:
            device = open_device(number)
            if number not in _agrees:
                outcomes = _exercise(gpu := CudaBackend(device))
                if gpu.exhausted:
                    raise MemoryError("out of device memory")
                _agrees[number] = outcomes == _exercise(CpuBackend())
    except Exception as error:
        raise BackendError(f"GPU {number} failed the self-check: {one_line(error)}") from error
    if not _agrees[number]:
        raise BackendError(f"GPU {number} failed the self-check: its results differ from the CPU's")
    return CudaBackend(device)


def _exercise(backend: Backend) -> list[object]:
    """Orders of all three kinds of individual, cascades and probes, on a small graph with a hub."""
    size, generator = 200, np.random.default_rng(0)
    tails, heads = generator.integers(0, size, (2, 2 * size))
    tails[:size] = 0
    graph = csr_from_arcs(size, tails, heads, both_ways=True)
    problem = NumberedProblem(graph, graph, (np.diff(graph.start) // 2).astype(np.int32))
    outcomes: list[object] = []

    def keep_order(order: np.ndarray) -> np.ndarray:
        return order.copy()

    with Workers(1) as workers:
        population = backend.population(problem, 4, workers)
        for plan in ([[0, 1], [0, 0], [NEUTRAL, MUTANT]], [[2], [0], [1]]):
            row, parent, elite = np.array(plan, np.int32)
            brood = Brood(
                row,
                parent,
                elite,
                np.full(len(row), 0.7, np.float32),
                generator.integers(0, 1 << 64, len(row), np.uint64),
            )
            outcomes += [
                np.asarray(order).tolist() for order in population.breed(brood, keep_order, np.zeros(1, np.uint8))
            ]
        for each in _variants(problem):
            outcomes += _cascades(backend, each, workers, generator)
        uncertain = replace(problem, chance=_chance(size))
        logits = generator.integers(-LOGIT_UNIT, 8 * LOGIT_UNIT, size).astype(np.int16)
        probes = Probes(logits, generator.integers(0, 1 << 64, 2, np.uint64), size // 2)
        found = backend.prober(uncertain, Gauge(ALL_ONE, GAIN_UNIT // 4, 20), workers).run(probes, NO_HALT)
    return outcomes + [array.tolist() for array in found]


def _cascades(backend: Backend, problem: NumberedProblem, workers: Workers, generator: np.random.Generator) -> list:
    """Enough of them to be pulled, and a few that are left over to be pushed."""
    spreader, tally, found = backend.spreader(problem, workers, 0), new_tally(problem), []
    for count in (2,) if problem.weighted else (32, 2):
        sets = [problem.by_priority[: 1 + 9 * (which % 2)] for which in range(count)]
        found.append(spreader.run(Cascades.of(sets, generator.integers(0, 1 << 64, count, np.uint64)), tally))
    return [array.tolist() for array in (*found, *tally)]


def _chance(size: int) -> Chance:
    ones, table = np.ones(size, np.int64), quantile_table(knot_tails() ** 2, 1 - knot_tails())
    return scaled(table, 6.0 * ones, ones, 5 * ones)._replace(odds=CERTAIN_ODDS * 3 // 4 * ones)


def _variants(plain: NumberedProblem) -> list[NumberedProblem]:
    """Without and with weights, which compile apart; the second has draws, rewards and a limit on rounds too."""
    graph: Any = WeightedCsr(*plain.graph, plain.graph.neighbours.astype(np.int64) % 3 + 1)
    threshold, rewards = plain.threshold.astype(np.int64), np.arange(plain.size, dtype=np.int64)
    return [plain, NumberedProblem(graph, graph, threshold, rewards=rewards, chance=_chance(plain.size), last_round=3)]
