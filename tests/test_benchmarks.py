"""Benchmarks reach into the package, so a change inside it can break them unseen."""

import importlib
from dataclasses import replace

import networkx as nx

import gputss
from gputss.algorithms.search import removable
from gputss.algorithms.search.parameters import DEFAULT


def test_every_move_is_taken_out_somewhere(benchmarks):
    moves = importlib.import_module("moves")
    assert {*moves.PLAIN, *(move for move, _, _ in moves.GENERAL), "descend"} == set(removable())


def test_every_parameter_is_varied_and_reaches_the_search(benchmarks):
    constants, problem = importlib.import_module("constants"), gputss.Problem(nx.powerlaw_cluster_graph(300, 6, 0.5, 1))
    varied = constants.all_variations(0.5)
    assert varied["sweep.swaps.tries"].sweep.swaps.tries == DEFAULT.sweep.swaps.tries // 2
    idle = replace(DEFAULT, without=frozenset(removable()))
    assert constants.cost(problem, DEFAULT, 0, 1e8) < constants.cost(problem, idle, 0, 1e8)
