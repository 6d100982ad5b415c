"""Algorithms of the user's own."""

import importlib
import os
import signal
import sys
import threading
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import reference
from cases import cases, clustered, seeds
from general import general_case
from hypothesis import given
from hypothesis import strategies as st

import gputss
from gputss import AlgorithmError, InputError, Problem
from gputss.algorithms.own.digest import digest
from gputss.kernels.cpu.ranking import rank_any

EXAMPLE = Path(__file__).parents[2] / "examples" / "brkga.py"
MODULE = """
from {name}_helper import POWER

def keys(search):
    return search.degree ** POWER * search.rng.random(search.size)

def noisy(search):
    while search.keep_going():
        search.offer(search.decode(keys(search)))
"""


def noisy_degree(search):
    while search.keep_going():
        keys = search.degree * search.rng.random(search.size)
        search.offer(search.prune(search.decode(keys)))


def inside(graph, look, **settings):
    """What a function of the search gives."""
    seen = []

    def algorithm(search):
        seen.append(look(search))
        return search.decode(search.degree)

    gputss.solve(graph, algorithm=algorithm, **settings)
    return seen[0]


@pytest.fixture
def module(tmp_path, monkeypatch):
    """Writes a user's module and its helper into the working folder, and forgets any earlier import of them."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def write(text=MODULE, power=1, name="mine"):
        Path(f"{name}.py").write_text(text.format(name=name))
        Path(f"{name}_helper.py").write_text(f"POWER = {power}\n")
        for each in (name, f"{name}_helper"):
            monkeypatch.delitem(sys.modules, each, raising=False)
        importlib.invalidate_caches()

    yield write
    for each in ("mine", "mine_helper"):
        sys.modules.pop(each, None)


def test_a_function_gives_a_result_like_any_other_and_repeats():
    first, again, other = (gputss.solve(clustered(), algorithm=noisy_degree, iterations=5, seed=s) for s in (1, 1, 2))
    assert (first.algorithm, first.iterations, first.evaluations, first.stopped_by) == (
        "noisy_degree",
        5,
        5,
        "iterations",
    )
    assert first.target_set == again.target_set != other.target_set and gputss.verify(clustered(), first.target_set)
    assert gputss.solve(clustered(), algorithm=noisy_degree, target=10**6).stopped_by == "target"


@given(cases(), seeds)
def test_decode_prune_and_spread_follow_their_definitions(case, seed):
    keys = np.random.default_rng(seed).integers(-3, 3, (3, case.size)) * (1 + 1e-12 * (seed % 2))
    problem = Problem(case.graph, case.threshold)
    sets = inside(problem, lambda search: search.decode(keys), threads=2)
    for row, found in zip(keys, sets, strict=True):
        expected = []
        for vertex in sorted(range(case.size), key=lambda vertex, row=row: -row[vertex]):
            expected += [] if vertex in reference.closure(case.out, case.threshold, expected) else [vertex]
        assert found.tolist() == expected
    kept = set(expected)
    for vertex in sorted(expected, key=lambda vertex: (len(case.out[vertex]), vertex)):
        kept -= {vertex} if case.accepts(kept - {vertex}) else set()
    assert set(inside(problem, lambda search: search.prune(expected))) == set(gputss.prune(problem, expected)) == kept
    parts = [expected[:count] for count in range(3)]
    reached = [len(reference.closure(case.out, case.threshold, part)) for part in parts]
    assert inside(problem, lambda search: search.spread(parts)).tolist() == reached


@given(st.lists(st.floats(allow_nan=False) | st.sampled_from([1.0, 1 + 1e-12, -0.0]), max_size=30))
def test_keys_of_any_sign_and_precision_are_ranked_exactly(keys):
    assert rank_any(np.array(keys)).tolist() == sorted(range(len(keys)), key=lambda vertex: -keys[vertex])


@pytest.mark.parametrize("condition", [{}, {"max_rounds": 2}])
def test_it_takes_every_part_of_a_problem(condition):
    solved = 0
    for seed in range(40):
        case = general_case(seed, 7)
        case.options |= condition
        if case.best() is not None:
            found = gputss.solve(case.problem(), algorithm=noisy_degree, iterations=3).target_set
            assert case.standing(found) >= case.best(), seed
            assert case.standing(gputss.prune(case.problem(), found)) <= case.standing(found), seed
            solved += 1
    assert solved >= 10


@pytest.mark.parametrize("goal", [{"coverage": 0.6}, {"budget": 4}])
def test_it_takes_uncertainty(goal):
    problem = Problem(nx.karate_club_graph(), acceptance=0.8, noise=0.1, **goal)
    result = gputss.solve(problem, algorithm=noisy_degree, iterations=3)
    assert result.goal_met and result.trials and 0 < result.size < 15
    (mean,) = inside(problem, lambda search: search.spread([result.target_set]))
    assert mean == pytest.approx(result.reward, rel=0.1)


def test_the_problem_is_in_the_users_units_and_read_only():
    edges, parts = [("a", "b", 0.5), ("b", "c", 2)], {"costs": [0.5, 2, 1], "rewards": [1, 0.25, 0], "required": ["a"]}
    search = inside(Problem(edges, [0.1, 0.5, 1.5], weights=True, directed=True, **parts), lambda search: search)
    assert search.adjacency.toarray().tolist() == [[0, 0.5, 0], [0, 0, 2], [0, 0, 0]] and search.labels == list("abc")
    arrays = search.degree, search.thresholds, search.costs, search.rewards, search.allowed
    assert [each.tolist() for each in arrays] == [[1, 1, 0], [0.1, 0.5, 1.5], [0.5, 2, 1], [1, 0.25, 0], [0, 1, 1]]
    assert not any(each.flags.writeable for each in (*arrays, search.adjacency.data))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda search: search.offer([0]), "a set of 1 seeds is not valid: .* stay inactive"),
        (lambda search: search.prune([0]), "not valid"),
        (lambda search: search.offer(range(search.size)), "forbidden vertices are seeds: 5"),
        (lambda search: search.offer([search.size]), "600 is not a vertex number"),
        (lambda search: search.spread([[-1]]), "-1 is not a vertex number"),
        (lambda search: search.spread([1, 2]), "list of vertex numbers"),
        (lambda search: search.offer([0.5]), "list of vertex numbers"),
        (lambda search: search.decode([1, 2]), "decode needs 600 numbers"),
        (lambda search: search.decode(search.degree * np.nan), "NaN"),
        (lambda search: 1 / 0, r"ZeroDivisionError: division by zero \(.*test_own.py, line \d+\)"),
        (lambda search: sys.exit(3), "SystemExit"),
    ],
)
def test_a_fault_is_named_as_the_algorithms_and_its_best_set_is_kept(fault, message):
    def faulty(search):
        search.offer(np.isin(np.arange(search.size), search.decode(search.degree)))
        fault(search)

    problem = Problem(clustered(), forbidden=[5])
    with pytest.raises(AlgorithmError, match=f"the algorithm faulty failed: .*{message}") as caught:
        gputss.solve(problem, algorithm=faulty)
    kept = caught.value.result
    assert kept.stopped_by == "failure" and kept.target_set == gputss.solve(problem, algorithm="mdg").target_set


def test_a_function_must_take_a_search_and_give_a_set():
    with pytest.raises(InputError, match="must take one argument"):
        gputss.solve(clustered(), algorithm=lambda graph, thresholds: [])
    with pytest.raises(AlgorithmError, match="offered no set") as caught:
        gputss.solve(clustered(), algorithm=lambda search: None)
    assert caught.value.result is None
    with pytest.raises(InputError, match="only a valid set can be pruned"):
        gputss.prune(clustered(), [0])


@pytest.mark.parametrize("ending", ["time_limit", "interrupt"])
def test_a_function_that_never_asks_is_still_stopped(ending):
    ended, sent = threading.Event(), []

    def stubborn(search):
        search.offer(search.decode(search.degree))
        try:
            while True:
                pass
        finally:
            ended.set()

    def interrupt(progress):
        if progress.size and not sent and ending == "interrupt":
            sent.append(signal.SIGINT)
            os.kill(os.getpid(), signal.SIGINT)

    limit = 0.1 if ending == "time_limit" else 600
    assert gputss.solve(clustered(), algorithm=stubborn, time_limit=limit, progress=interrupt).stopped_by == ending
    assert ended.wait(60)


def test_a_batch_names_functions_and_keeps_what_a_failed_one_found(tmp_path):
    def broken(search):
        search.offer(range(search.size))
        raise ValueError("oh")

    named = {"mine": noisy_degree, "greedy": "mdg", "plain": {"algorithm": "auto", "without": "scout"}, "bad": broken}
    gputss.solve_batch(nx.karate_club_graph(), algorithms=named, iterations=2, out=tmp_path)
    batch = gputss.load_batch(tmp_path)
    rows = batch.summary()
    assert rows["algorithm"].tolist() == ["mine", "greedy", "plain (without=scout)"] and rows["settings"].nunique() == 1
    assert rows["published_mean"].notna().tolist() == [False, True, False]
    assert "bad failed: ValueError: oh" in batch.failures[0].cause and batch.partial[0].size == 34
    with pytest.raises(InputError, match="two algorithms are called lambda"):
        gputss.solve_batch("example", algorithms=[lambda search: [], lambda search: [1]])


def test_a_function_named_like_ours_gets_no_published_figure():
    def mdg(search):
        return range(search.size)

    rows = gputss.solve_batch(nx.karate_club_graph(), algorithms=[mdg, "mdg"]).summary()
    assert rows["algorithm"].tolist() == ["own mdg", "mdg"] and rows["published_mean"].notna().tolist() == [False, True]


def test_an_edited_function_runs_again_and_an_unedited_one_does_not(module, cli):
    def stored_runs(*edit):
        module(*edit)
        assert cli("batch", "example", "-a", "mine:noisy", "--iterations", 1, "--out", "runs").status == 0
        return len(gputss.load_batch("runs"))

    assert [stored_runs(), stored_runs(), stored_runs("\n# A remark.\nOTHER = 1\n" + MODULE)] == [1, 1, 1]
    assert stored_runs(MODULE.replace("search.offer(search.decode(", "search.offer(search.decode(-")) == 2
    assert stored_runs(MODULE.replace("POWER *", "POWER +")) == 3
    assert stored_runs(MODULE, 2) == 4
    assert cli("report", "runs").out.count("noisy (version ") == 4


def test_a_digest_covers_settings_but_not_what_a_function_writes_to():
    settings, log = {"power": 1}, []

    class Tuned:
        def __init__(self, power):
            self.power = power

        def __call__(self, search):
            return search.decode(search.degree**self.power)

    def logging(search, scale=1):
        log.append(settings["power"] * scale)

    before = digest(logging)
    log.append("more")
    assert digest(logging) == before
    settings["power"] = 2
    others = [logging, partial(logging, scale=2), partial(logging, scale=np.ones(3)), Tuned(1), Tuned(2)]
    assert len({before, *map(digest, others)}) == 6 and digest(Tuned(1)) == digest(Tuned(1))


def test_the_command_line_names_what_is_wrong_with_a_function(module, cli):
    module(MODULE + "        raise KeyError(5)\n")
    failed = cli("solve", "example", "-a", "mine.py:noisy", "-o", "seeds.txt")
    assert failed.status == 1 and "noisy failed: KeyError: 5" in failed.err and "mine.py, line 10" in failed.err
    assert cli("verify", "example", "seeds.txt").status == 0
    assert "did you mean 'noisy'" in cli("solve", "example", "-a", "mine:nosy").err
    assert "no module 'yours'" in cli("solve", "example", "-a", "yours:noisy").err
    module("import no_such_library")
    assert "mine.py, line 1" in cli("solve", "example", "-a", "mine:noisy").err


@pytest.mark.thorough
def test_a_cluster_runs_a_function_from_a_module_that_its_workers_lack(module, tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    here = os.getcwd()
    os.chdir(tmp_path_factory.mktemp("elsewhere"))
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        os.chdir(here)
        module()
        call = {"graphs": clustered(), "algorithms": ["mine:noisy", lambda search: 1 / 0], "iterations": 3}
        remote, local = gputss.solve_batch(**call, client=client), gputss.solve_batch(**call)
    assert remote[0].target_set == local[0].target_set and "ZeroDivisionError" in remote.failures[0].cause


def test_the_example_is_short_and_does_as_well_as_the_built_in_brkga():
    assert len(EXAMPLE.read_text().splitlines()) < 40
    call = {"algorithms": ["brkga", f"{EXAMPLE}:my_brkga", "mdg"], "runs": 4, "iterations": 30}
    ours, example, greedy = gputss.solve_batch(clustered(), **call).summary()["mean"]
    assert example == pytest.approx(ours, rel=0.03) and example < greedy


@pytest.mark.parametrize(("without", "drifts"), [([], True), (["drift"], False), ("descend", False)])
def test_a_move_that_is_left_out_does_not_run(monkeypatch, without, drifts):
    steps = []
    target = "gputss.algorithms.search.moves.descending.drift_step"
    monkeypatch.setattr(target, lambda team, solution, work: steps.append(work) or solution)
    gputss.solve(nx.watts_strogatz_graph(2_000, 4, 0.1, seed=1), "fraction:0.75", iterations=5, without=without)
    assert bool(steps) == drifts


def test_without_any_move_the_search_ends_after_its_start(cli):
    result = gputss.solve(clustered(), time_limit=600, without=["descend", "scout", "anneal"])
    assert result.stopped_by == "completed" and result.size == gputss.solve(clustered(), iterations=0).size
    assert "did you mean 'scout'" in cli("solve", "example", "--without", "scouts").err
