from collections import Counter

import networkx as nx
import numpy as np
import pytest

import gputss
from gputss.algorithms import strategies
from gputss.comparison import compare

KITE = nx.krackhardt_kite_graph()


def test_a_friend_is_a_random_neighbour_of_a_random_vertex():
    problem, generator = gputss.Problem(KITE).numbered, np.random.default_rng(0)
    firsts = Counter(int(strategies.friends(problem, generator)[0]) for _ in range(4_000))
    expected = [sum(1 / KITE.degree[asker] for asker in KITE[vertex]) / len(KITE) for vertex in KITE]
    assert [firsts[vertex] / 4_000 for vertex in KITE] == pytest.approx(expected, abs=0.025)


@pytest.mark.parametrize("seed", range(10))
def test_a_cluster_is_a_vertex_and_its_neighbours(seed):
    first, *others = strategies.clusters(gputss.Problem(KITE).numbered, np.random.default_rng(seed)).tolist()
    assert set(others[: KITE.degree[first]]) == set(KITE[first]) and len({first, *others}) == len(KITE)


def test_eigenvector_takes_the_most_central():
    graph = nx.karate_club_graph()
    centrality = nx.eigenvector_centrality_numpy(graph)
    found = gputss.solve(gputss.Problem(graph, "constant:9", budget=5), algorithm="eigenvector")
    assert set(found.target_set) == set(sorted(graph, key=centrality.get)[-5:])


def test_a_random_baseline_is_scored_over_many_draws():
    problem = gputss.Problem(KITE, "constant:2", budget=1)
    expected = np.mean([gputss.verify(problem, [vertex]).activated for vertex in KITE])
    strategy = gputss.solve(problem, algorithm="random").strategy
    assert strategy["draws"] >= 1_000 and strategy["interval"][0] <= expected <= strategy["interval"][1]


def test_differences_are_paired_by_group():
    from scipy import stats

    ahead, behind = np.array([0.9, 0.5, 0.3, 0.7]), np.array([0.8, 0.45, 0.2, 0.62])
    found = compare("", "", {"behind": dict(enumerate(behind)), "ahead": dict(enumerate(ahead))})
    assert found.strategies[1].difference[1:] == pytest.approx(
        tuple(stats.ttest_rel(behind, ahead).confidence_interval())
    )
