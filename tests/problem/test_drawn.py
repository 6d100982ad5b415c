import pickle
from itertools import product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gputss
from gputss import InputError, Problem
from gputss.engine.check import checked_reward
from gputss.engine.trials import SIMULATING, streams
from gputss.kernels.chance import drawn_threshold, rule_of
from gputss.kernels.quantiles import VARIATES, variate, variates

STAR = nx.star_graph(10)


def chance_of(problem, vertex, given):
    """Exactly, that the vertex's threshold is at most `given`: the share of all words that make it so."""
    chance, low, high = problem.stated.chance, 0, VARIATES
    while low < high:
        middle = (low + high) // 2
        is_met = drawn_threshold(np.uint64(middle << 32), rule_of(chance.rules, vertex), chance.quantiles) <= given
        low, high = (middle + 1, high) if is_met else (low, middle)
    return low / VARIATES


@pytest.mark.parametrize(
    ("parts", "reference", "tolerance"),
    [
        ({"thresholds": "normal:2,0.5"}, stats.norm(2, 0.5), 1e-4),
        ({"thresholds": "normal:6,1.1"}, stats.norm(6, 1.1), 1e-4),
        ({"thresholds": "uniform:1,3"}, stats.uniform(1, 2), 1e-6),
        ({"thresholds": "uniform:5,25"}, stats.uniform(5, 20), 1e-6),
        ({"thresholds": "linear"}, stats.uniform(0, 10), 1e-6),
        ({"fractions": "uniform:10%,1/2"}, stats.uniform(1, 4), 1e-6),
        ({"fractions": "normal:0.3,0.4"}, stats.norm(3, 4), 1e-4),
        ({"fractions": "beta:2,5"}, stats.beta(2, 5, scale=10), 1e-4),
        ({"fractions": stats.triang(0.3)}, stats.triang(0.3, scale=10), 1e-4),
        ({"thresholds": stats.cauchy(3)}, stats.cauchy(3), 1e-4),
        ({"thresholds": stats.poisson(3)}, stats.poisson(3), 4e-3),
        ({"thresholds": "cascade:0.0001"}, stats.geom(1e-4), 2e-4),
        ({"thresholds": "cascade:30%"}, stats.geom(0.3), 1e-4),
        ({"thresholds": "cascade:1/degree"}, stats.geom(0.1), 1e-4),
        ({"thresholds": "cascade:1"}, stats.randint(1, 2), 0),
        ({"thresholds": "cascade:0"}, stats.randint(99, 100), 0),
        ({"thresholds": "normal:3,0"}, stats.randint(3, 4), 0),
        ({"fractions": "uniform:0.3,0.3"}, stats.randint(3, 4), 0),
    ],
)
def test_each_number_of_neighbours_is_enough_with_the_right_probability_in_both_tails(parts, reference, tolerance):
    problem = Problem(STAR, **parts)
    assert chance_of(problem, 0, 0) == 0
    for active in range(1, 11):
        expected = reference.cdf(active)
        assert abs(chance_of(problem, 0, active) - expected) <= tolerance * min(expected, 1 - expected) + 2e-9


@pytest.mark.parametrize("weight", [1e-9, 1e-4, 0.3, 1])
@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"thresholds": "cascade:weights"}, lambda weight: weight),
        ({"thresholds": "cascade:0.2"}, lambda weight: 0.2),
        ({"thresholds": "normal:0.5,0.2"}, stats.norm(0.5, 0.2).cdf),
        ({"thresholds": "linear"}, lambda weight: weight / (weight + 0.5)),
        ({"thresholds": "uniform:0.3,0.3"}, lambda weight: float(weight >= 0.3)),
    ],
)
def test_an_arcs_weight_is_enough_with_the_right_probability(parts, expected, weight):
    problem = Problem(nx.DiGraph([(0, 2, {"weight": weight}), (1, 2, {"weight": 0.5})]), weights=True, **parts)
    given = problem.stated.graph.weights[0] if problem.stated.weighted else 1
    assert chance_of(problem, problem.graph.labels.index(2), given) == pytest.approx(
        expected(weight), rel=3e-3, abs=1e-8
    )


@given(st.integers(0, VARIATES - 1) | st.integers(0, 99) | st.integers(VARIATES - 99, VARIATES - 1))
def test_a_variate_is_the_same_worked_out_either_way_and_never_falls(bits):
    table = BETA.stated.chance.quantiles
    assert variate(max(bits - 1, 0), table) <= variate(bits, table) == variates(np.array([bits]), table)[0]


BETA = Problem(STAR, fractions="beta:0.5,3")


def coins_by_round(graph, probability, seeds):
    """The exact mean number of vertices that activate in each round, over every fall of a coin for each arc."""
    arcs, mean = list(graph.edges), np.zeros(len(graph))
    for coins in product((False, True), repeat=len(arcs)):
        share = np.prod(
            [probability(*arc) if coin else 1 - probability(*arc) for arc, coin in zip(arcs, coins, strict=True)]
        )
        live = [arc for arc, coin in zip(arcs, coins, strict=True) if coin]
        active, new = set(), set(seeds)
        for now in range(len(graph)):
            mean[now] += share * len(new)
            active |= new
            new = {target for source, target in live if source in new} - active
    return mean


@pytest.mark.parametrize("model", ["0.4", "1/degree", "weights"])
@pytest.mark.parametrize("seed", range(3))
def test_the_cascade_model_matches_a_coin_for_each_arc_round_by_round(model, seed):
    graph = nx.gnm_random_graph(6, 11, seed=seed, directed=True)
    nx.set_edge_attributes(graph, {arc: (1 + sum(arc) % 4) / 4 for arc in graph.edges}, "weight")
    probability = {
        "0.4": lambda source, target: 0.4,
        "1/degree": lambda source, target: 1 / graph.in_degree(target),
        "weights": lambda source, target: graph[source][target]["weight"],
    }[model]
    (found,) = gputss.simulate(
        Problem(graph, f"cascade:{model}", weights=model == "weights" or None, directed=True), [[0, 1]], 40_000
    )
    assert np.pad(found.activation, (0, 6))[:6] == pytest.approx(coins_by_round(graph, probability, [0, 1]), abs=0.02)


@pytest.mark.parametrize("weights", [None, True])
@pytest.mark.parametrize(
    "parts", [{"fractions": "normal:0.2,0.2"}, {"thresholds": "cascade:0.3"}, {"thresholds": "cascade:1/degree"}]
)
def test_the_kernels_and_the_plain_check_agree_on_any_threads(parts, weights):
    graph = nx.powerlaw_cluster_graph(900, 4, 0.3, seed=1)
    graph.add_edges_from((0, vertex) for vertex in range(1, 900))
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    problem = Problem(graph, weights=weights, acceptance=0.8, **parts)
    seeds = problem.graph.numbers_of(range(5, 30))
    expected = [checked_reward(problem.stated, seeds, stream) for stream in streams(0, SIMULATING, 0, 150)]
    for threads in (1, 3):
        assert gputss.simulate(problem, [range(5, 30)], 150, threads=threads)[0].reward.tolist() == expected


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"thresholds": "normal:2"}, "needs 2 numbers, as in normal:MEAN,SD"),
        ({"thresholds": "normal:2,nan"}, "needs 2 numbers"),
        ({"thresholds": "normal:2,-1"}, "standard deviation"),
        ({"thresholds": "uniform:3,1"}, "low end"),
        ({"thresholds": "normel:2,1"}, "did you mean 'normal'"),
        ({"fractions": "beta:0,1"}, "above 0"),
        ({"fractions": "normal:30,10"}, "most draws are above 1"),
        ({"fractions": "cascade:0.1"}, "as the thresholds"),
        ({"thresholds": "cascade:2"}, "probability from 0 to 1"),
        ({"thresholds": "cascade"}, "cascade:1/degree"),
        ({"thresholds": "cascade:weights"}, "needs a graph with weights"),
        ({"thresholds": "cascade:weights", "weights": True}, "that of 0 to 1 is 4"),
        ({"thresholds": "linear", "noise": 0.1}, "take no noise"),
        ({"thresholds": stats.norm(2, -1)}, "check its parameters"),
        ({"thresholds": stats.norm(np.arange(34))}, "one number"),
        ({"thresholds": SimpleNamespace(ppf=lambda p: 1 - p)}, "never fall"),
        ({"costs": "normal:2,1"}, "only thresholds and fractions"),
        ({"costs": stats.norm()}, "only thresholds and fractions"),
        ({"acceptance": "120%"}, "from 0 to 1"),
        ({"acceptance": "most"}, "use a number"),
        ({"thresholds": "most"}, "use a number"),
    ],
)
def test_a_bad_model_is_a_clear_error(parts, message):
    with pytest.raises(InputError, match=message):
        Problem(nx.karate_club_graph(), **parts)


def test_no_bound_is_claimed_for_drawn_thresholds():
    with pytest.raises(InputError, match="no lower bound is known for uncertainty"):
        gputss.lower_bound(STAR, "linear")


def test_a_model_is_kept_by_pickles_and_changes_and_tells_problems_apart():
    own = Problem(nx.karate_club_graph(), SimpleNamespace(ppf=lambda p: 4 * p), budget=2)
    assert (
        pickle.loads(pickle.dumps(own)).fingerprint
        == own.fingerprint
        == own.replace(thresholds="uniform:0,4").fingerprint
    )
    assert Problem(nx.karate_club_graph(), "linear").replace(weights=True).stated.weighted
    assert not own.replace(thresholds="majority").stated.uncertain
    models = ["constant:2", "normal:2,0.5", "normal:2,0.6", "cascade:0.01", "cascade:0.011", "linear", "uniform:0,1"]
    assert len({Problem(STAR, model).fingerprint for model in models}) == len(models)


def test_a_batch_sweeps_models_and_resumes(tmp_path):
    def run():
        models = ["normal:2,0.5", stats.norm(3, 1), "cascade:0.2"]
        problem = Problem(nx.karate_club_graph(), budget=2)
        return gputss.solve_batch([problem], thresholds=models, iterations=1, out=tmp_path).to_frame()

    first, again = run(), run()
    assert sorted(first["thresholds"]) == ["cascade:0.2", "norm(3,1)", "normal:2,0.5"] and first.equals(again)


def test_the_command_line_takes_models_percentages_and_plain_numbers(cli, tmp_path):
    flags = [
        "--acceptance",
        "90%,0.8",
        "--coverage",
        "50%",
        "--iterations",
        "1",
        "-a",
        "degree",
        "--out",
        tmp_path / "out",
    ]
    table = cli("batch", "example", "-t", "2", "-t", "fractions=beta:2,5", "-t", "fractions=uniform:0,0.5", *flags).out
    assert all(word in table for word in ("fractions=beta:2,5", "fractions=uniform:0,0.5", " 0.9 ", "coverage: 0.5"))


@pytest.mark.parametrize("probability", [0, 1e-4, 0.0079, 1])
def test_a_coin_falls_well_as_often_as_it_should(probability):
    (found,) = gputss.simulate(Problem(nx.star_graph(2_001), f"cascade:{probability}"), [[0]], 20_000)
    assert (found.mean - 1) / 2_001 == pytest.approx(
        probability, abs=4 * (probability * (1 - probability) / 4e7) ** 0.5
    )
