"""Benchmarks reach into the package, so a change inside it can break them unseen."""

import gzip
import hashlib
import json
from dataclasses import fields, replace
from importlib import import_module

import networkx as nx
import pytest

import gputss
from benchmarks import instances, layouts, pages, runner, tables
from benchmarks.__main__ import main
from benchmarks.measures import constants
from benchmarks.suite import Suite, all_suites
from gputss.algorithms.search import removable
from gputss.algorithms.search.parameters import DEFAULT, Parameters

SUITES = all_suites()
ON_A_DEVICE = ("device-counts", "gpu")
EXAMPLE = instances.all_instances()["example"]


def check_tiny_run(name, folder):
    suite = SUITES[name]
    results = runner.run(suite, runner.Options(folder / "data", folder / "out", tiny=True))
    assert len(results["cases"]) == len(suite.cases) and set(suite.measurements) <= set().union(*results["cases"])
    assert all(any(map(str.isdigit, tables.markdown(suite, table, results))) for table in suite.tables)


@pytest.mark.thorough
@pytest.mark.parametrize("name", [name for name in SUITES if name not in ON_A_DEVICE])
def test_a_suite_runs(name, tmp_path):
    if name == "cascades":
        pytest.importorskip("cynetdiff")
    check_tiny_run(name, tmp_path)


@pytest.mark.hosted
def test_the_device_is_counted(host, tmp_path):
    check_tiny_run("device-counts", tmp_path)


def test_the_backends_are_compared(device, tmp_path):
    check_tiny_run("gpu", tmp_path)


def test_a_suite_resumes_and_its_table_has_its_figures(tmp_path, monkeypatch):
    cases = [{"instances": ["example"], "problems": [{}, {"budget": 5}], "algorithm": "mdg"}]
    columns = {"Problem": "problem | flags", "Found": "greedy.median"}
    suite, options = (
        Suite("some", "", cases, {"greedy": {}}, {"all": {"columns": columns}}),
        runner.Options(tmp_path, tmp_path),
    )
    results, problem = runner.run(suite, options), layouts.problem_of(EXAMPLE, None)
    size, reward = (gputss.solve(each, algorithm="mdg").value for each in (problem, problem.replace(budget=5)))
    assert tables.markdown(suite, "all", results).splitlines()[2:] == [f"|  | {size} |", f"| `budget=5` | {reward} |"]
    monkeypatch.delattr(gputss, "solve_batch")
    assert runner.run(suite, options) == results
    monkeypatch.setattr(runner, "machine", lambda: "another")
    with pytest.raises(gputss.InputError, match="another machine"):
        runner.run(suite, options)


@pytest.mark.parametrize("block", [{"instances": ["example"], "second": 3}, {"set": "papers"}])
def test_a_misspelt_suite_is_refused(block, tmp_path):
    with pytest.raises(gputss.InputError, match=r"'second'|'papers'"):
        runner.run(Suite("some", "", [block], {"auto": {}}, {}), runner.Options(tmp_path, tmp_path))


def test_a_table_without_its_end_does_not_swallow_the_page():
    with pytest.raises(gputss.InputError, match="lacks its"):
        pages.with_current_tables("<!-- benchmarks: machine -->\nProse\n<!-- benchmarks: machine -->\n<!-- end -->")


def test_the_manual_shows_the_kept_results_of_the_suites_as_declared():
    for page in pages.all_pages():
        text = page.read_text("utf-8")
        assert pages.with_current_tables(text) == text, "run python -m benchmarks --publish"
    kept = pages.kept()
    assert set(kept) == pages.suites_shown()
    for name, results in kept.items():
        for case, declared in zip(results["cases"], SUITES[name].declared_cases(), strict=True):
            assert (
                {"name": declared.instance.name, "problem": declared.problem} | declared.settings
            ).items() <= case.items()


def test_a_quoted_figure_says_where_it_is_from():
    for table in (table for suite in SUITES.values() for table in suite.tables.values()):
        assert "quoted" in table or tables.QUOTED not in "".join(table.get("columns", ()))


@pytest.mark.parametrize(
    ("layout", "content", "best"),
    [
        ("degree", "0 1\n1 2\n2 0\n", 2),
        ("degree-1", "0 1\n1 2\n2 0\n", 1),
        ("in-degree", "0 1\n1 0\n2 3\n3 2\n1 2\n", 2),
        ("domination:1", "0 1\n1 2\n2 3\n3 4\n", 2),
        ("costs", "0 1\n1 2\n5 7 4\n1 2 1\n", 7),
        ("coverage", "a 1 0\na 2 5\na 3 5\na 4 9\ni 1 2 5\ni 2 3 4\n", 2),
        (
            "budget",
            json.dumps({"name": "example", "budget": 2, "cost": [2, 3], "reward": [1, 5], "arcs": [[0, 1, 1]]}),
            6,
        ),
        ("villages", "village,hh_from,hh_to\n1,1,2\n2,1,2\n", 2),
    ],
)
def test_each_layout_gives_its_problem(layout, content, best, write):
    problem = layouts.problem_of(EXAMPLE._replace(layout=layout), write(gzip.compress(content.encode()), "g.txt.gz"))
    assert gputss.solve(problem, algorithm="exact").value == best


def test_a_file_is_fetched_and_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(import_module("gputss.datasets.download"), "download", lambda url, path: path.write_text(url))
    listed = EXAMPLE._replace(file="a/g.txt.gz", url="0 1", sha256=hashlib.sha256(b"0 1").hexdigest())
    for wrong, cause in (("", "cannot be downloaded"), ("0 2", "not the listed copy")):
        with pytest.raises(gputss.InputError, match=cause):
            instances.file_of(listed._replace(url=wrong), tmp_path)
    assert gzip.decompress(instances.file_of(listed, tmp_path).read_bytes()) == b"0 1"
    with pytest.raises(gputss.InputError, match="not the listed copy"):
        instances.file_of(listed._replace(sha256="other"), tmp_path)


@pytest.mark.parametrize("words", [["size"], ["sizes", "--tiny", "--publish"], ["sizes", "--only", "Atlantis"]])
def test_a_bad_command_is_refused(words):
    assert main(words) == 2


def test_every_move_is_taken_out_somewhere():
    assert {"descend", *(case["without"][0] for case in SUITES["moves"].cases)} == set(removable())


@pytest.mark.thorough
def test_every_parameter_is_varied_and_reaches_the_search():
    groups = {group for case in SUITES["constants"].cases for group in case["groups"]}
    assert {"without", *groups} == {item.name for item in fields(Parameters)}
    assert constants.all_variations(0.5)["sweep.swaps.tries"].sweep.swaps.tries == DEFAULT.sweep.swaps.tries // 2
    problem, idle = (
        gputss.Problem(nx.powerlaw_cluster_graph(300, 6, 0.5, 1)),
        replace(DEFAULT, without=frozenset(removable())),
    )
    assert constants.cost(problem, DEFAULT, 0, 1e8) < constants.cost(problem, idle, 0, 1e8)
