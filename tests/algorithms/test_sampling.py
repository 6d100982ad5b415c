from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, clustered, vertices

import gputss
from gputss import Problem
from gputss.algorithms.robust.sampling import greedy_cover
from gputss.kernels.chance import EACH_ARC, NO_ARCS, ONE_ARC
from gputss.kernels.cpu.robust.samples import sample_back

MODELS = [
    ({"noise": 0.5}, ONE_ARC),
    ({"noise": 0.5, "weights": True}, ONE_ARC),
    ({"thresholds": "linear"}, ONE_ARC),
    ({"thresholds": "uniform:0,9", "weights": True}, ONE_ARC),
    ({"thresholds": "cascade:0.4"}, EACH_ARC),
    ({"thresholds": "cascade:1/degree"}, EACH_ARC),
    ({"thresholds": "cascade:weights", "weights": True}, EACH_ARC),
]


def small_graph(seed):
    graph = nx.gnp_random_graph(9, 0.3, seed=seed, directed=seed % 2)
    nx.set_edge_attributes(graph, {edge: (1 + sum(edge) % 3) / 4 for edge in graph.edges}, "weight")
    return graph


def sampled(numbered, each=4_000):
    roots = np.tile(vertices(range(numbered.size)), each)
    return sample_back(numbered.sources, numbered.chance, numbered.last_round, roots, 10**6, np.uint64(1), RUNNING)


def met(samples, seeds):
    listed = np.add.reduceat(np.isin(samples.members, seeds), [0, *samples.ends[:-1]]) if len(samples.ends) else []
    return samples.sure + samples.alone[list(set(seeds))].sum() + np.count_nonzero(listed)


@pytest.mark.parametrize("max_rounds", [0, 1, 2, None])
@pytest.mark.parametrize(("parts", "live_arcs"), MODELS)
def test_seeds_meet_as_many_samples_as_they_activate_vertices(parts, live_arcs, max_rounds):
    problem = Problem(small_graph(max_rounds or 3), acceptance=0.7, max_rounds=max_rounds, **parts)
    assert problem.numbered.chance.live_arcs == live_arcs
    samples, sets = sampled(problem.numbered), [[], [1], [0, 3], [2, 5, 8]]
    for seeds, simulation in zip(sets, gputss.simulate(problem, sets, 20_000), strict=True):
        assert 9 * met(samples, seeds) / samples.drawn == pytest.approx(simulation.mean, abs=0.09)


@pytest.mark.parametrize(
    "parts",
    [{"noise": 0.4}, {"thresholds": "uniform:0,2"}, {"fractions": "uniform:0.1,1"}, {"fractions": "beta:1,2"}],
)
def test_other_models_are_not_sampled_and_prove_nothing(parts):
    problem = Problem(nx.karate_club_graph(), budget=2, **parts)
    assert problem.numbered.chance.live_arcs == NO_ARCS
    assert gputss.solve(problem, iterations=2).proved_share is None


@pytest.mark.parametrize("costs", [None, [0, 1, 2, 3, 1, 2, 3, 1, 4]])
@pytest.mark.parametrize("seed", range(4))
def test_the_cover_is_greedy_and_no_set_meets_more_than_its_bound(seed, costs):
    numbered = Problem(small_graph(seed), "cascade:0.3", costs, required=[4], forbidden=[5], budget=4).numbered
    samples, expected = sampled(numbered, 200), [4]
    order, most = greedy_cover(numbered, samples, RUNNING)

    def merit(vertex):
        return (met(samples, [*expected, vertex]) - met(samples, expected)) / (numbered.cost(vertices([vertex])) + 0.01)

    def affordable(seeds):
        return numbered.cost(vertices(seeds)) <= numbered.goal.budget

    while fitting := [v for v in numbered.candidates if affordable([*expected[1:], v]) and merit(v)]:
        expected.append(max(fitting, key=merit))
    assert order.tolist() == expected[1:]
    every = [each for size in range(5) for each in combinations(numbered.candidates, size) if affordable(each)]
    assert max(met(samples, [4, *each]) for each in every) <= most <= 2 * met(samples, expected)


@pytest.mark.parametrize("thresholds", ["linear", "cascade:0.3"])
def test_the_proved_share_holds(thresholds):
    problem = Problem(small_graph(2), thresholds, budget=2)
    best = max(each.mean for each in gputss.simulate(problem, combinations(range(9), 2), 5_000))
    result = gputss.solve(problem, iterations=3)
    assert 0.7 < result.proved_share < result.reward / best and "of the best set's reward" in result.summary()


@pytest.mark.parametrize("goal", [{"budget": 5}, {"coverage": 0.3}])
def test_sampling_is_no_worse_than_the_hubs(goal):
    problem = Problem(clustered(), "cascade:1/degree", **goal)
    ours, hubs = (gputss.solve(problem, algorithm=name, iterations=4) for name in ("auto", "degree"))
    assert ours.goal_met and ours.size <= hubs.size and (ours.size < hubs.size or ours.reward >= 0.99 * hubs.reward)
