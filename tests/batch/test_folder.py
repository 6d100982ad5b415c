import datetime
import errno
import json
import shutil
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gputss
from gputss.batch import executor, lock

STORED = Path(__file__).parents[1] / "stored"
PATH = {"path": [("a", "b"), ("b", "c")]}
UNSORTED = [nx.Graph([("c", "b"), ("b", "a"), ("a", "d")], name="team")]
CONDITIONS = [
    gputss.Problem(UNSORTED[0], acceptance=0.9, noise=0.1, coverage=0.5),
    gputss.Problem(UNSORTED[0], max_rounds=1),
    gputss.Problem([("a", "b", 0.1), ("b", "c", 2)], weights=True, noise=0.5, budget=1),
]
VERSION_4 = {"graphs": CONDITIONS, "algorithms": {"greedy": "mdg", "auto": "auto"}, "iterations": 1, "without": "scout"}


@pytest.fixture
def solves(monkeypatch):
    calls, solve = [], executor.solve_problem
    monkeypatch.setattr(executor, "solve_problem", lambda *given, **named: calls.append(1) or solve(*given, **named))
    return calls


@pytest.mark.parametrize(
    ("folder", "call"),
    [
        ("version1", {"graphs": PATH, "algorithms": "mdg"}),
        ("version1-networkx", {"graphs": UNSORTED, "algorithms": ["mdg", "auto"], "iterations": 1}),
        ("version3", {"graphs": CONDITIONS, "algorithms": ["mdg", "auto"], "iterations": 1}),
        ("version4", VERSION_4),
        ("version2", {"graphs": UNSORTED, "algorithms": ["mdg", "auto"], "iterations": 1}),
    ],
)
def test_a_stored_folder_opens_and_resumes(tmp_path, solves, folder, call):
    out = shutil.copytree(STORED / folder, tmp_path / "out")
    before, stored = {path: path.read_bytes() for path in out.glob("runs/*")}, gputss.load_batch(out)
    assert len(stored) == len(before) and stored.failures[0].cause == "missing.txt: no such file"
    resumed = gputss.solve_batch(**call, out=out)
    assert [run.target_set for run in resumed] == [run.target_set for run in stored] and not solves
    assert {path: path.read_bytes() for path in out.glob("runs/*")} == before


def test_old_and_new_searches_and_thread_counts_share_no_mean(tmp_path):
    out = shutil.copytree(STORED / "version1-networkx", tmp_path / "out")
    gputss.solve_batch({"graph": UNSORTED[0]}, algorithms=["mdg", "auto"], runs=2, iterations=1, out=out)
    rows = gputss.load_batch(out).summary()
    assert rows["algorithm"].tolist() == ["mdg", "auto (gputss 0.1.0)", f"auto (gputss {gputss.__version__})"]
    assert set(rows["graph"]) == {"graph"} and rows["runs"].tolist() == [2, 1, 1]
    run = gputss.load_batch(out)[-1]
    mixed = gputss.Batch([run, gputss.Result.from_dict({**run.to_dict(), "threads": 8})])
    assert mixed.summary()["algorithm"].tolist() == ["auto (1 thread)", "auto (8 threads)"]


def test_resuming_does_not_depend_on_the_order_of_vertices(tmp_path, solves):
    edges = [("a", frozenset("xyz")), ("a", (1, "b")), ((1, "b"), 7), (7, "c")]
    for graph in (nx.Graph(edges), nx.Graph(edges[::-1])):
        assert all(gputss.solve_batch(graph, algorithms="mdg", out=tmp_path).verify(graph))
    assert len(solves) == 1


def test_labels_keep_their_types_on_resuming(tmp_path):
    graph = nx.empty_graph([datetime.date(2024, 1, 2), 1, "1", (datetime.date(2024, 1, 3), 2), b"x"])
    call = {"graphs": graph, "thresholds": "strict-majority", "algorithms": "mdg", "bound": np.True_, "out": tmp_path}
    assert gputss.solve_batch(**call)[0].target_set == gputss.solve_batch(**call)[0].target_set == list(graph)
    assert all(gputss.load_batch(tmp_path).verify(graph, "strict-majority"))


@pytest.mark.parametrize(
    "damage",
    [
        "{",
        "{}",
        "[]",
        "[" * 100_000,
        {"history": []},
        {"history": [["soon", 3]]},
        {"target_set": [0]},
        {"target_set": [{}, {}, {}]},
        {"seconds": None},
        {"settings": {"options": 3}},
    ],
    ids=lambda damage: str(damage)[:30],
)
def test_a_damaged_run_is_left_out_and_redone(tmp_path, caplog, damage):
    call = {"graphs": nx.karate_club_graph(), "algorithms": "mdg", "out": tmp_path}
    first = gputss.solve_batch(**call)
    (file,) = tmp_path.glob("runs/*.json")
    file.write_text(damage if isinstance(damage, str) else json.dumps({**json.loads(file.read_text()), **damage}))
    assert len(gputss.load_batch(tmp_path)) == 0 and "left out" in caplog.text
    assert gputss.solve_batch(**call)[0].target_set == gputss.load_batch(tmp_path)[0].target_set == first[0].target_set


def test_an_invalid_stored_set_is_redone_and_a_newer_format_is_left_alone(tmp_path):
    call = {"graphs": nx.karate_club_graph(), "algorithms": "mdg", "out": tmp_path}
    first = gputss.solve_batch(**call)
    (file,) = tmp_path.glob("runs/*.json")
    file.write_text(json.dumps({**json.loads(file.read_text()), "target_set": [11, 12, 14]}))
    assert gputss.solve_batch(**call)[0].target_set == first[0].target_set
    file.write_text(json.dumps({"format_version": 99}))
    with pytest.raises(gputss.InputError, match="needs a newer gputss"):
        gputss.solve_batch(**call)


@pytest.mark.quick
def test_rows_keep_their_order_as_a_folder_grows(tmp_path):
    graphs = {name: nx.path_graph(size) for name, size in (("z", 3), ("a", 4), ("m", 5))}
    for names, algorithms in (("za", ["tss"]), ("m", ["mdg"]), ("maz", ["mdg", "tss"])):
        gputss.solve_batch({name: graphs[name] for name in names}, algorithms=algorithms, out=tmp_path)
    assert [run.graph + run.algorithm for run in gputss.load_batch(tmp_path)] == [
        name + algorithm for name in "zam" for algorithm in ("tss", "mdg")
    ]


@pytest.fixture
def no_flock(monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr("fcntl.flock", unsupported)
    monkeypatch.setattr(lock, "RENEWAL_SECONDS", 0.01)


def test_without_flock_a_dead_hosts_lease_is_taken_over(tmp_path, no_flock, monkeypatch):
    monkeypatch.setattr(lock, "LEASE_SECONDS", 0.05)
    (tmp_path / ".lock").write_text("4711\nanother-node\n")
    (tmp_path / ".lease").write_text("left behind")
    assert len(gputss.solve_batch(PATH, algorithms="mdg", out=tmp_path)) == 1 and not (tmp_path / ".lease").exists()


@pytest.mark.quick
def test_without_flock_a_second_writer_waits(tmp_path, no_flock):
    second = threading.Thread(target=gputss.solve_batch, args=[PATH, "majority", "mdg"], kwargs={"out": tmp_path})
    with lock.locked(tmp_path):
        second.start()
        second.join(0.3)
        assert not list(tmp_path.glob("runs/*"))
    second.join()
    assert len(gputss.load_batch(tmp_path)) == 1
