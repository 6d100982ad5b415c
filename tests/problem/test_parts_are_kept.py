"""No call may lose or bend a part of a problem."""

import pickle
import shutil
from pathlib import Path

import interface
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gputss
from gputss import InputError, Problem

PATH = nx.path_graph("abcd")
PARTS = {"thresholds": "fraction:1", "costs": [1, 5, 1, 2], "rewards": "degree", "required": ["a"], "forbidden": ["b"]}
TWO_WEIGHTS = pd.DataFrame({"source": list("abc"), "target": list("bcd"), "weight": [1, 2, 3], "calls": [9, 8, 1]})


@pytest.mark.parametrize("derive", [Problem, Problem.replace])
def test_a_problem_made_from_another_keeps_its_parts_and_shares_its_graph(derive):
    first = Problem(PATH, **PARTS)
    second = derive(first, budget=5)
    assert second.graph is first.graph and first.budget is None
    assert second.fingerprint == Problem(PATH, **PARTS, budget=5).fingerprint
    assert gputss.solve(second).target_set == ["a", "c"]


def test_replace_takes_parts_away_and_swaps_the_two_forms_of_threshold():
    full = Problem(PATH, **PARTS, coverage=0.5)
    bare = full.replace(**dict.fromkeys([*PARTS, "coverage"]))
    assert (bare.fingerprint, bare.variant, bare.has_thresholds) == (Problem(PATH).fingerprint, "", False)
    assert full.replace(fractions=0.5).fingerprint == full.replace(thresholds="majority").fingerprint
    assert full.replace(coverage=None, budget=3).variant.endswith("forbidden=1 budget=3")


def test_rules_are_worked_out_again_for_other_arcs():
    parts = {"thresholds": lambda total: total // 2, "costs": "degree", "rewards": [1, 2, 3, 4]}
    arrows = Problem(TWO_WEIGHTS, directed=True, **parts)
    for change in ({"weights": "calls"}, {"directed": False}):
        assert (
            arrows.replace(**change).fingerprint
            == Problem(TWO_WEIGHTS, **{"directed": True, **change}, **parts).fingerprint
        )
    with pytest.raises(InputError, match="give them again"):
        pickle.loads(pickle.dumps(arrows)).replace(directed=False)


@pytest.mark.parametrize("first", [True, "weight"])
def test_weights_of_another_name_are_read_and_not_ignored(first):
    graph = gputss.as_graph(TWO_WEIGHTS, weights=first)
    assert Problem(graph, weights="calls").graph.weights.max() == 9
    assert Problem(graph).replace(weights="calls").graph.weights.max() == 9
    with pytest.raises(InputError, match="with other weights"):
        Problem(pickle.loads(pickle.dumps(graph)), weights="calls")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem(Problem(PATH, coverage=0.5), budget=1), "not both"),
        (lambda: Problem(PATH).replace(budgte=1), "did you mean 'budget'"),
        (lambda: Problem(TWO_WEIGHTS, weights=True).replace(weights=None), "read its source again"),
        (lambda: gputss.solve(PATH, budget=3), r"gputss.Problem\(graph, budget="),
        (lambda: gputss.solve_batch([PATH], costs="degree"), r"gputss.Problem\(graph, costs="),
        (lambda: Problem(PATH, required="a"), r"no such file.*\['a'\]"),
        (lambda: Problem(PATH, costs=[1, 5, 1, 1e18]), r"1 \(vertex 'a'\) is lost beside 1e\+18.*forbidden"),
        (lambda: Problem(nx.path_graph(999), costs=[1, 5] + [1e18] * 997), "too wide a range.*forbidden"),
        (lambda: Problem(PATH, costs=[1.1, 1.1005, 1, 1e12]), "too wide a range"),
        (lambda: Problem(PATH, rewards=[1, 5, 1, 1e18]), "rewards span too wide"),
        (lambda: Problem(PATH, costs=[1, 1, 1, np.inf]), "vertex 'd' is inf.*forbidden"),
        (lambda: Problem(PATH, costs=[1, 1, 1, 10**400]), "vertex 'd'.*forbidden"),
        (lambda: Problem(PATH, costs=[1, 1, 1e308, 1e308]), "add up to over.*forbidden"),
        (lambda: Problem([("a", "b", 1e308), ("c", "b", 1e308)], weights=True), "add up to over"),
        (lambda: Problem(PATH, budget=10**400), "budget must be a number"),
        (lambda: Problem(PATH, coverage=10**400), "coverage must be a number"),
        (lambda: gputss.solve(PATH, time_limit=10**400), "time limit must be"),
        (lambda: gputss.solve(PATH, target=10**400), "too large"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_an_infinite_cost_in_a_file_points_to_forbidden(write):
    with pytest.raises(InputError, match=r"line 5.*forbidden"):
        Problem(PATH, costs=write("name,cost\na,1\nb,1\nc,1\nd,inf\n", "costs.csv"))


def test_a_part_cannot_be_set_in_vain():
    with pytest.raises(AttributeError):
        Problem(PATH).budget = 3


def test_a_batch_does_not_ignore_a_direction_beside_a_problem():
    assert "direction" in gputss.solve_batch([Problem(PATH)], directed=True).failures[0].cause


def test_wide_and_fine_values_that_can_be_kept_are():
    assert gputss.solve(Problem(PATH, costs=[1, 5, 1, 1e14])).cost == 1
    assert gputss.solve(Problem(PATH, costs=[1e200, 5e200, 2e200, 3e200])).cost == pytest.approx(1e200, rel=1e-12)
    assert gputss.solve(Problem(PATH, costs=[10**13 + 5] * 3 + [10**13 + 6], budget=10**13)).size == 0
    Problem(nx.empty_graph(200_000), costs=np.random.default_rng(0).random(200_000))


def test_required_and_forbidden_take_a_path_as_text(write):
    problem = Problem(PATH, required=str(write("a\n", "in.txt")), forbidden=str(write("b\nc\n", "out.txt")))
    assert (problem.required.tolist(), problem.forbidden.tolist()) == ([0], [1, 2])


def test_thresholds_that_differ_in_the_eighth_digit_share_no_stored_run(tmp_path):
    problems = [Problem([("a", "b", 1)], [each] * 2, weights=True, budget=1) for each in (1, 1.00000001)]
    assert [gputss.solve_batch([problem], out=tmp_path)[0].reward for problem in problems] == [2, 1]


def test_a_released_run_for_nearly_the_same_thresholds_brings_no_wrong_reward_or_proof(tmp_path):
    out = shutil.copytree(Path(__file__).parents[1] / "stored/release-0.2.0/problems", tmp_path / "out")
    (stored,) = (run for run in gputss.load_batch(out) if run.graph == "directed")
    problem = interface.problems()["directed"].replace(thresholds=[1.00000001] * 4)
    (result,) = gputss.solve_batch({"directed": problem}, algorithms="exact", out=out)
    assert result.reward == gputss.verify(problem, result.target_set).reward
    assert result.seconds != stored.seconds or result.optimal is None
