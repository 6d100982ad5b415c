"""What halving and doubling each of the search's constants does to its sets.

Runs end after a fixed amount of counted work, so the machine's load does not matter. Two threads are simulated on one
core. Each figure is the mean change in the cost over some graphs and seeds, beside its standard error.
"""

import ast
import importlib
import pkgutil
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from common import data_parser, find_graphs, print_header, print_row

import gputss
from gputss.algorithms import search
from gputss.engine.workers import Workers

PLAIN = [("CA-HepPh", {}), ("socfb-Mich67", {}), ("rec-amazon", {})]
CASES = {
    "annealing": [("ego-facebook", {"thresholds": "fraction:0.9"}), ("CA-HepPh", {"thresholds": "fraction:0.8"})],
    "tempering": [("CA-HepTh", {"costs": "random"}), ("ego-facebook", {"costs": "random"})],
    "exchanging": [("CA-HepTh", {"coverage": 0.5}), ("CA-GrQc", {"coverage": 0.7})],
    "growing": [("CA-HepTh", {"coverage": 0.5}), ("CA-GrQc", {"coverage": 0.7})],
    "scouting": [("socfb-Brandeis99", {}), ("socfb-Mich67", {}), ("musae_git", {})],
    "pressing": [("CA-HepPh", {"thresholds": "fraction:0.7"}), ("socfb-Mich67", {"thresholds": "fraction:0.7"})],
}
"""The problems on which a module's constants matter."""


def modules() -> list[Any]:
    found = pkgutil.walk_packages(search.__path__, f"{search.__name__}.")
    return [importlib.import_module(module.name) for module in found]


def constants() -> Iterator[tuple[Any, str]]:
    for module in modules():
        for line in ast.parse(Path(module.__file__).read_text()).body:
            for node in ast.walk(line.targets[0]) if isinstance(line, ast.Assign) else ():
                if isinstance(node, ast.Name) and isinstance(getattr(module, node.id), int | float | np.number | tuple):
                    yield module, node.id


def scaled(value: Any, factor: float) -> Any:
    if hasattr(value, "tries"):
        return value._replace(tries=scaled(value.tries, factor))
    if isinstance(value, tuple):
        return tuple(scaled(part, factor) for part in value)
    if isinstance(value, int):
        return int(np.ceil(value * factor))
    # A probability must stay below 1.
    return type(value)(min(value * factor, (1 + value) / 2) if value < 1 else value * factor)


def cost(problem: gputss.Problem, seed: int, work: float) -> float:
    step = search.Search.step

    def counted_step(self: search.Search) -> None:
        step(self)
        if self.team.leader.work >= work:
            self.run.stopper.stop("iterations")

    def in_turn(_: Workers, function: Any, items: Any) -> list[Any]:
        return [function(item) for item in items]

    with patch.object(search.Search, "step", counted_step), patch.object(Workers, "map", in_turn):
        return gputss.solve(problem, iterations=10**9, threads=2, seed=seed).cost


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--work", type=float, default=3e8, help="for each thread; 3e8 is a second or two")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+", metavar="CONSTANT")
    arguments = parser.parse_args()
    graphs, usual = find_graphs(arguments.data), {}

    def costs(cases: list[Any]) -> np.ndarray:
        problems = [gputss.Problem(graphs[name][1], **parts) for name, parts in cases]
        return np.array([cost(each, seed, arguments.work) for each in problems for seed in range(arguments.seeds)])

    print_header("Constant", "Halved", "Doubled")
    for module, name in constants():
        if arguments.only and name not in arguments.only:
            continue
        short, value, cells = module.__name__.rpartition(".")[2], getattr(module, name), []
        cases = CASES.get(short, PLAIN)
        if repr(cases) not in usual:
            usual[repr(cases)] = costs(cases)
        for factor in (0.5, 2):
            with ExitStack() as patches:
                for user in modules():
                    if getattr(user, name, None) is value:
                        patches.enter_context(patch.object(user, name, scaled(value, factor)))
                change = 100 * np.log(costs(cases) / usual[repr(cases)])
            cells.append(f"{change.mean():+.2f}% ± {change.std(ddof=1) / np.sqrt(len(change)):.2f}")
        print_row(f"`{short}.{name}`", *cells)


if __name__ == "__main__":
    main()
