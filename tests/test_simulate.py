import json
import os
import signal
import tracemalloc
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import clustered, seeds
from general import general_case
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from trials import star_probability, trial

import gputss
from gputss import Problem
from gputss.backends import cpu_spread
from gputss.engine.trials import SIMULATING, streams

FIGURES = ("activated", "rounds", "reward", "activation", "share_active")


def figures(simulation):
    return [getattr(simulation, name).tolist() for name in FIGURES]


def forcing(patch, kernel):
    patch.setattr(cpu_spread, "FEWEST_LANES", 2 if kernel == "lanes" else 1_000)
    for name in ("SMALLEST_LANE_WORK", "SETUP_WORK", "LANE_COST"):
        patch.setattr(cpu_spread, name, 0)


@pytest.mark.parametrize("kernel", ["lanes", "singly"])
@settings(max_examples=40)
@given(seeds, st.integers(1, 12))
def test_trials_match_the_reference(kernel, seed, size):
    case, generator = general_case(seed, size), np.random.default_rng(seed)
    case.required = case.forbidden = set()
    acceptance, noise = ([Fraction(int(k), 4) for k in generator.integers(0, 5, size)] for _ in range(2))
    chosen = np.flatnonzero(generator.random(size) < 0.4).tolist()
    problem = case.problem().replace(acceptance=list(map(float, acceptance)), noise=list(map(float, noise)))
    with pytest.MonkeyPatch.context() as patch:
        forcing(patch, kernel)
        (found,) = gputss.simulate(problem, [chosen], 70, seed, threads=1)
    expected = [trial(case, chosen, acceptance, noise, stream) for stream in streams(seed, SIMULATING, 0, 70)]
    assert found.activated.tolist() == [len(when) for when in expected]
    assert found.rounds.tolist() == [max(when.values(), default=0) for when in expected]
    assert found.reward == pytest.approx([float(sum(case.reward[v] for v in when)) for when in expected])
    assert found.probability == {v: sum(v in when for when in expected) / 70 for v in case.graph}
    by_round = Counter(at for when in expected for at in when.values())
    assert found.activation.tolist() == [by_round[at] / 70 for at in range(found.rounds.max() + 1)]


@pytest.mark.parametrize("kernel", ["lanes", "singly"])
@settings(max_examples=30)
@given(seeds, st.integers(1, 20))
def test_many_sets_spread_as_the_reference_does(kernel, seed, size):
    case, generator = general_case(seed, size), np.random.default_rng(seed)
    case.required = case.forbidden = set()
    sets = [np.flatnonzero(generator.random(size) < generator.random()).tolist() for _ in range(20)]
    with pytest.MonkeyPatch.context() as patch:
        forcing(patch, kernel)
        found = gputss.spread_batch(case.problem(), sets, threads=1)
    expected = [case.rounds(chosen) for chosen in sets]
    assert [(each.activated, each.rounds) for each in found] == [(len(e), max(e.values(), default=0)) for e in expected]


@pytest.mark.parametrize("noise", [0, 0.05])
def test_hubs_beyond_a_byte_and_any_number_of_threads_give_the_same_numbers(monkeypatch, noise):
    graph = nx.complete_bipartite_graph(3, 1_400)
    problem, outcomes = Problem(graph, acceptance=0.5, noise=noise), []
    for kernel, threads in (("singly", 1), ("lanes", 1), ("lanes", 3)):
        forcing(monkeypatch, kernel)
        outcomes.append(figures(gputss.simulate(problem, [range(3, 1_403)], 200, threads=threads)[0]))
    assert outcomes[0] == outcomes[1] == outcomes[2] and 0.3 < outcomes[0][-1][0] < 0.7


@pytest.mark.thorough
def test_a_cpu_without_vector_extensions_gives_the_same_numbers(python, tmp_path):
    code = (
        "import gputss; from gputss.datasets.synthetic import clustered_edges as edges;"
        "p = gputss.Problem(edges(2000, 8000), acceptance=0.9, noise=0.1);"
        "print(gputss.simulate(p, [range(900)], 200, threads=1)[0].reward.tolist())"
    )
    generic = python("-c", code, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="", GPUTSS_CACHE=str(tmp_path))
    assert generic.out == python("-c", code).out != ""


def test_means_match_exact_probabilities():
    star, trials = nx.star_graph(6), 20_000
    (declining,) = gputss.simulate(Problem(star, acceptance=0.4), [range(1, 7)], trials)
    assert declining.probability[0] == pytest.approx(star_probability(6, 0.4, 3), abs=0.012)
    # In the linear threshold model, a vertex activates with the share of its neighbours that are active.
    found = gputss.simulate(Problem(star, noise=0.5), [range(1, 1 + count) for count in range(7)], trials)
    assert [each.probability[0] for each in found] == pytest.approx([count / 6 for count in range(7)], abs=0.012)
    assert (found[0].mean, found[6].mean) == (0, 7)
    # A whole number K moves from K - 1/2, here within 0.6 either way.
    found = gputss.simulate(Problem(star, "constant:3", noise=0.1), [[1, 2], [1, 2, 3]], trials)
    assert [each.probability[0] for each in found] == pytest.approx([1 / 12, 11 / 12], abs=0.012)


@pytest.mark.parametrize("part", [{"acceptance": 0.5}, {"noise": 0.5}])
def test_draws_are_independent_across_trials_and_neighbouring_vertices(part):
    """Each of 12 vertices in a row activates on a coin's toss, and its reward is its bit."""
    graph = nx.DiGraph([(helper, vertex) for vertex in range(12) for helper in (12, 13)])
    rewards = {vertex: 2**vertex if vertex < 12 else 0 for vertex in graph}
    thresholds = {vertex: 3 if vertex > 11 or "acceptance" in part else 2 for vertex in graph}
    problem = Problem(graph, thresholds, rewards=rewards, directed=True, **part)
    chosen = range(12) if "acceptance" in part else [12]
    first, second = (gputss.simulate(problem, [chosen], 30_000, seed)[0].reward.astype(int) for seed in (0, 1))
    bits, others = ((each[:, None] >> np.arange(12)) & 1 for each in (first, second))
    correlations = np.corrcoef(np.hstack([bits[1:], bits[:-1], others[1:]]).T) - np.eye(36)
    assert np.abs(correlations).max() < 4.5 / np.sqrt(30_000)
    odds = 0.5 if "acceptance" in part else 0.25
    expected = 30_000 * stats.binom.pmf(range(5), 4, odds)
    assert stats.chisquare(np.bincount(bits[:, :4].sum(axis=1)), expected).pvalue > 0.001


@pytest.mark.parametrize(("acceptance", "trials"), [(0.5, 30), (0.9, 100), (0.995, 200)])
def test_intervals_cover_the_exact_mean(acceptance, trials):
    problem = Problem(nx.path_graph(5), acceptance=acceptance)
    intervals = [gputss.simulate(problem, [[0]], trials, seed, threads=1)[0].interval for seed in range(300)]
    assert np.mean([low <= 5 * acceptance <= high for low, high in intervals]) > 0.92


def test_without_uncertainty_all_trials_are_alike():
    (found,) = gputss.simulate(nx.path_graph(4), {"end": [0]}, 10)
    assert (found.name, found.interval, found.rounds.tolist(), found.activation.tolist()) == (
        "end",
        (4, 4),
        [3] * 10,
        [1] * 4,
    )


def test_ctrl_c_gives_the_trials_done_so_far():
    problem, sets = Problem(clustered(), acceptance=0.5), [range(100), range(200)]
    found = gputss.simulate(problem, sets, 10**7, threads=1, progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
    assert list(map(figures, found)) == list(map(figures, gputss.simulate(problem, sets, 64)))


def test_memory_does_not_grow_with_trials_times_vertices():
    problem = Problem(clustered(5_000, 10_000), acceptance=0.5)
    gputss.simulate(problem, [range(5)], 100)
    tracemalloc.start()
    gputss.simulate(problem, [range(5)], 20_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000 * 5_000 / 20


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem("example", acceptance=1.2), "acceptance of vertex .* is 1.2; it must be from 0 to 1"),
        (lambda: Problem("example", acceptance=-0.1), "acceptance -0.1.* 0 or more|-0.1.* 0 or more"),
        (lambda: Problem("example", noise=float("nan")), "finite"),
        (lambda: gputss.simulate("example", [[]], 0), "trials must be a whole number, 1 or more"),
        (lambda: gputss.simulate("example", [[]], 600_000_000), "at most 10,000,000"),
        (lambda: gputss.simulate(nx.path_graph(3), [[]], 10**24), "at most 10,000,000"),
        (lambda: gputss.simulate(nx.path_graph(3), [0, 1]), "collection of labels"),
        (lambda: gputss.simulate(nx.path_graph(3), [[0, 7]]), "no vertex labelled 7"),
    ],
)
def test_faults(call, message):
    with pytest.raises(gputss.InputError, match=message):
        call()


def test_verify_simulates_and_rejects_only_what_is_clearly_short():
    problem = Problem(nx.path_graph(10), acceptance=0.5, coverage=0.5)
    check = gputss.verify(problem, [0])
    assert check and "1,000 simulated trials" in str(check) and check.interval[0] < 5 < check.interval[1]
    assert not gputss.verify(problem.replace(coverage=0.6), [0])
    assert [bool(each) for each in gputss.spread_batch(problem, [[], [0, 9]])] == [False, True]


def test_the_command(cli, write, tmp_path):
    files = write("a b\nb c\nc d\n"), write("a\n", "one.txt"), write("a\nd\n", "<two>.txt")
    command = ["simulate", *files, "--acceptance", 0.5, "--trials", 4_000]
    assert "worst tenth" in cli(*command, "-o", tmp_path / "p.csv").out
    assert pd.read_csv(tmp_path / "p.csv", index_col=0).loc["c"].tolist() == pytest.approx([0.5, 0.75], abs=0.03)
    record = json.loads(cli(*command, "--json", "-o", tmp_path / "p.html").out)
    assert [each["mean"] for each in record["sets"]] == pytest.approx([2, 3], abs=0.1)
    assert "&lt;two&gt;" in (tmp_path / "p.html").read_text()
    assert [cli(*command, *more).status for more in (["--trials", 0], ["-o", "p.xlsx"], ["--acceptance", 2])] == [2] * 3


def test_a_set_that_breaks_a_condition_is_simulated_and_said_to(cli, write):
    files = write("a b\nb c\n"), write("a\nb\n", "seeds.txt")
    parts = ["--budget", 1, "--required", write("c\n", "r.txt"), "--forbidden", write("a\n", "f.txt")]
    outcome = cli("simulate", *files, "--acceptance", 0.5, *parts, "--json")
    faults = json.loads(outcome.out)["sets"][0]["faults"]
    assert len(faults) == 3 and all(fault in outcome.err for fault in faults) and "exceeds the budget" in faults[2]
