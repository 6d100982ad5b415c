"""Solving under uncertainty, against exact means on small graphs."""

import json
import re
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from cases import RUNNING, clustered, seeds, vertices
from general import general_case
from hypothesis import given, settings
from hypothesis import strategies as st

import gputss
from gputss import Problem
from gputss.algorithms.robust.rebuilding import Rebuilder
from gputss.algorithms.robust.sampling import is_linear_threshold
from gputss.algorithms.search.team import Team
from gputss.backends import CpuBackend
from gputss.engine.backend import NO_TALLY, Cascades
from gputss.engine.clock import Stopwatch
from gputss.engine.limits import Limits
from gputss.engine.run import Run
from gputss.engine.sampled import SampledEvaluator
from gputss.engine.trials import SEARCHING, streams
from gputss.engine.workers import Workers
from gputss.kernels.cpu.robust.gains import add_seed, mean_gain
from gputss.kernels.cpu.robust.walks import cover_walks, walk_back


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


@settings(max_examples=25)
@given(seeds, st.integers(4, 12))
def test_gains_are_what_one_more_sure_seed_brings_in_each_trial(seed, size):
    case = uncertain(seed, size)
    case.required = case.forbidden = set()
    case.options["noise"] = [0.3] * size
    problem, drawn = case.problem().numbered, streams(seed, SEARCHING, 0, 5)
    if not problem.uncertain:
        return
    with Workers(1) as workers:
        run = Run(problem, Limits(), seed, workers, CpuBackend(), Stopwatch())
        tally = NO_TALLY._replace(states=np.zeros((5, size), np.bool_))

        def mean(chosen, tally=NO_TALLY):
            return run.evaluator.spreader.run(Cascades([vertices(chosen)], drawn), tally)[:, 2].mean()

        mean([0], tally)
        ends = Rebuilder(run, Team(problem, workers, 0, RUNNING))._ends(vertices([0]), drawn, tally.states)
        add_seed(ends := ends._replace(limit=10**6), np.uint32(1))
        for vertex in range(2, size):
            assert mean_gain(ends, np.uint32(vertex), 5) == pytest.approx(mean([0, 1, vertex]) - mean([0, 1]))


@pytest.mark.parametrize("seed", range(6))
def test_walks_meet_seeds_as_often_as_trials_activate_their_roots(seed):
    graph = nx.gnp_random_graph(9, 0.25, seed=seed, directed=seed % 2)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    parts = {"weights": seed > 3 or None, "directed": seed % 2, "max_rounds": [0, 1, 2, None, None, 2][seed]}
    problem = Problem(graph, noise=0.5, acceptance=0.7, **parts)
    numbered, roots = problem.numbered, np.tile(vertices(range(9)), 4_000)
    assert is_linear_threshold(numbered) and not is_linear_threshold(problem.replace(noise=0.4).numbered)
    walks = walk_back(numbered.sources, numbered.chance.odds, numbered.last_round, roots, 10**6, np.uint64(1), RUNNING)
    listed = [set(members.tolist()) for members in np.split(walks.members, walks.ends[:-1])]
    alone, helped = gputss.simulate(problem, [[], [0, 3]], 20_000)
    met = np.array([bool(walk & {0, 3}) for walk in listed]).reshape(-1, 9).mean(axis=0)
    assert met == pytest.approx(helped.share_active - alone.share_active, abs=0.03)
    first, second = cover_walks(walks, vertices([0]), vertices(range(1, 9)), numbered.costs, 2, 9, RUNNING)
    assert first == max(range(1, 9), key=lambda v: sum(v in walk and 0 not in walk for walk in listed)) != second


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


def test_a_run_that_is_cut_off_at_once_still_reports_a_set():
    result = gputss.solve(Problem(clustered(3_000, 12_000), coverage=0.9, noise=0.1), time_limit=0.001)
    assert result.goal_met and result.trials >= 16


def test_a_goal_that_cannot_be_shown_is_said_to_be_unmet(cli, write):
    alone = write("a b\n"), "-t", write("a 5\nb 5\n", "t.txt"), "--acceptance", 0.5, "--iterations", 1
    outcome = cli("solve", *alone, "--coverage", 0.5)
    assert outcome.status == 1 and "NOT shown to reach the coverage of 0.5" in outcome.out
    assert re.search(r"as a seed, is 0\.(4[89]|5[01])", cli("solve", *alone, "--coverage", 0.7).err)


@pytest.mark.parametrize("algorithm", ["exact", "brkga", "tss", "mdg+rev"])
def test_other_algorithms_say_that_they_cannot(algorithm):
    with pytest.raises(gputss.InputError, match=r"cannot take .*uncertainty; use auto, mdg, degree"):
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


def test_the_judge_spends_few_trials_on_a_slow_problem_or_a_clear_loser(monkeypatch):
    problem = Problem(clustered(1_000, 4_000), noise=0.5, budget=20).numbered
    with Workers(1) as workers:
        judge = SampledEvaluator(problem, Limits(seconds=100), 0, CpuBackend(), workers)
        assert judge.mean(vertices([0]), 900, RUNNING) < 900 and judge.trials_run == judge.chunk
        # How long a trial takes is not known before the first.
        monkeypatch.setattr(
            SampledEvaluator, "trial_seconds", property(lambda self: float(self.trials_run > self.chunk))
        )
        assert judge.mean(vertices([0]), 0, RUNNING) >= 1 and judge.trials_run == 2 * judge.chunk
