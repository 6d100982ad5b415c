import networkx as nx
import numpy as np
import pytest
from cases import RUNNING
from general import general_case

import gputss
from gputss.algorithms.centralities import pagerank


def test_degree_gives_the_shortest_prefix_that_meets_the_goal_or_the_longest_within_the_budget():
    for seed in range(150):
        case = general_case(seed, 8)
        if case.best() is None:
            continue
        degree = dict((case.graph.out_degree if case.graph.is_directed() else case.graph.degree)())
        for tail, head, weight in case.graph.edges(data="exact"):
            degree[tail] -= not weight
            degree[head] -= not weight and not case.graph.is_directed()
        ranking = sorted(set(case.graph) - case.required - case.forbidden, key=lambda v: (-degree[v], v))
        prefixes = [sorted({*case.required, *ranking[:length]}) for length in range(len(ranking) + 1)]
        valid = [prefix for prefix in prefixes if case.standing(prefix)]
        assert gputss.solve(case.problem(), algorithm="degree").target_set == valid[-("budget" in case.options)], seed


@pytest.mark.parametrize("seed", range(8))
def test_pagerank_is_that_of_networkx_against_the_arcs(seed):
    graph = nx.gnp_random_graph(30, 0.1, seed=seed, directed=True)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 2 for edge in graph.edges}, "weight")
    problem = gputss.Problem(graph, "fraction:1", weights=True, directed=True)
    expected = nx.pagerank(graph.reverse(), tol=1e-10, max_iter=500)
    assert pagerank(problem.numbered, RUNNING) == pytest.approx(np.array(list(expected.values())), abs=1e-6)
    assert gputss.verify(problem, gputss.solve(problem, algorithm="pagerank").target_set)


def test_random_follows_its_seed():
    first, again, other = (gputss.solve("example", algorithm="random", seed=seed).target_set for seed in (1, 1, 2))
    assert first == again != other
