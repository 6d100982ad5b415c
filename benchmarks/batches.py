"""What a batch costs for each run, and what a second worker brings."""

import tempfile
from functools import partial

import distributed
from common import fastest, print_header, print_row, warm_up

import gputss
from gputss.datasets.synthetic import clustered_edges

SMALL_GRAPHS, SEEDS = 10, 100


def main() -> None:
    warm_up()
    small = [gputss.as_graph(clustered_edges(100, 400, seed)) for seed in range(SMALL_GRAPHS)]
    print_header("Figure", "Measured")

    def stored() -> None:
        with tempfile.TemporaryDirectory() as folder:
            gputss.solve_batch(small, algorithms="mdg", seeds=range(SEEDS), out=folder)

    in_memory = partial(gputss.solve_batch, small, algorithms="mdg", seeds=range(SEEDS))
    for name, action in (("in memory", in_memory), ("stored", stored)):
        print_row(
            f"Time for each of 1,000 runs of `mdg`, {name}",
            f"{1e3 * fastest(action, 2) / (SMALL_GRAPHS * SEEDS):.1f} ms",
        )

    graph = gputss.as_graph(clustered_edges(20_000, 100_000))
    longer = partial(gputss.solve_batch, graph, algorithms="brkga", seeds=range(6), iterations=20, threads=1)
    one, two = (fastest(partial(longer, workers=workers), 2) for workers in (1, 2))
    print_row("Throughput, 2 local workers over 1", f"{one / two:.2f}x")
    seconds = []
    for workers in (1, 2):
        options = {"n_workers": workers, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
        with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
            seconds.append(fastest(partial(longer, client=client), 2))
    print_row("Throughput, 2 Dask worker processes over 1", f"{seconds[0] / seconds[1]:.2f}x")


if __name__ == "__main__":
    main()
