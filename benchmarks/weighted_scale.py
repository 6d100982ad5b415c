"""A graph with random costs from 1 to 100 and random edge weights: the cost, the time limit and memory."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import in_fresh_process, print_header, print_row

import gputss
from gputss.graph import arc_tails


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph")
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    csr = gputss.read_graph(arguments.graph).csr
    edges = pd.DataFrame({"source": arc_tails(csr), "target": csr.neighbours}).query("source < target")
    edges["weight"] = np.random.default_rng(0).uniform(0.1, 1, len(edges)).round(3)
    gputss.solve(gputss.Problem(edges[:2_000], costs="random", weights=True), iterations=100)
    print_header("Algorithm", "Cost", "Seconds", "Peak MB")
    with tempfile.TemporaryDirectory() as folder:
        edges.to_csv(path := Path(folder, "weighted.csv"), index=False)
        for algorithm in ("mdg+rev", "auto"):
            printed, megabytes = in_fresh_process(
                f"problem = gputss.Problem({str(path)!r}, costs='random', weights=True)\n"
                f"result = gputss.solve(problem, algorithm={algorithm!r}, time_limit={arguments.seconds})\n"
                "print(result.cost, result.seconds)"
            )
            print_row(f"`{algorithm}`", *map(float, printed.split()), round(megabytes))


if __name__ == "__main__":
    main()
