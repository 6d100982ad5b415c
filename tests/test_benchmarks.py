"""Benchmarks reach into the package, so a change inside it can break them unseen."""

import importlib

import networkx as nx
import pytest

import gputss
from gputss.algorithms.search.moves import descending


@pytest.fixture
def moves(benchmarks):
    return importlib.import_module("moves")


def test_every_move_can_be_taken_out(moves):
    graph = gputss.as_graph(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1))
    for variant in moves.VARIANTS.values():
        with variant():
            assert gputss.verify(graph, gputss.solve(graph, iterations=3, threads=1).target_set)


@pytest.mark.parametrize(("variant", "drifts"), [("All moves", True), ("No drift", False)])
def test_drift_is_really_taken_out(moves, monkeypatch, variant, drifts):
    steps = []
    monkeypatch.setattr(descending, "drift_step", lambda team, solution, work: steps.append(work) or solution)
    with moves.VARIANTS[variant]():
        gputss.solve(nx.watts_strogatz_graph(2_000, 4, 0.1, seed=1), "fraction:0.75", iterations=5, threads=1)
    assert bool(steps) == drifts
