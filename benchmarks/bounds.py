"""Lower bounds at majority thresholds."""

import time

from common import data_parser, find_graphs, print_header, print_row

import gputss


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    gputss.lower_bound("example", time_limit=1)
    print_header("Graph", "Lower bound", "Seconds")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        began = time.perf_counter()
        print_row(name, gputss.lower_bound(graph, time_limit=arguments.seconds), time.perf_counter() - began)


if __name__ == "__main__":
    main()
