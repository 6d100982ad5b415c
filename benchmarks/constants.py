"""What halving and doubling each of the search's parameters does to its sets.

Runs end after a fixed amount of counted work, so the machine's load does not matter. Each figure is the mean change in
the cost over some graphs and seeds, beside its standard error.
"""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np
from common import data_parser, find_graphs, print_header, print_row

import gputss
from gputss.algorithms import lookup, search
from gputss.algorithms.search.parameters import DEFAULT, Parameters
from gputss.engine.run import Run

PLAIN = [("CA-HepPh", {}), ("socfb-Mich67", {}), ("rec-amazon", {})]
SOCIAL = [("socfb-Brandeis99", {}), ("socfb-Mich67", {}), ("musae_git", {})]
COSTS = [("CA-HepTh", {"costs": "random"}), ("ego-facebook", {"costs": "random"})]
COVERAGES = [("CA-HepTh", {"coverage": 0.5}), ("CA-GrQc", {"coverage": 0.7})]
CASES = {
    "anneal": [("ego-facebook", {"thresholds": "fraction:0.9"}), ("CA-HepPh", {"thresholds": "fraction:0.8"})],
    "temper": COSTS,
    "pricing": COSTS,
    "exchange": COVERAGES,
    "grow": COVERAGES,
    "scout": SOCIAL,
    "leverage": SOCIAL,
    "proxy": [("socfb-Mich67", {"coverage": 0.8}), ("CA-HepTh", {"max_rounds": 100})],
    "timely": [("CA-HepTh", {"max_rounds": 3}), ("socfb-Mich67", {"max_rounds": 10})],
    "cover": [("CA-HepTh", {"max_rounds": 1}), ("rec-amazon", {"max_rounds": 1})],
}
"""The problems on which a group of parameters matters."""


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


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--work", type=float, default=3e8, help="for each thread; 3e8 is about a second")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+", default=[""], metavar="PREFIX", help="such as scout, or sweep.swaps.tries")
    arguments = parser.parse_args()
    graphs, usual = find_graphs(arguments.data), {}

    def costs(cases: list[Any], parameters: Parameters) -> np.ndarray:
        problems = [gputss.Problem(graphs[name][1], **parts) for name, parts in cases]
        seeds = range(arguments.seeds)
        return np.array([cost(each, parameters, seed, arguments.work) for each in problems for seed in seeds])

    print_header("Parameter", "Halved", "Doubled")
    halved, doubled = all_variations(0.5), all_variations(2)
    for name in filter(lambda name: name.startswith(tuple(arguments.only)), halved):
        cases = CASES.get(name.partition(".")[0], PLAIN)
        if repr(cases) not in usual:
            usual[repr(cases)] = costs(cases, DEFAULT)
        changes = [100 * np.log(costs(cases, varied[name]) / usual[repr(cases)]) for varied in (halved, doubled)]
        print_row(
            f"`{name}`", *(f"{each.mean():+.2f}% ± {each.std(ddof=1) / len(each) ** 0.5:.2f}" for each in changes)
        )


if __name__ == "__main__":
    main()
