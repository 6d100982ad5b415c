"""What a paper's comparison rests on."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from cases import clustered
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

import gputss
from gputss.batch import statistics
from gputss.batch.statistics import p_value
from gputss.report.tables import as_latex, as_text

samples = st.lists(st.integers(0, 4), min_size=2, max_size=6)


@given(samples, samples)
def test_the_u_test_counts_every_split(first, second):
    ranks = rankdata(first + second)
    sums, observed = np.array([sum(each) for each in combinations(ranks, len(first))]), ranks[: len(first)].sum()
    assert p_value(first, second) == pytest.approx(min(2 * np.mean(sums <= observed), 2 * np.mean(sums >= observed), 1))


def test_heavy_ties_count_at_any_number_of_runs(monkeypatch):
    fives, mostly = [5] * 30, [5] * 26 + [6] * 4
    assert round(p_value(fives, mostly), 3) == 0.112
    monkeypatch.setattr(statistics, "MOST_RUNS_COUNTED", 0)
    assert p_value(fives, mostly) == pytest.approx(0.112, abs=0.01)


@pytest.mark.parametrize("runs", [12, 70])
def test_a_p_value_too_small_to_resolve_prints_as_below(runs):
    hubs, greedy = gputss.solve_batch(clustered(), algorithms=["degree", "mdg"])
    batch = gputss.Batch([replace(run, seed=seed) for run in (hubs, greedy) for seed in range(runs)])
    assert "below 0.0001" in as_text(batch)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("deep")
    paths = [home / "one" / "g.txt", home / "two" / "g.txt", home / "karate.edges"]
    for path, graph in zip(paths, (nx.wheel_graph(9), nx.grid_graph([30]), nx.karate_club_graph()), strict=True):
        path.parent.mkdir(exist_ok=True)
        nx.write_edgelist(graph, path, data=False)
    gputss.solve_batch(paths, ["majority", "fraction:1/3"], ["mdg", "random", "degree"], runs=5, out=home / "runs")
    return home / "runs"


def test_each_algorithm_is_tested_against_the_one_named(folder, cli):
    batch = gputss.load_batch(folder)
    greedy, random, hubs = batch.summary(against="random").to_dict("records")[-3:]
    sizes = [[run.size for run in batch[first:][:5]] for first in (-15, -10, -5)]
    assert [greedy["p_value"], hubs["p_value"]] == [p_value(sizes[0], sizes[1]), p_value(sizes[2], sizes[1])]
    assert np.isnan(random["p_value"]) and greedy["against"] == "random"
    assert all(
        "against random" in cli("report", folder, "--against", "random", "--format", kind).out
        for kind in ("text", "latex", "html")
    )
    unknown = cli("report", folder, "--against", "degre")
    assert unknown.status == 2 and "did you mean 'degree'" in unknown.err


def test_latex_rows_carry_no_paths(folder, tmp_path):
    rows = [line.split(" & ")[:2] for line in as_latex(gputss.load_batch(folder)).splitlines() if " & mdg & " in line]
    assert rows == [[graph, rule] for graph in ("g (1)", "g (2)", "karate") for rule in ("majority", "fraction:1/3")]
    (tmp_path / "people.csv").write_text("id,price\n1,2\n2,3\n")
    priced = gputss.Problem([(1, 2)], costs=f"{tmp_path}/people.csv:price")
    assert "costs: people:price" in as_latex(gputss.solve_batch([priced], algorithms="mdg"))


@pytest.mark.parametrize(("kind", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")])
def test_plots_are_written_as_files(tmp_path, cli, kind, start):
    gputss.solve_batch("example", algorithms=["mdg", "degree"], out=tmp_path / "runs")
    written = cli("report", tmp_path / "runs", "-o", tmp_path / f"plots.{kind}").out.split()
    assert written == [str(tmp_path / f"plots{part}.{kind}") for part in ("", "-2-example")]
    assert all(path.read_bytes().startswith(start) for path in tmp_path.glob("plots*"))
    assert cli("report", tmp_path / "runs", "--format", kind).status == 2


@pytest.mark.thorough
def test_the_winner_under_a_budget_is_not_reported_on_the_trials_that_chose_it():
    """Every run finds the hub, whose true mean is 10.5. The luckiest of 20 runs is nearly always above that."""
    problem, above = gputss.Problem(nx.star_graph(20), acceptance=0.5, budget=1), 0
    for first in range(0, 240, 20):
        batch = gputss.solve_batch([problem], algorithms="degree", seeds=range(first, first + 20), iterations=1)
        assert batch.summary()["best"][0] == batch.best()[0].reward
        above += batch.best()[0].reward > 10.5
    assert 2 <= above <= 10


def test_a_set_that_came_from_the_fallback_is_marked():
    graph = clustered(1_500, 3_000)
    for incumbent in (True, False):
        batch = gputss.solve_batch(graph, algorithms="fastbrkga+rev", runs=8, iterations=30, incumbent=incumbent)
        fell_back = [run for run in batch if run.fell_back]
        assert all(run.target_set == gputss.solve(graph, algorithm="mdg+rev").target_set for run in fell_back)
        assert bool(fell_back) == ("fall back on mdg+rev's set" in as_text(batch)) == incumbent


def test_the_papers_protocol_fills_in_what_is_not_given(tmp_path, cli):
    nx.write_edgelist(nx.karate_club_graph(), path := tmp_path / "karate.txt", data=False)
    assert "3.0*" in cli("batch", path, "-a", "fastbrkga+rev", "--iterations", 1).out
    outcome = cli("batch", path, "--protocol", "paper", "--target", 34, "--out", tmp_path / "runs")
    batch = gputss.load_batch(tmp_path / "runs")
    assert "*" not in outcome.out and len(batch) == 50 and batch[-1].algorithm == "fastbrkga+rev"
    asked = batch[-1].settings
    assert (asked["time_limit"], asked["threads"], asked["options"]) == ("paper", 1, {"incumbent": False})
    (only,) = gputss.solve_batch(path, algorithms="brkga", protocol="paper", runs=1, iterations=2)
    assert only.settings["time_limit"] is None
