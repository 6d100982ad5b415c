import os
import random
import signal
import subprocess
import sys
import time
import weakref
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from cases import clustered

import gputss
from gputss.algorithms import lookup
from gputss.algorithms.settings import Settings
from gputss.batch import executor, local
from gputss.batch.plan import make_plan


def sets(batch):
    return [(result.algorithm, result.seed, result.target_set) for result in batch]


def stored(folder):
    """A rewritten file has a new inode or time."""
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in Path(folder).glob("runs/*.json")}


def launch(*arguments):
    command = [sys.executable, "-m", "gputss", "batch", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None or condition(), process.communicate()
        time.sleep(0.005)


def test_results_come_in_the_order_asked_and_equal_single_solves(graph_file):
    graphs, rules, names = [graph_file(), clustered()], ["majority", "constant:2"], ["fastbrkga", "auto", "mdg"]
    batch = gputss.solve_batch(graphs, rules, names, [4, 2], iterations=2, population=10)
    expected = [
        gputss.solve(
            graph, rule, name, iterations=2, seed=seed, threads=1, **({"population": 10} if "brkga" in name else {})
        )
        for graph in graphs
        for rule in rules
        for name in names
        for seed in (4, 2)
    ]
    assert sets(batch) == sets(expected)
    assert batch.to_frame()["size"].tolist() == [result.size for result in expected]
    assert [bool(spread) for spread in batch.verify(graphs[1], "constant:2")] == [True] * 6


def test_each_graph_is_read_once_and_let_go():
    alive, most = [], []

    def read(seed):
        most.append(sum(reference() is not None for reference in alive))
        graph = clustered(seed=seed)
        alive.append(weakref.ref(graph.label_array))
        return graph

    assert len(gputss.solve_batch(range(8), algorithms="mdg", seeds=range(4), workers=1, reader=read)) == 32
    assert len(most) == 8 and max(most) <= 2


@pytest.mark.parametrize(
    ("runs", "settings", "workers", "shares"),
    [
        (100, {}, None, (64, 1)),
        (4, {}, None, (4, 16)),
        (100, {"threads": 8}, None, (8, 8)),
        (100, {}, 2, (2, 32)),
        (4, {"iterations": 1}, None, (4, 1)),
    ],
)
def test_cores_are_shared_without_oversubscribing(monkeypatch, runs, settings, workers, shares):
    monkeypatch.setattr(local, "usable_cores", lambda: 64)
    assert (
        local.share_cores(
            make_plan("g", "majority", "auto", range(runs), Settings(lookup("auto"), **settings), {}), workers
        )
        == shares
    )


def test_resuming_redoes_only_what_changed(graph_file, tmp_path):
    out, path = tmp_path / "out", graph_file()
    call = {"algorithms": "brkga", "seeds": range(2), "iterations": 1, "out": out}
    first, files = gputss.solve_batch([path], **call), stored(out)
    assert gputss.solve_batch([path], **call).results == first.results == gputss.load_batch(out).results
    assert stored(out) == files
    changes = [{"iterations": 2}, {"thresholds": "constant:2"}, {"bias": 0.6}, {"directed": True}, {"seeds": range(4)}]
    for count, change in enumerate(changes, 2):
        gputss.solve_batch([path], **{**call, **change})
        assert len(stored(out)) == 2 * count
    graph_file(seed=1)
    assert sets(gputss.solve_batch([path], **call)) != sets(first)
    assert files.items() < stored(out).items()
    assert gputss.load_batch(out).summary()["runs"].max() == 4


def test_failures_are_recorded_shown_and_retried(cli, graph_file, tmp_path, monkeypatch):
    def solve_or_crash(problem, settings, **rest):
        if settings.seed == 1:
            raise MemoryError("too large")
        return solve_problem(problem, settings, **rest)

    solve_problem, out = executor.solve_problem, tmp_path / "out"
    command = ["batch", tmp_path / "late.txt", graph_file(), "-a", "mdg", "--runs", 2, "--out", out]
    with monkeypatch.context() as patch:
        patch.setattr(executor, "solve_problem", solve_or_crash)
        status, _, err = cli(*command)
    assert status == 1 and "late.txt: no such file" in err and "MemoryError: too large" in err
    assert (len(gputss.load_batch(out)), len(gputss.load_batch(out).failures)) == (1, 3)
    graph_file("late.txt")
    assert cli(*command).status == 0
    assert (len(gputss.load_batch(out)), gputss.load_batch(out).failures) == (4, [])


def test_a_full_disk_is_one_clear_error_and_spoils_nothing(cli, graph_file, tmp_path, monkeypatch):
    def fill_up(descriptor):
        if len(stored(out)) >= 3:
            os.ftruncate(descriptor, 10)
            raise OSError(28, "No space left on device")

    out = tmp_path / "out"
    command = ["batch", graph_file(), "-a", "mdg", "--runs", 6, "--out", out]
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        status, _, err = cli(*command)
    assert status == 2 and "No space left on device" in err.splitlines()[-1]
    assert len(gputss.load_batch(out)) == len(list((out / "runs").iterdir())) == 3
    assert cli(*command).status == 0 and len(gputss.load_batch(out)) == 6


@pytest.mark.thorough
def test_repeated_kills_lose_and_repeat_nothing(graph_file, tmp_path):
    path, out, moments = graph_file(), tmp_path / "out", random.Random(0)
    unbroken = gputss.solve_batch([path], algorithms=["auto", "fastbrkga"], seeds=range(60), iterations=3)
    command = [path, "-a", "auto", "-a", "fastbrkga", "--runs", 60, "--iterations", 3, "--workers", 2, "--out", out]
    for _ in range(6):
        if len(before := stored(out)) == len(unbroken):
            break
        with launch(*command) as process:
            wait_for(lambda before=before: len(stored(out)) > len(before), process)
            time.sleep(moments.uniform(0, 0.03))
            process.kill()
        assert before.items() < stored(out).items()
        assert len(gputss.load_batch(out)) == len(stored(out))
    with launch(*command) as process:
        assert process.wait() == 0
    assert sets(gputss.load_batch(out)) == sets(unbroken) and not list(out.rglob("*.tmp"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.thorough
def test_a_signal_keeps_finished_runs_and_a_long_runs_best_set(graph_file, tmp_path, number):
    path, out = graph_file(), tmp_path / "out"
    with launch(path, "-a", "mdg", "-a", "brkga", "--time-limit", 600, "--out", out) as process:
        wait_for(lambda: stored(out) and {path.name for path in out.glob("partial/*.json")} - set(stored(out)), process)
        process.send_signal(number)
        assert process.wait() == (-9 if number == signal.SIGKILL else 130)
    batch = gputss.load_batch(out)
    assert [result.algorithm for result in batch] == ["mdg"]
    assert [result.algorithm for result in batch.partial] == ["brkga"] and gputss.verify(
        path, batch.partial[0].target_set
    )


@pytest.mark.thorough
def test_two_processes_can_share_a_folder(graph_file, tmp_path):
    path, out = graph_file(), tmp_path / "out"
    command = [path, "-a", "brkga", "--runs", 30, "--iterations", 10, "--out", out]
    with launch(*command) as first, launch(*command) as second:
        assert first.communicate()[0] == second.communicate()[0] and first.returncode == second.returncode == 0
    assert sets(gputss.load_batch(out)) == sets(
        gputss.solve_batch(path, algorithms="brkga", seeds=range(30), iterations=10)
    )


def test_progress_counts_runs_and_estimates_the_rest():
    seen = []
    gputss.solve_batch([clustered(), "missing.txt"], algorithms="mdg", seeds=range(3), progress=seen.append)
    assert (seen[-1].total, seen[-1].finished, seen[-1].failed, seen[-1].seconds_left) == (6, 3, 3, 0)


def test_progress_names_the_graph_and_allows_for_a_slower_algorithm(hands):
    seen = []

    def watch(progress):
        seen.append(progress)
        if progress.finished == 3:
            raise KeyboardInterrupt

    gputss.solve_batch(
        {"g": clustered()}, algorithms=["mdg", "brkga"], runs=3, time_limit=500, workers=1, progress=watch
    )
    assert (seen[-1].graph, seen[-1].size) == ("g", gputss.solve(clustered(), algorithm="mdg").size)
    assert seen[-1].seconds_left == 1_500


def test_runs_and_named_sweeps():
    batch = gputss.solve_batch(nx.karate_club_graph(), {"low": "fraction:0.2", "two": 2}, "mdg", seeds=5, runs=2)
    assert [(run.thresholds, run.seed) for run in batch] == [("low", 5), ("low", 6), ("two", 5), ("two", 6)]
    assert batch[0].graph == "Zachary's Karate Club"
    with pytest.raises(gputss.InputError, match="did you mean 'algorithms'"):
        gputss.solve_batch("example", algorithm="mdg")


def test_a_generator_is_taken_one_at_a_time_and_its_failure_loses_nothing():
    finished, ahead = [0], []

    def graphs():
        for seed in range(6):
            ahead.append(seed - finished[-1])
            yield clustered(seed=seed)
        raise OSError("the source dried up")

    batch = gputss.solve_batch(
        graphs(), algorithms="mdg", workers=1, progress=lambda now: finished.append(now.finished)
    )
    assert len(batch) == 6 and max(ahead) <= 1 and "dried up" in batch.failures[0].cause


def test_the_best_sets_are_exported(cli, graph_file, tmp_path):
    path, out, rules = graph_file(), tmp_path / "out", ["majority", "fraction:1/3"]
    batch = gputss.solve_batch(path, rules, ["mdg", "mdg+rev", "tss"], out=out)
    assert [(run.thresholds, run.algorithm) for run in batch.best()] == [(rule, "mdg+rev") for rule in rules]
    assert cli("export", out).status == 0
    index = pd.read_csv(out / "export" / "best.csv")
    for name, run in zip(index["file"], batch.best(), strict=True):
        assert gputss.read_seeds(out / "export" / name, path) == run.target_set
    assert pd.read_csv(out / "export" / "runs.csv")["size"].tolist() == [run.size for run in batch]
