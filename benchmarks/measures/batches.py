"""What a batch costs for each run, and what a second worker brings."""

import tempfile
from functools import partial

import distributed

import gputss
from gputss.datasets.synthetic import clustered_edges

from ..case import Case, Figures
from .timing import fastest


def overhead(case: Case, runs: int) -> Figures:
    """Seconds for each run of `mdg` on a graph of 100 vertices."""
    batch = partial(gputss.solve_batch, gputss.as_graph(clustered_edges(100, 400)), algorithms="mdg", runs=runs)

    def stored() -> None:
        with tempfile.TemporaryDirectory() as folder:
            batch(out=folder)

    return {"in_memory": fastest(batch, 2) / runs, "stored": fastest(stored, 2) / runs}


def second_worker(case: Case, generations: int) -> Figures:
    """The throughput of two workers over that of one."""
    batch = partial(gputss.solve_batch, case.problem, algorithms="brkga", runs=6, iterations=generations, threads=1)
    local, dask = [fastest(partial(batch, workers=workers), 2) for workers in (1, 2)], []
    for workers in (1, 2):
        options = {"n_workers": workers, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
        with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
            dask.append(fastest(partial(batch, client=client), 2))
    return {"local": local[0] / local[1], "dask": dask[0] / dask[1]}
