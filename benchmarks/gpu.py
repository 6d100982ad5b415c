"""The CPU against a GPU, for generations, seed sets and trials, on a synthetic graph of Amazon's size or a file."""

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from common import print_header, print_row

import gputss
from gputss.backends.cuda.selfcheck import checked_gpu
from gputss.datasets.synthetic import AMAZON_EDGES, AMAZON_VERTICES, clustered_edges

BACKENDS = ("cpu", "cuda", "auto")

Work = Callable[[str], tuple[Any, int, str]]
"""From a backend's name to its answer, the number of items done, and who did them."""


def compare(what: str, work: Work, repeats: int) -> None:
    rates: dict[str, list[float]] = {name: [] for name in BACKENDS}
    expected, used = work("cpu")[0], {}
    # Interleaved, so that a busy spell does not fall on one side of a ratio.
    for name in BACKENDS * repeats:
        began = time.perf_counter()
        answer, count, used[name] = work(name)
        rates[name].append(count / (time.perf_counter() - began))
        if answer != expected:
            sys.exit(f"{what}: {name} gave another answer than cpu; please report this bug")
    cpu, cuda, auto = map(statistics.median, rates.values())
    print_row(what, cpu, cuda, f"{cuda / cpu:.2f}x", auto, used["auto"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", help="a graph file, in place of the synthetic one")
    parser.add_argument("--vertices", type=int, default=AMAZON_VERTICES)
    parser.add_argument("--generations", type=int, default=20)
    parser.add_argument("--population", type=int, default=46)
    parser.add_argument("--sets", type=int, default=1_024)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--device", type=int, default=0)
    arguments = parser.parse_args()
    began = time.perf_counter()
    try:
        checked_gpu(arguments.device)
    except gputss.BackendError as error:
        sys.exit(str(error))
    from gputss.backends.cuda.device import device_name

    print(f"{device_name(arguments.device)}: started and checked in {time.perf_counter() - began:.1f} s")
    edges = arguments.vertices * AMAZON_EDGES // AMAZON_VERTICES
    problem = gputss.Problem(arguments.graph or clustered_edges(arguments.vertices, edges))
    resources = {"threads": arguments.threads, "device": arguments.device}
    evolve = partial(gputss.solve, problem, algorithm="brkga", population=arguments.population, **resources)
    greedy, generator = gputss.solve(problem, algorithm="mdg"), np.random.default_rng(0)
    sets = [[seed for seed in greedy.target_set if generator.random() < 0.9] for _ in range(arguments.sets)]

    def generations(backend: str) -> tuple[Any, int, str]:
        result = evolve(iterations=arguments.generations, backend=backend)
        return result.target_set, result.evaluations, result.backend

    def spreads(backend: str) -> tuple[Any, int, str]:
        found = gputss.spread_batch(problem, sets, backend=backend, **resources)
        return [(spread.activated, spread.rounds) for spread in found], len(found), found[0].backend

    uncertain = problem.replace(acceptance=0.9, noise=0.1)

    def trials(backend: str) -> tuple[Any, int, str]:
        (found,) = gputss.simulate(uncertain, [greedy.target_set], arguments.sets, backend=backend, **resources)
        return (found.activated.tolist(), found.rounds.tolist()), found.trials, found.backend

    print(f"{greedy.vertices:,} vertices, {greedy.edges:,} edges, {arguments.threads or greedy.threads} threads\n")
    print_header("Median rate", "`cpu`", "`cuda`", "`cuda` over `cpu`", "`auto`", "`auto` used")
    compare("Individuals a second", generations, arguments.repeats)
    compare("Seed sets a second", spreads, arguments.repeats)
    compare("Trials a second", trials, arguments.repeats)


if __name__ == "__main__":
    main()
