"""The default algorithm on instances whose optimum is known.

The data folder holds known.csv, with the columns file, directed, threshold (degree or degree-1) and optimum.
"""

import csv
import statistics
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import data_parser, print_header, print_row, warm_up

import gputss


def known_instances(folder: Path, only: list[str] | None = None) -> Iterator[tuple[str, gputss.Graph, np.ndarray, int]]:
    for row in csv.DictReader((folder / "known.csv").read_text().splitlines()):
        name = row["file"].partition(".")[0]
        if not only or name in only:
            graph = gputss.read_graph(folder / row["file"], directed=row["directed"] == "1")
            degree = np.diff(graph.sources.start).astype(np.int64)
            yield name, graph, np.maximum(degree - (row["threshold"] == "degree-1"), 0), int(row["optimum"])


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    warm_up()
    print_header("Instance", "Vertices", "Optimum", "Ours", "Runs at the optimum")
    found = []
    for name, graph, thresholds, optimum in known_instances(arguments.data, arguments.graphs):
        limits = {"time_limit": arguments.seconds, "target": optimum, "threads": arguments.threads}
        sizes = [gputss.solve(graph, thresholds, seed=seed, **limits).size for seed in range(arguments.seeds)]
        found.append(statistics.median(sizes) <= optimum)
        print_row(name, graph.num_vertices, optimum, statistics.median(sizes), sum(size <= optimum for size in sizes))
    print(f"\nThe median is optimal on {sum(found)} of {len(found)}")


if __name__ == "__main__":
    main()
