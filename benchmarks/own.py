"""The example BRKGA, written on the public interface, against the built-in one in equal generations."""

import statistics
from pathlib import Path

from common import data_parser, find_graphs, print_header, print_row

import gputss

EXAMPLE = f"{Path(__file__).parents[1] / 'examples' / 'brkga.py'}:my_brkga"


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--generations", type=int, default=200)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    print_header("Graph", "Threads", "`brkga`", "Example", "Its time over ours")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        for threads in (1, 2):
            pairs = [
                [
                    gputss.solve(graph, algorithm=each, iterations=arguments.generations, threads=threads, seed=seed)
                    for each in ("brkga", EXAMPLE)
                ]
                for seed in range(arguments.seeds)
            ]
            sizes = [statistics.fmean(result.size for result in side) for side in zip(*pairs, strict=True)]
            print_row(
                name, threads, *sizes, f"{statistics.median(its.seconds / ours.seconds for ours, its in pairs):.2f}"
            )


if __name__ == "__main__":
    main()
