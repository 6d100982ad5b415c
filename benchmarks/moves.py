"""What it costs to take each move out of the default algorithm."""

import statistics
from argparse import Namespace
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from itertools import product
from pathlib import Path
from unittest.mock import patch

from common import data_parser, find_graphs, print_header, print_row, warm_up
from known import known_instances

import gputss
from gputss.algorithms.search.moves import MOVES, descending
from gputss.algorithms.search.passes import swapping


def unscheduled(move: str) -> AbstractContextManager[object]:
    return patch.dict(MOVES, {name: MOVES[name] for name in MOVES if name != move}, clear=True)


VARIANTS: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "All moves": nullcontext,
    "No drift": partial(patch.object, descending, "OWNER_WORTH", 0),
    "No swaps": partial(patch.object, swapping, "TRIES", 0),
    "No scout": partial(unscheduled, "scout"),
    "No anneal": partial(unscheduled, "anneal"),
}
"""Without swaps a sweep still prunes."""
GENERAL = {"temper": {"costs": "random"}, "exchange": {"coverage": 0.5}}
"""The moves that only other problems get, and such a problem for each."""


def median_cost(problem: gputss.Problem, variant: AbstractContextManager[object], arguments: Namespace) -> float:
    with variant:
        return statistics.median(
            gputss.solve(problem, time_limit=arguments.seconds, threads=2, seed=seed).cost
            for seed in range(arguments.seeds)
        )


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--known", type=Path, help="also the instances in this folder; see known.py")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--general", action="store_true", help="the moves for costs and for partial goals instead")
    arguments = parser.parse_args()
    cases = [(name, graph, "majority") for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items()]
    if arguments.known:
        cases += [case[:3] for case in known_instances(arguments.known, arguments.graphs)]
    warm_up()
    if arguments.general:
        print_header("Graph", "Problem", "Move", "With it", "Without it")
        for (name, graph, thresholds), (move, parts) in product(cases, GENERAL.items()):
            problem, (stated,) = gputss.Problem(graph, thresholds, **parts), parts.items()
            costs = [median_cost(problem, variant, arguments) for variant in (nullcontext(), unscheduled(move))]
            print_row(name, "`{}={!r}`".format(*stated), move.capitalize(), *costs)
        return
    print_header("Graph", *VARIANTS)
    for name, graph, thresholds in cases:
        problem = gputss.Problem(graph, thresholds)
        print_row(name, *(median_cost(problem, variant(), arguments) for variant in VARIANTS.values()))


if __name__ == "__main__":
    main()
