"""Synthetic clustered graphs of Amazon0601's size times a factor: reading, sizes, time limit and memory."""

import argparse
import tempfile
from pathlib import Path

import pandas as pd
from common import TIMED_READ, in_fresh_process, print_header, print_row, warm_up

from gputss.datasets.synthetic import AMAZON_EDGES, AMAZON_VERTICES, clustered_edges


def write_graph(path: Path, factor: float) -> None:
    edges = clustered_edges(round(factor * AMAZON_VERTICES), round(factor * AMAZON_EDGES))
    pd.DataFrame(edges).to_csv(path, sep="\t", header=False, index=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--factor", type=float, default=1)
    parser.add_argument("--seconds", type=float, default=120, help="for auto; mdg and mdg+rev run to their end")
    parser.add_argument("--algorithms", nargs="*", default=["mdg", "mdg+rev", "auto"])
    parser.add_argument("--save", type=Path, help="keep the graph as this edge list")
    parser.add_argument("--seeds", type=int, default=1, help="for auto")
    arguments = parser.parse_args()
    runs = [(name, seed) for name in arguments.algorithms for seed in range(arguments.seeds if name == "auto" else 1)]
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.save or Path(folder, "synthetic.txt")
        write_graph(path, arguments.factor)
        read = TIMED_READ.format(path=str(path))
        printed, megabytes = in_fresh_process(read + "print(took, graph.num_edges)")
        seconds, edges = printed.split()
        print_header(f"Synthetic, {int(edges):,} edges", "Size", "Seconds", "Peak MB")
        print_row("reading", None, float(seconds), round(megabytes))
        for algorithm, seed in runs:
            limit = 1e6 if algorithm.startswith("mdg") else arguments.seconds
            solve = f"result = gputss.solve(graph, algorithm={algorithm!r}, time_limit={limit}, seed={seed})\n"
            printed, megabytes = in_fresh_process(read + solve + "print(result.size, result.seconds)")
            print_row(f"`{algorithm}`", *map(float, printed.split()), round(megabytes))


if __name__ == "__main__":
    main()
