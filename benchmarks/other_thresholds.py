"""The default algorithm against the paper's two best, given the same time, at thresholds other than majority."""

from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss

RULES = ["constant:2", "fraction:0.3", "fraction:0.7", "random"]
ALGORITHMS = ["auto", "mdg+rev", "fastbrkga+rev"]


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=3)
    arguments = parser.parse_args()
    warm_up()
    print(" / ".join(ALGORITHMS) + "\n")
    print_header("Graph", *(f"`{rule}`" for rule in RULES))
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        sizes = [
            [gputss.solve(graph, rule, algorithm, arguments.seconds).size for algorithm in ALGORITHMS] for rule in RULES
        ]
        print_row(name, *(" / ".join(f"{size:,}" for size in three) for three in sizes))


if __name__ == "__main__":
    main()
