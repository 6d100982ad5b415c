"""Budgets and coverage near the cost of activating everyone, against the plain search with the same seed."""

import statistics
from itertools import accumulate

import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss

COSTS = {"socfb-Mich67": "random"}
"""Other graphs have unit costs."""


def largest_fall(rewards: list[int]) -> float:
    return max(1 - reward / most for reward, most in zip(rewards, accumulate(rewards, max), strict=True))


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=8)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warm_up()
    print_header(
        "Graph",
        "Everyone costs",
        "Reach with 5% more, in twice the time",
        "Coverage 0.9 costs",
        "Coverage 0.5 costs",
        "Largest fall over 10 budgets, by seed",
    )
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        plain = gputss.Problem(graph, costs=COSTS.get(name))

        def solved(seed: int, factor: int = 1, plain: gputss.Problem = plain, **goal: float) -> gputss.Result:
            return gputss.solve(plain.replace(**goal), time_limit=factor * arguments.seconds, threads=2, seed=seed)

        costs = [solved(seed).cost for seed in range(arguments.seeds)]
        reach = min(solved(seed, 2, budget=int(1.05 * cost)).activated for seed, cost in enumerate(costs))
        covering = [
            statistics.median(solved(seed, coverage=share).cost for seed in range(arguments.seeds))
            for share in (0.9, 0.5)
        ]
        sweeps = [
            [solved(seed, budget=int(budget)).reward for budget in cost * np.linspace(0.3, 1.2, 10)]
            for seed, cost in enumerate(costs)
        ]
        falls = ", ".join(f"{largest_fall(sweep):.1%}" for sweep in sweeps)
        print_row(name, statistics.median(costs), f"{reach / graph.num_vertices:.1%}", *covering, falls)


if __name__ == "__main__":
    main()
