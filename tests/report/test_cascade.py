"""Who activated whom: in Python, in tables, and on a page that a real browser plays."""

import csv
import json
import os
import re
import shutil

import networkx as nx
import openpyxl
import pytest
from cases import clustered
from hypothesis import given
from hypothesis import strategies as st

import gputss
from gputss.report import drawing

HOSTILE = "</script><img src=x onerror=alert(1)>"
EDGES = [("a", HOSTILE), (HOSTILE, "=c"), ("=c", "d"), ("x", "y")]


@given(st.integers(0, 10_000), st.booleans(), st.sampled_from([None, 1, 3]))
def test_activators_are_the_in_neighbours_that_came_earlier(seed, directed, max_rounds):
    graph = nx.gnm_random_graph(12, 20, seed, directed)
    outcome = gputss.verify(gputss.Problem(graph, directed=directed, max_rounds=max_rounds), range(seed % 5))
    rounds, sources = outcome.activation_round, graph.pred if directed else graph.adj
    assert outcome.activated_by == {
        vertex: sorted(other for other in sources[vertex] if rounds.get(other, at) < at)
        for vertex, at in rounds.items()
        if at
    }


@pytest.fixture
def files(write):
    return write("".join(f"{tail}\t{head}\n" for tail, head in EDGES)), write("a\n", "seeds.txt")


def test_verify_tells_of_every_vertex_even_if_the_set_fails(cli, files, tmp_path):
    outcome = cli("verify", *files, "--json", "--output", tmp_path / "rounds.csv")
    record = json.loads(outcome.out)
    assert (outcome.status, record["valid"], record["inactive"]) == (1, False, ["x", "y"])
    assert dict(record["activated_by"]) == {HOSTILE: ["a"], "=c": [HOSTILE], "d": ["=c"]}
    rows = {row[0]: row[1:] for row in csv.reader((tmp_path / "rounds.csv").read_text().splitlines())}
    assert (rows["a"], rows["d"], rows["x"]) == (["0", ""], ["3", "'=c"], ["", ""])


@pytest.mark.parametrize("suffix", ["csv", "txt", "json", "xlsx"])
def test_tables_of_rounds_give_their_seeds_back(cli, files, tmp_path, suffix):
    graph, path = gputss.read_graph(files[0]), tmp_path / f"rounds.{suffix}"
    cli("verify", *files, "-o", path)
    assert gputss.read_seeds(path, graph) == ["a"]
    solved = cli("solve", files[0], "-a", "mdg", "--budget", 1, "--rounds", "--json", "-o", path)
    assert gputss.read_seeds(path, graph) == json.loads(solved.out)["target_set"]
    assert len(json.loads(solved.out)["inactive"]) == 2


@pytest.mark.quick
def test_a_workbook_keeps_labels_as_they_are(tmp_path):
    labels = ["=1+1", 10**17 + 1, 7]
    graph = gputss.as_graph([], vertices=labels)
    result = gputss.solve(graph, "strict-majority", "mdg")
    gputss.write_result(result, tmp_path / "seeds.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "seeds.xlsx").active["A"]
    assert [cell.data_type for cell in cells] == ["s", "s", "s", "n"]
    assert gputss.read_seeds(tmp_path / "seeds.xlsx", graph) == labels
    with pytest.raises(gputss.InputError, match="in that format"):
        gputss.write_result(result, tmp_path / "seeds.xls")


def data_of(path):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', path.read_text())[1])


def test_solve_writes_a_page_that_needs_nothing_else_and_prints_its_set(cli, files, tmp_path):
    outcome = cli("solve", files[0], "-a", "mdg", "-o", page := tmp_path / "cascade.html")
    seeds = [dot["label"] for dot in data_of(page)["dots"] if dot["round"] == 0]
    assert outcome.out.splitlines()[-2:] == seeds
    assert not re.search(r"https?:|<img", page.read_text())


@pytest.fixture
def few_vertices(monkeypatch):
    for module in ("drawing", "cascades"):
        monkeypatch.setattr(f"gputss.report.{module}.MOST_VERTICES", 100)
    monkeypatch.setattr(drawing, "MOST_COMMUNITIES", 4)


@pytest.mark.quick
def test_a_graph_too_large_to_cluster_is_cut_into_equal_parts(few_vertices, monkeypatch):
    monkeypatch.setattr(drawing, "MOST_CLUSTERED", 10)
    monkeypatch.setattr(drawing, "MOST_COMMUNITIES", 4)
    found = drawing.draw(gputss.as_graph(nx.ring_of_cliques(20, 10)))
    assert [list(found[0]).count(dot) for dot in range(4)] == [50] * 4


def test_communities_stand_for_a_large_graph(tmp_path, few_vertices):
    graph = clustered(300, 900)
    gputss.write_cascade(graph, seeds := graph.labels[:40], tmp_path / "page.html")
    data, outcome = data_of(tmp_path / "page.html"), gputss.verify(graph, seeds)
    assert len(data["dots"]) == 5 and sum(dot["size"] for dot in data["dots"]) == graph.num_vertices
    assert sum(dot["active"][-1] for dot in data["dots"] if dot["active"]) == data["curve"][-1] == outcome.activated


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not os.environ.get("GPUTSS_REQUIRE_BROWSER"):
        pytest.importorskip("playwright")
        if program is None:
            pytest.skip("needs Chromium or Chrome")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.message))

    def open_page(graph, seeds):
        gputss.write_cascade(graph, seeds, tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    page.close()
    assert not faults


def test_the_page_plays_and_answers_the_pointer(show):
    page = show(gputss.as_graph(EDGES, name=HOSTILE), ["a"])

    def counts():
        return [page.locator(f"#dots .{state}").count() for state in ("seed", "new", "active", "inactive")]

    assert counts() == [1, 0, 0, 5]
    page.locator("#round").fill("2")
    assert counts() == [1, 1, 1, 3] and page.inner_text("#status") == "Round 2 of 3: 3 of 6 active"
    page.hover("#dots .new")
    assert page.inner_text("#tip") == f"=c\nthreshold 1\nactivated in round 2 by {HOSTILE}"
    assert page.locator("img").count() == 0
    page.click("#play")
    page.get_by_text("Round 3 of 3").wait_for()
    assert counts() == [1, 1, 2, 2] and page.inner_text("#play") == "Play"


def test_communities_darken_as_they_activate(show, few_vertices):
    graph = clustered(300, 900)
    page = show(graph, gputss.solve(graph, algorithm="mdg").target_set)

    def shades():
        return set(page.locator("#dots .inactive").evaluate_all("shapes => shapes.map(shape => shape.style.fill)"))

    assert len(shades()) > 1
    page.locator("#round").press("End")
    assert shades() == {"rgb(0, 114, 178)"}
