"""Rerun the paper's comparison at a fraction of its time budget. It resumes from --out."""

import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss
from gputss.algorithms.settings import time_limit_for
from gputss.batch.statistics import p_value
from gputss.datasets import published

ONE_PASS = ["mdg", "mdg+rev", "tss", "mts"]
SEARCHES = ["mmas", "mmas-learn", "brkga", "fastbrkga", "fastbrkga+rev"]


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--fraction", type=float, default=0.1, help="of max(100, n/100) seconds")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--algorithms", nargs="+", default=ONE_PASS + SEARCHES)
    parser.add_argument("--threads", type=int, default=1, help="for each run; the paper used one")
    parser.add_argument("--no-incumbent", action="store_true", help="never fall back on mdg+rev's set")
    parser.add_argument("--within", type=float, metavar="SHARE", help="stop a run this close to the paper's mean")
    parser.add_argument("--out")
    arguments = parser.parse_args()
    compare = {"brkga", "fastbrkga"} <= set(arguments.algorithms)
    warm_up()
    print("Mean size, and in brackets the paper's\n")
    print_header(
        "Graph", "Seconds", *(f"`{name}`" for name in arguments.algorithms), *["p, `brkga` : `fastbrkga`"] * compare
    )
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        if published.size(name, "mdg") is None:
            continue
        limit, sizes = arguments.fraction * time_limit_for("paper", graph.num_vertices), {}
        for algorithm in arguments.algorithms:
            runs, seconds = (1, None) if algorithm in ONE_PASS else (arguments.runs, limit)
            options = {"incumbent": False} if arguments.no_incumbent and algorithm.endswith("brkga+rev") else {}
            if arguments.within is not None and (mean := published.size(name, algorithm)) and seconds:
                options["target"] = int(mean * (1 + arguments.within))
            batch = gputss.solve_batch(
                graph,
                "majority",
                algorithm,
                range(runs),
                seconds,
                threads=arguments.threads,
                out=arguments.out,
                **options,
            )
            sizes[algorithm] = [result.size for result in batch]
        cells = [_beside(np.mean(found), published.size(name, algorithm)) for algorithm, found in sizes.items()]
        print_row(name, limit, *cells, *([f"{p_value(sizes['brkga'], sizes['fastbrkga']):.2f}"] if compare else []))


def _beside(ours: float, theirs: float | None) -> str:
    shown = [f"{size:,.{0 if size >= 100 else 1}f}".removesuffix(".0") for size in (ours, theirs) if size is not None]
    return shown[0] + (f" ({shown[1]})" if theirs is not None else "")


if __name__ == "__main__":
    main()
