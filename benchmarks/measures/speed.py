"""The speed of the paper's algorithms on the CPU, in units of one textbook cascade timed in the same run."""

import subprocess
import sys

import numba
import numpy as np

from gputss.algorithms.paper import brkga, reverse
from gputss.backends import CpuBackend
from gputss.engine.numbered import NumberedProblem
from gputss.engine.workers import Workers

from ..case import Case, Figures
from .timing import fastest

RUNNING = np.zeros(1, np.uint8)


@numba.njit
def textbook_cascade(start: np.ndarray, neighbours: np.ndarray, threshold: np.ndarray, seeds: np.ndarray) -> int:
    count, active = np.zeros(len(threshold), np.int32), np.zeros(len(threshold), np.bool_)
    queue = np.empty(len(threshold), np.int32)
    queue[: len(seeds)], active[seeds] = seeds, True
    head, tail = 0, len(seeds)
    while head < tail:
        vertex = queue[head]
        head += 1
        for arc in range(start[vertex], start[vertex + 1]):
            other = neighbours[arc]
            if not active[other]:
                count[other] += 1
                if count[other] >= threshold[other]:
                    active[other], queue[tail] = True, other
                    tail += 1
    return tail


def cascade_seconds(problem: NumberedProblem) -> float:
    arrays = [
        array.astype(np.int32) for array in (*problem.graph, problem.threshold, problem.decode(problem.by_priority))
    ]
    return fastest(lambda: textbook_cascade(*arrays), 15)


def individual_seconds(problem: NumberedProblem, threads: int, decoding: bool = True) -> float:
    """The wall time for each individual of a generation of children and mutants."""
    generator, decode = np.random.default_rng(0), problem.decode if decoding else lambda order: order[:0]
    with Workers(threads) as workers:
        population = CpuBackend().population(problem, 92, workers)
        population.breed(brkga.first_brood(generator, 46), decode, RUNNING)
        brood = brkga.next_brood(generator, list(range(46)), brkga.TunedOptions().rates(generator))
        return fastest(lambda: population.breed(brood, decode, RUNNING), 3) / len(brood.row)


def kernels(case: Case, repeats: int) -> Figures:
    problem = case.problem.numbered
    # Interleaved, so that a busy spell on the machine does not fall on one side of a ratio.
    rounds = [(cascade_seconds(problem), *(individual_seconds(problem, n) for n in (1, 2))) for _ in range(repeats)]
    cascade, one, _ = np.min(rounds, axis=0)
    seeds = problem.decode(problem.by_priority)
    return {
        "cascade": cascade,
        "individual": one,
        "keys_and_sort": individual_seconds(problem, 1, decoding=False),
        "two_threads": [single / double for _, single, double in rounds],
        "prune": fastest(lambda: reverse.prune(problem, seeds, RUNNING), 3),
    }


def whole_command(case: Case, repeats: int) -> Figures:
    command = [sys.executable, "-m", "gputss", "solve", case.path or "example", "--algorithm", "mdg"]
    return {"seconds": fastest(lambda: subprocess.run(command, capture_output=True, check=True), repeats)}
