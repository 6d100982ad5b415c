"""The default algorithm's sizes against the published ones, at majority thresholds. It resumes from --out."""

import statistics
from dataclasses import replace

import numpy as np
from common import data_parser, find_graphs, print_header, print_row, warm_up

import gputss
from gputss.datasets import published
from gputss.datasets.catalog import recognise
from gputss.datasets.synthetic import AMAZON_EDGES, AMAZON_VERTICES, clustered_edges

REGULAR, SYNTHETIC = "5-regular", "synthetic"


def random_regular(vertices: int = 10_000, degree: int = 5) -> gputss.Graph:
    """Pair up stubs at random until the pairing has no loop or repeat."""
    generator = np.random.default_rng(0)
    while True:
        graph = gputss.as_graph(generator.permutation(np.repeat(np.arange(vertices), degree)).reshape(-1, 2))
        if not graph.dropped_loops and not graph.dropped_duplicates:
            return replace(graph, name=REGULAR)


def size_at(result: gputss.Result, seconds: float) -> int:
    return min((size for when, size in result.history if when <= seconds), default=result.history[0][1])


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument(
        "--also-at", type=float, nargs="*", default=[3], help="earlier times, read from the runs' histories"
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--out")
    arguments = parser.parse_args()
    graphs = [graph for _, graph in find_graphs(arguments.data, arguments.graphs).values()]
    if not arguments.graphs or REGULAR in arguments.graphs:
        graphs.append(random_regular())
    if SYNTHETIC in (arguments.graphs or ()):
        graphs.append(gputss.as_graph(clustered_edges(AMAZON_VERTICES, AMAZON_EDGES), name=SYNTHETIC))
    warm_up()
    times, ratios = [*arguments.also_at, arguments.seconds], []
    print_header(
        "Graph", "Vertices", "Paper's best", "Record", *(f"Ours, {when:g} s" for when in times), "Below record"
    )
    for graph in graphs:
        batch = gputss.solve_batch(
            graph,
            seeds=range(arguments.seeds),
            time_limit=arguments.seconds,
            threads=arguments.threads,
            workers=1,
            out=arguments.out,
        )
        medians = [statistics.median(size_at(result, when) for result in batch) for when in arguments.also_at]
        final, known = (
            statistics.median(result.size for result in batch),
            recognise(graph.num_vertices, graph.num_edges),
        )
        ratios += [final / known.record] if known and known.record else []
        gain = known and known.record and f"{1 - ratios[-1]:.1%}"
        print_row(
            graph.name,
            graph.num_vertices,
            published.size(graph.name, "best"),
            known and known.record,
            *medians,
            final,
            gain,
        )
    if ratios:
        print(
            f"\nGeometric mean over {len(ratios)} graphs: {1 - statistics.geometric_mean(ratios):.1%} below the record"
        )


if __name__ == "__main__":
    main()
