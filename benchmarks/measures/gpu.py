"""The CPU against a GPU, for generations, seed sets, trials and the search under uncertainty."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import gputss
from gputss.backends.cuda.selfcheck import checked_gpu

from ..case import Case, Figures

BACKENDS = ("cpu", "cuda", "auto")

Work = Callable[[str], tuple[Any, int, str]]
"""From a backend's name to its answer, the number of items done, and who did them."""


def _rates(what: str, work: Work, repeats: int) -> Figures:
    rates: dict[str, list[float]] = {name: [] for name in BACKENDS}
    expected, used = work("cpu")[0], {}
    # Interleaved, so that a busy spell does not fall on one side of a ratio.
    for name in BACKENDS * repeats:
        began = time.perf_counter()
        answer, count, used[name] = work(name)
        rates[name].append(count / (time.perf_counter() - began))
        if answer != expected:
            raise gputss.BackendError(f"{what}: {name} gave another answer than cpu; please report this bug")
    return {"what": what, **{name: statistics.median(each) for name, each in rates.items()}, "used": used["auto"]}


def compare(case: Case, iterations: int, population: int, sets: int, repeats: int) -> Figures:
    checked_gpu(0)
    problem, generator = case.problem, np.random.default_rng(0)
    greedy, uncertain = gputss.solve(problem, algorithm="mdg").target_set, problem.replace(acceptance=0.9, noise=0.1)
    subsets = [[seed for seed in greedy if generator.random() < 0.9] for _ in range(sets)]

    def generations(backend: str) -> tuple[Any, int, str]:
        result = gputss.solve(problem, algorithm="brkga", population=population, iterations=iterations, backend=backend)
        return result.target_set, result.evaluations, result.backend

    def spreads(backend: str) -> tuple[Any, int, str]:
        found = gputss.spread_batch(problem, subsets, backend=backend)
        return [(spread.activated, spread.rounds) for spread in found], len(found), found[0].backend

    def trials(backend: str) -> tuple[Any, int, str]:
        (found,) = gputss.simulate(uncertain, [greedy], sets, backend=backend)
        return (found.activated.tolist(), found.rounds.tolist()), found.trials, found.backend

    def probes(backend: str) -> tuple[Any, int, str]:
        result = gputss.solve(uncertain.replace(coverage=0.5), population=sets, iterations=iterations, backend=backend)
        return result.target_set, sets * iterations, result.backend

    works = {"Individuals": generations, "Seed sets": spreads, "Trials": trials, "Probes of a whole search": probes}
    return {"rows": [_rates(what, work, repeats) for what, work in works.items()]}
