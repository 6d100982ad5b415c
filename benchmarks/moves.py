"""What it costs to take each move out of the default algorithm."""

import statistics
from pathlib import Path
from unittest.mock import patch

from common import data_parser, find_graphs, print_header, print_row, warm_up
from known import known_instances

import gputss
from gputss.algorithms.search.controller import IGNITION_PRIORS, PRIORS


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--known", type=Path, help="also the instances in this folder; see known.py")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    cases = [(name, graph, "majority") for name, (_, graph) in find_graphs(arguments.data, arguments.graphs).items()]
    if arguments.known:
        cases += [case[:3] for case in known_instances(arguments.known, arguments.graphs)]
    warm_up()
    print_header("Graph", "All moves", *(f"No {move}" for move in PRIORS))
    for name, graph, thresholds in cases:
        sizes = []
        for left_out in (None, *PRIORS):
            with patch.dict(PRIORS), patch.dict(IGNITION_PRIORS):
                for priors in (PRIORS, IGNITION_PRIORS):
                    priors.pop(left_out, None)
                limits = {"time_limit": arguments.seconds, "threads": 2}
                runs = [gputss.solve(graph, thresholds, seed=seed, **limits) for seed in range(arguments.seeds)]
            sizes.append(statistics.median(result.size for result in runs))
        print_row(name, *sizes)


if __name__ == "__main__":
    main()
