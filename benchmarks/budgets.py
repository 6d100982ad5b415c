"""The most reward within a budget, against Lozano-Osorio et al. (doi:10.1016/j.knosys.2023.110827).

The file has one JSON object to a line: name, budget, best, proved, cost, reward, and arcs as [from, to, weight].
"""

import argparse
import gzip
import json
import statistics
from pathlib import Path

from common import print_header, print_row, warm_up

import gputss


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--proved-seconds", type=float, default=1)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warm_up()
    print_header("Instance", "Vertices", "All reward", "Their best", "Ours", "Our cost over the budget")
    optimal = []
    for case in map(json.loads, gzip.decompress(arguments.file.read_bytes()).splitlines()):
        size = len(case["cost"])
        graph = gputss.as_graph(case["arcs"], vertices=range(size), weights=True, directed=True)
        problem = gputss.Problem(graph, [1] * size, case["cost"], case["reward"], budget=case["budget"])
        limit = arguments.proved_seconds if case["proved"] else arguments.seconds
        target = case["best"] if case["proved"] else sum(case["reward"])
        runs = [
            gputss.solve(problem, time_limit=limit, target=target, threads=2, seed=seed)
            for seed in range(arguments.seeds)
        ]
        reward, cost = (statistics.median(getattr(run, name) for run in runs) for name in ("reward", "cost"))
        optimal += [reward == case["best"]] * case["proved"]
        if not case["proved"] or reward != case["best"]:
            print_row(case["name"], size, sum(case["reward"]), case["best"], reward, f"{cost / case['budget']:.0%}")
    print(f"\nThe median is optimal on {sum(optimal)} of the {len(optimal)} proved instances")


if __name__ == "__main__":
    main()
