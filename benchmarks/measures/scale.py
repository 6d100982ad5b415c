"""Reading a plain edge list and solving it in a process of its own, for its time and peak memory."""

import statistics
from pathlib import Path

import numpy as np
import pandas as pd

from gputss.graph import arc_tails

from ..case import Case, Figures
from .timing import in_fresh_process


def _edge_list(case: Case, weights: bool) -> Path:
    path = case.out / f"{case.instance.name}-{case.problem.graph.num_edges}{'-weighted' * weights}.txt"
    if not path.exists():
        csr = case.problem.graph.csr
        edges = pd.DataFrame({"source": arc_tails(csr), "target": csr.neighbours}).query("source < target")
        if weights:
            edges["weight"] = np.random.default_rng(0).uniform(0.1, 1, len(edges)).round(3)
        edges.to_csv(unfinished := path.with_suffix(".tmp"), sep="\t", header=False, index=False)
        unfinished.replace(path)
    return path


def _reading(case: Case, weights: bool) -> str:
    return f"graph = gputss.read_graph({str(_edge_list(case, weights))!r}, weights={weights or None})\n"


def read(case: Case, weights: bool = False) -> Figures:
    code = f"began = time.perf_counter()\n{_reading(case, weights)}figures = dict(seconds=time.perf_counter() - began)"
    return min((in_fresh_process(code) for _ in range(3)), key=lambda figures: figures["seconds"])


def solve(case: Case, algorithm: str, seconds: float, seeds: int, weights: bool = False) -> Figures:
    """`weights` gives the edges random ones."""
    runs = [
        in_fresh_process(
            f"{_reading(case, weights)}problem = gputss.Problem(graph, **{case.parts})\n"
            f"result = gputss.solve(problem, algorithm={algorithm!r}, time_limit={seconds}, seed={seed})\n"
            "figures = dict(cost=result.cost, seconds=result.seconds)"
        )
        for seed in range(seeds)
    ]
    return {name: statistics.median(run[name] for run in runs) for name in runs[0]}
