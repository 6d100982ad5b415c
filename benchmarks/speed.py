"""The speed of the CPU path, in units of one textbook cascade timed in the same run.

The data folder must hold com-dblp, CA-CondMat and Karate.
"""

import subprocess
import sys

import numba
import numpy as np
from common import TIMED_READ, data_parser, fastest, find_graphs, in_fresh_process, print_header, print_row, warm_up

import gputss
from gputss.algorithms.paper import brkga, reverse
from gputss.backends import CpuBackend
from gputss.engine.numbered import NumberedProblem
from gputss.engine.workers import Workers
from gputss.problem import Problem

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


def measure_kernels(name: str, graph: gputss.Graph) -> None:
    problem = Problem(graph, "majority").numbered
    # Interleaved, so that a busy spell on the machine does not fall on one side of a ratio.
    rounds = [(cascade_seconds(problem), *(individual_seconds(problem, n) for n in (1, 2))) for _ in range(9)]
    cascade, one, _ = np.min(rounds, axis=0)
    gains = [single / double for _, single, double in rounds]
    print_row(f"One cascade, {name}", f"{1e3 * cascade:.2f} ms")
    print_row(f"One individual (keys, sort, decode), one thread, {name}", f"{one / cascade:.2f} cascades")
    print_row(f"Keys and sort as a share of that, {name}", f"{individual_seconds(problem, 1, False) / one:.0%}")
    gain = f"{np.median(gains):.2f}x ({min(gains):.2f} to {max(gains):.2f})"
    print_row(f"Individuals a second, 2 threads over 1, {name}", gain)
    seeds = problem.decode(problem.by_priority)
    prune = fastest(lambda: reverse.prune(problem, seeds, RUNNING), 3)
    print_row(f"Exact reverseMDG of MDG's set, {name}", f"{prune / cascade:.0f} cascades ({prune:.2f} s)")


def main() -> None:
    found = find_graphs(data_parser(__doc__).parse_args().data)
    if missing := {"com-dblp", "CA-CondMat", "Karate"} - found.keys():
        sys.exit(f"the data folder lacks {', '.join(sorted(missing))}")
    warm_up()
    print_header("Figure", "Measured")
    for name in ("com-dblp", "CA-CondMat"):
        measure_kernels(name, found[name][1])
    dblp = str(found["com-dblp"][0])
    _, megabytes = in_fresh_process(f"gputss.solve({dblp!r}, algorithm='fastbrkga+rev', iterations=5)")
    print_row("Peak memory, `fastbrkga+rev`, com-dblp", f"{megabytes:.0f} MB")
    reading = TIMED_READ.format(path=dblp) + "print(took)"
    print_row(
        "Reading com-dblp from gzip, first call in a process",
        f"{min(float(in_fresh_process(reading)[0]) for _ in range(3)):.2f} s",
    )
    command = [sys.executable, "-m", "gputss", "solve", str(found["Karate"][0]), "--algorithm", "mdg"]
    seconds = fastest(lambda: subprocess.run(command, capture_output=True, check=True), 5)
    print_row("`gputss solve` on Karate with `mdg`, whole process", f"{seconds:.2f} s")


if __name__ == "__main__":
    main()
