"""Least-cost target sets against the branch-and-cut of Raghavan and Zhang (doi:10.1287/ijoo.2019.0012).

The data folder holds weighted.csv, with the columns file, set, upper and lower. Each file has edges numbered from 0,
then a line of costs, then a line of thresholds.
"""

import csv
import gzip
import statistics
from pathlib import Path

import numpy as np
from common import data_parser, print_header, print_row, warm_up

import gputss


def read_problem(path: Path) -> gputss.Problem:
    *edges, costs, thresholds = (
        line.split() for line in gzip.decompress(path.read_bytes()).decode().splitlines() if line
    )
    graph = gputss.as_graph(np.array(edges, np.int64), vertices=range(len(costs)))
    return gputss.Problem(graph, np.array(thresholds, np.int64), np.array(costs, np.int64))


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--bound-seconds", type=float, default=30, help="for the real graphs; 0 for no bounds")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warm_up()
    print_header("Instance", "Vertices", "Their best", "Ours", "Difference", "Their bound", "Our bound")
    costs, bounds = [], []
    for row in csv.DictReader((arguments.data / "weighted.csv").read_text().splitlines()):
        name, upper, lower = row["file"].partition(".")[0].removesuffix("_0"), int(row["upper"]), int(row["lower"])
        if arguments.graphs and name not in arguments.graphs:
            continue
        problem, limits = read_problem(arguments.data / row["file"]), {"time_limit": arguments.seconds, "threads": 2}
        runs = [
            gputss.solve(problem, seed=seed, target=lower, **limits)
            for seed in range(arguments.seeds if arguments.seconds else 0)
        ]
        cost, bound = statistics.median(run.cost for run in runs) if runs else None, None
        costs += [cost / upper] if cost else []
        if arguments.bound_seconds and row["set"] == "real":
            bounds.append((bound := gputss.lower_bound(problem, time_limit=arguments.bound_seconds, threads=2)) / lower)
        print_row(name, problem.graph.num_vertices, upper, cost, cost and f"{costs[-1] - 1:+.2%}", lower, bound)
    for what, ratios in (("cost over their best", costs), ("bound over theirs", bounds)):
        if ratios:
            print(f"\nOur {what}, geometric mean of {len(ratios)}: {statistics.geometric_mean(ratios):.2%}")


if __name__ == "__main__":
    main()
