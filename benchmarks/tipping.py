"""Budgets and coverage near the cost of activating everyone, against the plain search with the same seed."""

import statistics
from itertools import accumulate

import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss

COSTS = {"socfb-Mich67": "random"}
"""Other graphs have unit costs."""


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
        "Largest fall over 10 budgets",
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
        sweep = [solved(0, budget=int(budget)).reward for budget in costs[0] * np.linspace(0.3, 1.2, 10)]
        fall = max(1 - reward / most for reward, most in zip(sweep, accumulate(sweep, max), strict=True))
        print_row(name, statistics.median(costs), f"{reach / graph.num_vertices:.1%}", *covering, f"{fall:.1%}")


if __name__ == "__main__":
    main()
