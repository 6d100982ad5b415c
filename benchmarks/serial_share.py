"""How much of the default algorithm's wall time passes outside its parallel phases."""

import time
from typing import Any

from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss
from gputss.workers import Workers


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    warm_up()
    phases, untimed_map = [], Workers.map

    def timed_map(*given: Any) -> Any:
        began = time.perf_counter()
        outcomes = untimed_map(*given)
        phases.append(time.perf_counter() - began)
        return outcomes

    Workers.map = timed_map
    print_header("Graph", "Serial share", "Cores kept busy")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items():
        phases.clear()
        began = time.process_time()
        result = gputss.solve(graph, time_limit=arguments.seconds, threads=arguments.threads)
        print_row(
            name, f"{1 - sum(phases) / result.seconds:.1%}", f"{(time.process_time() - began) / result.seconds:.2f}"
        )


if __name__ == "__main__":
    main()
