from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gputss


def plain_means(graph, sets, rounds, trials=4_000):
    """At normal:2,0.5, on common trials."""
    adjacency = nx.to_numpy_array(graph, nodelist=sorted(graph))
    thresholds, means = np.random.default_rng(0).normal(2, 0.5, (trials, len(graph))), {}
    for seeds in sets:
        active = np.zeros(thresholds.shape, bool)
        active[:, list(seeds)] = True
        for _ in range(rounds):
            active |= active @ adjacency >= thresholds.clip(1e-9)
        means[frozenset(seeds)] = active.sum() / trials
    return means


@given(st.integers(0, 10_000), st.integers(3, 7))
@pytest.mark.thorough
def test_exact_gives_the_cheapest_sets_that_have_no_seed_to_spare(seed, size):
    graph = nx.gnm_random_graph(size, 2 * size, seed=seed)
    costs = np.random.default_rng(seed).integers(1, 5, size).tolist()
    problem = gputss.Problem(graph, costs=costs)
    valid = [set(each) for k in range(size + 1) for each in combinations(graph, k) if gputss.verify(problem, each)]
    lean = [each for each in valid if not any(other < each for other in valid)]
    found = gputss.solve(problem, algorithm="exact", alternatives=3, threads=1).alternatives
    assert [each.cost for each in found] == sorted(sum(costs[v] for v in each) for each in lean)[:3]
    assert all(set(each.target_set) in lean for each in found)


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize("parts", [{}, {"coverage": 0.6, "costs": "random"}, {"budget": 6, "max_rounds": 3}])
def test_alternatives_are_distinct_valid_and_in_order(parts, disjoint, tmp_path):
    problem = gputss.Problem(nx.powerlaw_cluster_graph(120, 4, 0.3, seed=1), required=[7], **parts)
    result = gputss.solve(problem, iterations=10, alternatives=3, disjoint=disjoint)
    sets = [frozenset(each.target_set) for each in result.alternatives]
    assert len(set(sets)) == 3 and sets[0] == set(result.target_set) and all(gputss.verify(problem, s) for s in sets)
    losses = [-each.reward if "budget" in parts else each.cost for each in result.alternatives]
    assert losses == sorted(losses)
    assert not disjoint or all(one & other == {7} for one, other in combinations(sets, 2))
    assert gputss.Result.from_dict(result.to_dict()).alternatives == result.alternatives


def test_too_few_sets_are_said_to_be_so(caplog):
    result = gputss.solve(nx.cycle_graph(4), "constant:2", "exact", alternatives=5)
    assert sorted(each.target_set for each in result.alternatives) == [[0, 2], [1, 3]] and "only 2" in caplog.text


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.thorough
def test_the_best_pairs_of_a_village_are_found_and_honestly_reported(seed):
    graph = nx.powerlaw_cluster_graph(22, 2, 0.4, seed=seed)
    means = plain_means(graph, combinations(graph, 2), 3)
    found = gputss.solve(gputss.Problem(graph, "normal:2,0.5", budget=2, max_rounds=3), alternatives=3).alternatives
    ours = [means[frozenset(each.target_set)] for each in found]
    assert ours == pytest.approx(sorted(means.values(), reverse=True)[:3], rel=0.02)
    assert [each.reward for each in found] == pytest.approx(ours, rel=0.03)


@pytest.mark.parametrize("goal", [{"budget": 4}, {"coverage": 0.3}])
def test_seeds_go_in_pairs_to_the_parts_where_they_pay(goal):
    """The stars have the hubs, but only a pair sets off a clique."""
    graph = nx.disjoint_union_all([nx.complete_graph(12)] * 2 + [nx.star_graph(20)] * 2)
    result = gputss.solve(gputss.Problem(graph, "uniform:1.5,2", max_rounds=2, **goal), iterations=8)
    assert sorted(seed // 12 for seed in result.target_set) == [0, 0, 1, 1] and result.reward == 24
