"""What halving and doubling each of the search's parameters does to its sets.

Runs end after a fixed amount of counted work, so the machine's load does not matter.
"""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np

import gputss
from gputss.algorithms import lookup, search
from gputss.algorithms.search.parameters import DEFAULT, Parameters
from gputss.engine.run import Run

from ..case import Case, Figures


def scaled(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return tuple(scaled(part, factor) for part in value)
    if isinstance(value, int):
        return int(np.ceil(value * factor))
    # A probability must stay below 1.
    return min(value * factor, (1 + value) / 2) if value < 1 else value * factor


def variations(values: Any, factor: float) -> Iterator[tuple[str, Any]]:
    """Each number's dotted name, and a copy of a named tuple with that number scaled."""
    for name, value in values._asdict().items():
        if hasattr(value, "_asdict"):
            for inner, changed in variations(value, factor):
                yield f"{name}.{inner}", values._replace(**{name: changed})
        elif value:
            yield name, values._replace(**{name: scaled(value, factor)})


def all_variations(factor: float) -> dict[str, Parameters]:
    groups = [item.name for item in fields(Parameters) if item.name != "without"]
    return {
        f"{group}.{name}": replace(DEFAULT, **{group: changed})
        for group in groups
        for name, changed in variations(getattr(DEFAULT, group), factor)
    }


def cost(problem: gputss.Problem, parameters: Parameters, seed: int, work: float) -> float:
    def find(run: Run, options: object) -> np.ndarray:
        searching = search.begin(run, parameters)
        while searching is not None and searching.work < work and not searching.exhausted and run.keep_going():
            searching.step()
        return run.best

    algorithm = replace(lookup("auto"), find=find)
    return gputss.solve(problem, algorithm=algorithm, iterations=10**9, threads=2, seed=seed).cost


def vary(case: Case, groups: list[str], seeds: int, work: float) -> Figures:
    """`groups` are the beginnings of parameters' names. `work` is for each thread, and 3e8 is about a second."""

    def costs(parameters: Parameters) -> np.ndarray:
        return np.array([cost(case.problem, parameters, seed, work) for seed in range(seeds)])

    usual, varied = costs(DEFAULT), {"halved": all_variations(0.5), "doubled": all_variations(2)}
    rows = [
        {"parameter": name, **{how: (100 * np.log(costs(each[name]) / usual)).tolist() for how, each in varied.items()}}
        for name in varied["halved"]
        if name.startswith(tuple(groups))
    ]
    return {"rows": rows}
