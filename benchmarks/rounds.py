"""Sizes under a limit on rounds: at majority thresholds, and for one round against published dominating sets.

ROUNDS is a folder of graphs with a rounds.csv, whose columns are file, vertices, threshold, published and peer_30s.
"""

import statistics
from pathlib import Path

import numpy as np
import pandas as pd
from common import data_parser, find_graphs, print_header, print_row

import gputss

LIMITS = {"CA-CondMat": (1, 2, 5, 20), "deezer_HR": (2, 5, 20), "com-dblp": (10,), "com-amazon": (2, 5, 20)}
LARGE = 100_000
"""Graphs with more vertices get four times as long."""


def median_size(problem: gputss.Problem, seconds: float, seeds: int) -> float:
    return statistics.median(
        gputss.solve(problem, time_limit=seconds, threads=2, seed=seed).size for seed in range(seeds)
    )


def domination(folder: Path, only: list[str] | None, scale: float, seeds: int) -> None:
    print_header("Instance", "Vertices", "Threshold", "Published", "Peer, 30 s", "Ours")
    for row in pd.read_csv(folder / "rounds.csv").itertuples():
        if only and not any(word in row.file for word in only):
            continue
        graph, has_peer = gputss.read_graph(folder / row.file), not np.isnan(row.peer_30s)
        assert graph.num_vertices == row.vertices
        problem = gputss.Problem(graph, np.full(row.vertices, row.threshold), max_rounds=1)
        size = median_size(problem, scale * (30 if has_peer else 10), seeds)
        print_row(
            row.file.partition(".")[0],
            row.vertices,
            row.threshold,
            row.published,
            row.peer_30s if has_peer else None,
            size,
        )


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--domination", action="store_true", help="the data folder is ROUNDS")
    parser.add_argument("--limits", type=int, nargs="+", help="in place of the usual ones")
    parser.add_argument("--scale", type=float, default=1, help="of all times")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    if arguments.domination:
        return domination(arguments.data, arguments.graphs, arguments.scale, arguments.seeds)
    print_header("Graph", "Rounds", "`mdg+rev`", "`auto`", "Time")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs or list(LIMITS)).items():
        seconds = arguments.scale * (120 if graph.num_vertices > LARGE else 30)
        for limit in arguments.limits or LIMITS[name]:
            problem = gputss.Problem(graph, max_rounds=limit)
            baseline = gputss.solve(problem, algorithm="mdg+rev", time_limit=600).size
            print_row(name, limit, baseline, median_size(problem, seconds, arguments.seeds), f"{seconds:g} s")


if __name__ == "__main__":
    main()
