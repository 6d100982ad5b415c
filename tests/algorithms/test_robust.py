"""Solving under uncertainty, against exact means on small graphs."""

import json
import re
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, clustered, vertices
from general import general_case
from hypothesis import given
from hypothesis import strategies as st

import gputss
from gputss import Problem
from gputss.algorithms.robust.affordable import affordable_sets
from gputss.backends import CpuBackend
from gputss.backends.cpu_spread import CpuSpreader
from gputss.engine.limits import Limits
from gputss.engine.sampled import FEWEST_TRIALS, SampledEvaluator
from gputss.engine.workers import Workers


def exact_mean(case, chosen, acceptance):
    chosen, acceptance = list(chosen), Fraction(str(acceptance))
    return float(
        sum(
            acceptance ** sum(accepts)
            * (1 - acceptance) ** (len(chosen) - sum(accepts))
            * sum(case.reward[v] for v in case.active(v for v, yes in zip(chosen, accepts, strict=True) if yes))
            for accepts in product((0, 1), repeat=len(chosen))
        )
    )


def uncertain(seed, size):
    case = general_case(seed, size)
    case.options.pop("budget", None)
    case.options |= {"coverage": 0.6, "max_rounds": [1, 2, size, size][seed % 4]}
    return case


@pytest.mark.parametrize("runs", [10, pytest.param(120, marks=pytest.mark.thorough)])
def test_reported_intervals_cover_the_exact_mean_and_meet_the_goal(runs):
    covered, wasted = [], []
    for seed in range(runs):
        case = uncertain(seed, 6)
        case.options["acceptance"] = 0.8
        need, free = 0.6 * float(sum(case.reward)), set(case.graph) - case.forbidden - case.required
        most = exact_mean(case, {*free, *case.required}, 0.8)
        try:
            result = gputss.solve(case.problem(), iterations=8, seed=seed, threads=1 + seed % 2)
        except gputss.InputError as error:
            assert most < need and "the most, with every allowed vertex" in str(error), seed
            continue
        mean = exact_mean(case, result.target_set, 0.8)
        covered.append(result.interval[0] - 1e-9 <= mean <= result.interval[1] + 1e-9)
        assert case.required <= set(result.target_set) <= free | case.required
        assert mean >= need - 1e-9 if result.goal_met else result.interval[0] < need, seed
        sets = ({*more, *case.required} for count in range(len(free) + 1) for more in combinations(free, count))
        safe = [sum(case.cost[v] for v in each) for each in sets if exact_mean(case, each, 0.8) >= 1.15 * need]
        wasted.append(result.cost > float(min(safe, default=np.inf)) + 1e-9 or (bool(safe) and not result.goal_met))
    assert np.mean(covered) >= (0.92 if runs > 100 else 0.85) and np.mean(wasted) < 0.15


@pytest.mark.parametrize(
    "parts",
    [
        {"coverage": 0.8, "acceptance": 0.9},
        {"coverage": 0.8, "noise": 0.1, "costs": "random", "rewards": "random"},
        {"coverage": 0.7, "noise": 0.1, "max_rounds": 3},
        {"budget": 30, "acceptance": 0.8, "noise": 0.1, "required": [5], "forbidden": [0]},
        {"budget": 30, "noise": 0.5},
        {"coverage": 0.5, "noise": 0.5},
    ],
)
def test_auto_beats_the_baselines_and_repeats(parts):
    problem = Problem(clustered(), **parts)
    first, second = (
        gputss.solve(problem, iterations=3 if parts.get("noise") == 0.5 else 20, threads=2) for _ in range(2)
    )
    assert first.target_set == second.target_set and first.goal_met and gputss.verify(problem, first.target_set)
    assert all(first.rank < gputss.solve(problem, algorithm=name).rank for name in ("mdg", "degree", "random"))


def test_the_reported_trials_are_not_those_of_simulate_or_of_the_choice():
    problem = Problem(clustered(), budget=20, noise=0.2)
    result = gputss.solve(problem, algorithm="degree")
    (again,) = gputss.simulate(problem, [result.target_set])
    assert (
        result.reward != again.mean
        and result.interval[0] < again.interval[1]
        and again.interval[0] < result.interval[1]
    )


def test_an_initial_set_is_kept_if_nothing_better_is_found():
    problem = Problem(clustered(), coverage=0.8, acceptance=0.9)
    good = gputss.solve(problem, iterations=20, threads=1)
    assert gputss.solve(problem, initial=good.target_set, iterations=0).size <= good.size


def test_a_mean_coverage_of_one_is_met_in_the_worst_trial():
    problem = Problem(clustered(100, 300), coverage=1, noise=0.1)
    result = gputss.solve(problem, iterations=3)
    assert result.size < 60 and result.interval == (result.vertices,) * 2 and result.goal_met


def test_a_run_that_is_cut_off_at_once_gives_a_set_like_mdgs_and_says_that_it_is_unconfirmed():
    problem = Problem(clustered(3_000, 12_000), coverage=0.9, noise=0.1)
    result, greedy = (gputss.solve(problem, algorithm=name, time_limit=1e-6) for name in ("auto", "mdg"))
    assert result.size <= greedy.size < 1.4 * gputss.solve(problem, algorithm="mdg", iterations=0).size
    assert not result.goal_met and result.trials == 16 and "no time to confirm a set" in result.summary()


@pytest.mark.parametrize("parts", [{}, {"costs": "random", "max_rounds": 4}])
def test_a_budget_that_is_sure_of_everyone_is_not_used_up(parts):
    problem = Problem(clustered(200, 600), noise=0.1, budget=10_000, **parts)
    result, sure = (
        gputss.solve(each, iterations=3, threads=1) for each in (problem, problem.replace(budget=None, coverage=1))
    )
    assert result.interval == (result.vertices,) * 2 and result.cost <= 1.05 * sure.cost


def test_seeds_that_add_nothing_in_any_trial_are_left_out():
    graph = nx.disjoint_union(nx.star_graph(30), nx.path_graph(2))
    problem = Problem(graph, "constant:1", acceptance=0.9, budget=30, forbidden=[31, 32])
    result = gputss.solve(problem, iterations=3)
    assert result.size < 8 and result.reward > 30.9


def test_the_population_fixes_the_set_whatever_the_threads():
    problem = Problem(clustered(), coverage=0.8, noise=0.1, acceptance=0.9)
    one, three = (gputss.solve(problem, iterations=30, population=12, threads=count) for count in (1, 3))
    assert one.target_set == three.target_set
    with pytest.raises(gputss.InputError, match="only under uncertainty"):
        gputss.solve("example", population=12)


def test_beside_a_genetic_algorithm_the_population_is_for_that():
    batch = gputss.solve_batch("example", algorithms=["auto", "fastbrkga"], iterations=1, population=6)
    assert [run.settings["options"] for run in batch] == [{}, {"population": 6}]


@given(st.lists(st.integers(0, 6), min_size=1, max_size=8), st.integers(0, 15))
def test_the_affordable_sets_are_those_with_no_room_for_another_seed(costs, budget):
    problem, everyone = Problem(nx.path_graph(len(costs)), costs=costs).numbered, range(len(costs))
    units = problem.costs_of(vertices(everyone))
    subsets = (set(each) for size in range(len(costs) + 1) for each in combinations(everyone, size))
    left = {frozenset(each): budget - units[list(each)].sum() for each in subsets}
    expected = [each for each in left if 0 <= left[each] < min((units[v] for v in set(everyone) - each), default=99)]
    found = affordable_sets(problem, vertices(everyone), budget, len(expected))
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    assert not affordable_sets(problem, vertices(everyone), budget, len(expected) - 1)


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
@pytest.mark.parametrize("runs", [12, pytest.param(150, marks=pytest.mark.thorough)])
def test_small_budgets_get_the_best_set(algorithm, runs):
    for seed in range(runs):
        case = uncertain(seed, 6)
        del case.options["coverage"]
        budget = float(sum(case.cost[v] for v in case.required) + seed % 3)
        case.options |= {"acceptance": 0.7, "budget": budget}
        free = set(case.graph) - case.forbidden - case.required
        sets = ({*more, *case.required} for count in range(len(free) + 1) for more in combinations(free, count))
        best = max(exact_mean(case, each, 0.7) for each in sets if sum(case.cost[v] for v in each) <= budget + 1e-9)
        result = gputss.solve(case.problem(), algorithm=algorithm, iterations=8, seed=seed, threads=1)
        mean = exact_mean(case, result.target_set, 0.7)
        assert mean >= 0.97 * best and mean >= (result.proved_share or 0) * best - 1e-9, seed
        assert algorithm == "auto" or result.proved_share > 0.6, seed


def test_exact_says_how_sure_it_is():
    clear = gputss.solve(
        Problem(nx.star_graph(5), "constant:2", acceptance=0.5, budget=1, rewards="degree"), algorithm="exact"
    )
    assert clear.target_set == [0] and clear.summary().endswith("with 95% confidence, no set is better")
    tied = gputss.solve(Problem(nx.cycle_graph(4), acceptance=0.5, budget=1), algorithm="exact", iterations=6)
    assert 0.7 < tied.proved_share < 1 and "% of the best set's reward" in tied.summary()
    assert gputss.Result.from_dict(json.loads(json.dumps(tied.to_dict()))) == tied


@pytest.mark.parametrize(("goal", "message"), [({"coverage": 0.5}, "needs a budget"), ({"budget": 9}, "too many")])
def test_exact_refuses_what_it_cannot_try(goal, message):
    with pytest.raises(gputss.InputError, match=message):
        gputss.solve(Problem("example", noise=0.1, **goal), algorithm="exact")


def test_the_final_check_catches_a_fault_in_the_kernels_for_trials(monkeypatch):
    run = CpuSpreader.run
    monkeypatch.setattr(
        CpuSpreader, "run", lambda *arguments, **keywords: run(*arguments, **keywords) + np.array([0, 0, 1])
    )
    with pytest.raises(RuntimeError, match="differs from its check"):
        gputss.solve(Problem("example", noise=0.1, budget=3), algorithm="degree")


def test_a_goal_that_cannot_be_shown_is_said_to_be_unmet(cli, write):
    alone = write("a b\n"), "-t", write("a 5\nb 5\n", "t.txt"), "--acceptance", 0.5, "--iterations", 1
    outcome = cli("solve", *alone, "--coverage", 0.5)
    assert outcome.status == 1 and "NOT shown to reach the coverage of 0.5" in outcome.out
    assert re.search(r"as a seed, is 0\.(4[89]|5[01])", cli("solve", *alone, "--coverage", 0.7).err)


@pytest.mark.parametrize("algorithm", ["brkga", "tss", "mdg+rev"])
def test_other_algorithms_say_that_they_cannot(algorithm):
    with pytest.raises(gputss.InputError, match=r"cannot take .*uncertainty; use auto, exact, mdg, degree"):
        gputss.solve(Problem("example", noise=0.1, budget=3), algorithm=algorithm)


def test_a_goal_is_needed():
    with pytest.raises(gputss.InputError, match="give a coverage or a budget"):
        gputss.solve(Problem("example", noise=0.1))


def test_a_batch_sweeps_stores_resumes_and_reports(cli, graph_file, tmp_path):
    out = tmp_path / "out"
    command = ["batch", graph_file(), "--acceptance", "0.5,0.9", "--budget", 20, "--iterations", 2, "--out", out]
    assert "95% interval" in cli(*command).out
    before = {path: path.read_bytes() for path in out.glob("runs/*")}
    assert cli(*command).status == 0 and before == {path: path.read_bytes() for path in out.glob("runs/*")}
    low, high = stored = gputss.load_batch(out)
    assert low.interval[0] < low.reward < low.interval[1] < high.interval[0]
    assert gputss.Result.from_dict(json.loads(json.dumps(low.to_dict()))) == low
    assert stored.to_frame()["reward_low"].tolist() == [low.interval[0], high.interval[0]]
    assert "The sweep of acceptance" in cli("report", out, "--format", "html").out


def test_the_evaluator_spends_few_trials_on_a_slow_problem_or_a_clear_loser(monkeypatch):
    problem = Problem(clustered(1_000, 4_000), noise=0.5, budget=20).numbered
    with Workers(1) as workers:
        evaluator = SampledEvaluator(problem, Limits(seconds=100), 0, CpuBackend(), workers)
        assert evaluator.mean(vertices([0]), 900, RUNNING) < 900 and evaluator.trials_run == FEWEST_TRIALS
        # How long a trial takes is not known before the first.
        monkeypatch.setattr(
            SampledEvaluator, "trial_seconds", property(lambda self: float(self.trials_run > FEWEST_TRIALS))
        )
        assert (
            evaluator.mean(vertices([0]), 0, RUNNING) >= 1 and evaluator.trials_run == FEWEST_TRIALS + evaluator.chunk
        )
