"""What it costs to take each move out of the default algorithm."""

import statistics
from argparse import Namespace
from pathlib import Path

from common import data_parser, find_graphs, print_header, print_row, warm_up
from known import known_instances

import gputss

PLAIN = ("drift", "swap", "scout", "anneal")
GENERAL = [
    ("temper", "CA-CondMat", {"costs": "random"}),
    ("exchange", "CA-GrQc", {"coverage": 0.7, "costs": "random"}),
    ("learn", "deezer_HR", {"coverage": 0.1}),
    ("ignite", "deezer_HR", {"coverage": 0.9}),
    ("cover", "CA-CondMat", {"max_rounds": 1}),
    ("hasten", "rec-amazon", {"max_rounds": 3}),
    ("trade", "socfb-Mich67", {"max_rounds": 20}),
    ("relax", "CA-HepTh", {"max_rounds": 300}),
]
"""The moves that only other problems get, and such a problem for each."""


def median_cost(problem: gputss.Problem, without: list[str], arguments: Namespace) -> float:
    return statistics.median(
        gputss.solve(problem, time_limit=arguments.seconds, threads=2, seed=seed, without=without).cost
        for seed in range(arguments.seeds)
    )


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--known", type=Path, help="also the instances in this folder; see known.py")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--general", action="store_true", help="the moves for other problems than the plain one")
    arguments = parser.parse_args()
    cases = [(name, graph, "majority") for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items()]
    if arguments.known:
        cases += [case[:3] for case in known_instances(arguments.known, arguments.graphs)]
    warm_up()
    if arguments.general:
        print_header("Move", "Problem", "Graph", "With it", "Without it")
        graphs = {name: graph for name, graph, _ in cases}
        for move, name, parts in GENERAL:
            problem = gputss.Problem(graphs[name], **parts)
            costs = [median_cost(problem, without, arguments) for without in ([], [move])]
            print_row(f"`{move}`", f"`{problem.variant}`", name, *costs)
        return
    print_header("Graph", "All moves", *(f"No `{move}`" for move in PLAIN))
    for name, graph, thresholds in cases:
        problem, variants = gputss.Problem(graph, thresholds), [[], *([move] for move in PLAIN)]
        print_row(name, *(median_cost(problem, without, arguments) for without in variants))


if __name__ == "__main__":
    main()
