"""The default algorithm against each pruned one-pass heuristic, given a multiple of the time that that one took."""

from collections.abc import Iterator

import networkx as nx
import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss

RIVALS = ["mdg+rev", "tss+rev", "mts+rev"]
RULES = ["majority", "constant:2", "fraction:0.3", "fraction:0.7", "random"]


def shuffled(graph: nx.Graph) -> gputss.Graph:
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges)
    return gputss.as_graph(np.random.default_rng(0).permutation(len(graph))[edges])


def lattices() -> Iterator[tuple[str, gputss.Graph, str]]:
    yield "2,000 5x5 grids", gputss.as_graph(nx.disjoint_union_all([nx.grid_2d_graph(5, 5)] * 2_000)), "constant:2"
    yield "100,000-cycle", shuffled(nx.cycle_graph(100_000)), "constant:2"
    yield "300x300 grid", shuffled(nx.grid_2d_graph(300, 300)), "constant:2"
    yield "100x100 grid", shuffled(nx.grid_2d_graph(100, 100)), "fraction:1"


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--factor", type=float, default=5)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--rules", nargs="+", default=RULES)
    arguments = parser.parse_args()
    warm_up()
    found = find_graphs(arguments.data, arguments.graphs)
    cases = [*lattices(), *((name, graph, rule) for name, (_, graph) in found.items() for rule in arguments.rules)]
    print("The heuristic's size and time, and the multiple of that time in which auto matched it\n")
    print_header("Graph", "Thresholds", *(f"`{name}`" for name in RIVALS))
    behind = 0
    for name, graph, rule in cases:
        cells = []
        for algorithm in RIVALS:
            rival = gputss.solve(graph, rule, algorithm, time_limit=1e6)
            limits = {"time_limit": arguments.factor * rival.seconds, "threads": arguments.threads}
            ours = gputss.solve(graph, rule, target=rival.size, **limits)
            behind += ours.size > rival.size
            verdict = (
                f"behind, {ours.size:,}" if ours.size > rival.size else f"{ours.time_to_best / rival.seconds:.1f}x"
            )
            cells.append(f"{rival.size:,} in {rival.seconds:.2f} s: {verdict}")
        print_row(name, f"`{rule}`", *cells)
    print(f"\nBehind in {behind} of {len(cases) * len(RIVALS)} comparisons")


if __name__ == "__main__":
    main()
