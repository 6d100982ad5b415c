"""The example BRKGA, written on the public interface, against the built-in one in equal generations."""

import statistics
from pathlib import Path

import gputss

from ..case import Case, Figures

EXAMPLE = f"{Path(__file__).parents[2] / 'examples' / 'brkga.py'}:my_brkga"


def against_built_in(case: Case, generations: int, seeds: int, threads: int) -> Figures:
    built_in, example = [], []
    for seed in range(seeds):
        for results, algorithm in ((built_in, "brkga"), (example, EXAMPLE)):
            results.append(
                gputss.solve(case.problem, algorithm=algorithm, iterations=generations, threads=threads, seed=seed)
            )
    return {
        "built_in": [result.size for result in built_in],
        "example": [result.size for result in example],
        "time": statistics.median(its.seconds / ours.seconds for ours, its in zip(built_in, example, strict=True)),
    }
