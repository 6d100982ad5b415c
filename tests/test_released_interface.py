"""Today's interface against the records of each release. It may grow, and nothing may go or change."""

import json
import pickle
import shutil
from pathlib import Path

import interface
import pytest

import gputss

STORED = Path(__file__).parent / "stored"
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=sorted(STORED.glob("release-*")), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def then(release):
    return json.loads((release / "interface.json").read_text())


@pytest.fixture(scope="module")
def now():
    return interface.describe()


def test_no_name_has_gone(then, now):
    assert set(then["names"]) <= set(now["names"])


@pytest.mark.quick
def test_every_released_call_still_binds_the_same_way(then, now):
    for name, old in then["parameters"].items():
        new = now["parameters"][name]
        positional = [item for item in old if item["kind"] in POSITIONAL]
        assert new[: len(positional)] == positional, name
        assert all(item in new for item in old), name
        assert all(item["default"] or item["kind"].startswith("VAR") for item in new if item not in old), name


def test_errors_are_still_caught_by_the_same_classes(then, now):
    assert all(set(bases) <= set(now["error_bases"][name]) for name, bases in then["error_bases"].items())


@pytest.mark.quick
def test_no_field_or_column_has_gone_or_moved(then, now):
    for name, old in then["fields"].items():
        assert set(old) <= set(now["fields"][name]), name
    for table in ("to_frame", "summary", "available"):
        assert now["fields"][table][: len(then["fields"][table])] == then["fields"][table]


@pytest.mark.quick
def test_no_flag_has_gone_or_changed(then, now):
    for flag, old in then["flags"].items():
        new = now["flags"][flag]
        assert {**new, "choices": None} == {**old, "choices": None}, flag
        assert set(old["choices"]) <= set(new["choices"]) or not new["choices"], flag
    commands = {flag.split()[0] for flag in then["flags"]}
    added = {flag: new for flag, new in now["flags"].items() if flag not in then["flags"]}
    assert not [flag for flag, new in added.items() if new["required"] and flag.split()[0] in commands]


def test_exit_statuses_are_the_same(then, now):
    assert then["statuses"].items() <= now["statuses"].items()


@pytest.mark.quick
def test_pickled_objects_load_and_work(release):
    stored = pickle.loads((release / "objects.pickle").read_bytes())
    graph, result, batch = stored["graph"], stored["result"], stored["batch"]
    assert graph.labels == ["a", "b", "c", "d"] and gputss.solve(graph).size == 1
    assert result.target_set == ["b"] and gputss.Result.from_dict(result.to_dict()) == result
    assert result.summary().startswith("path: 1 seed activates all 4 vertices")
    assert batch.summary()["best"].tolist() == [1] and all(batch.verify(graph))
    assert isinstance(batch, gputss.Batch) and batch.failures[0].cause == "missing.txt: no such file"


@pytest.mark.parametrize("pickled", sorted(STORED.glob("release-*/problems.pickle")), ids=lambda path: path.parent.name)
def test_pickled_problems_load_and_their_stored_runs_resume(pickled, tmp_path):
    then, now = pickle.loads(pickled.read_bytes()), interface.problems()
    out = shutil.copytree(pickled.with_name("problems"), tmp_path / "out")
    stored = {run.graph: run for run in gputss.load_batch(out)}
    for name, problem in then.items():
        assert (problem.fingerprint, repr(problem)) == (now[name].fingerprint, repr(now[name]))
        assert gputss.solve(problem, algorithm="exact").rank == stored[name].rank
    resumed = gputss.solve_batch(then, algorithms="exact", out=out)
    assert [(run.seconds, run.target_set) for run in resumed] == [
        (run.seconds, run.target_set) for run in stored.values()
    ]


@pytest.mark.quick
@pytest.mark.parametrize("stored", sorted(STORED.glob("release-*/trials.json")), ids=lambda path: path.parent.name)
def test_a_seed_still_gives_the_same_trials(stored):
    pickled, stated = pickle.loads(stored.with_name("uncertain.pickle").read_bytes()), interface.uncertain_problems()
    for name, expected in json.loads(stored.read_text()).items():
        assert interface.trials(stated[name]) == interface.trials(pickled[name]) == expected, name
        assert stated[name].fingerprint == pickled[name].fingerprint, name
