import csv
import io
import re
from base64 import b64decode

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import clustered

import gputss
from gputss.batch.statistics import p_value
from gputss.report import RENDERERS

pytestmark = pytest.mark.quick

NAME = "=$a_1 & <script>%\x1b"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("batch")
    graphs = {NAME: clustered(200, 800), "karate": nx.karate_club_graph(), "lost": "missing.txt"}
    gputss.solve_batch(graphs, algorithms=["auto", "brkga"], seeds=range(5), iterations=3, out=out)
    return out


def test_the_summary_has_the_right_statistics(folder):
    batch = gputss.load_batch(folder)
    ours, theirs = ([result.size for result in batch[first : first + 5]] for first in (0, 5))
    leader, rival, karate, tied = batch.summary().to_dict("records")
    assert (rival["runs"], rival["best"], rival["mean"]) == (5, min(theirs), np.mean(theirs))
    assert rival["std"] == np.std(theirs, ddof=1) and rival["p_value"] == p_value(theirs, ours)
    assert rival["time_to_best"] == np.mean([result.history[-1][0] for result in batch[5:10]])
    assert np.isnan(leader["p_value"]) and tied["p_value"] == 1
    assert (leader["record"], karate["record"]) == (None, 3)


def test_bounds_appear_and_records_only_at_majority():
    summary = gputss.solve_batch(nx.karate_club_graph(), "constant:2", "mdg", bound=True).summary()
    row = summary.to_dict("records")[0]
    assert row["record"] is None and row["lower_bound"] == 2 and row["optimal"] == (row["best"] == 2)


def test_names_stay_text_in_every_format(cli, folder):
    text, table, latex, page = (
        cli("report", folder, "--format", kind).out for kind in ("text", "csv", "latex", "html")
    )
    assert "\x1b" not in text and "=$a_1 & <script>%" in text
    assert next(csv.DictReader(io.StringIO(table)))["graph"] == "'" + NAME
    assert r"=\$a\_1 \& \textless{}script\textgreater{}\%" in latex
    assert "<script" not in page and "&lt;script&gt;" in page


def test_the_page_is_self_contained_and_lists_failures(cli, folder, tmp_path):
    assert "missing.txt: no such file" in cli("report", folder, "-o", tmp_path / "report.html").err
    page = (tmp_path / "report.html").read_text()
    assert re.findall(r'(?:src|href)="([^,"]*)', page) == ["data:image/svg+xml;base64"] * 3
    assert page.count("missing.txt: no such file") == 1


def test_an_empty_batch_reports_that(cli, tmp_path):
    gputss.solve_batch([], out=tmp_path)
    assert cli("report", tmp_path).out == "no finished runs\n"
    assert {cli("report", tmp_path, "--format", kind).status for kind in ("csv", "latex", "html")} == {0}


def test_small_samples_with_ties_get_an_exact_p():
    assert p_value([5, 5, 5], [6, 6, 6]) == p_value([1, 2, 3], [4, 5, 6]) == pytest.approx(2 / 20)
    assert p_value([5, 5, 6], [6, 7, 7]) == pytest.approx(4 / 20)


def test_a_one_pass_run_gets_no_convergence_plot_and_is_marked_if_cut_off(cli, tmp_path):
    gputss.solve_batch(clustered(20_000, 80_000), algorithms="mdg+rev", time_limit=1e-6, out=tmp_path)
    assert "cut off" in cli("report", tmp_path).out and gputss.load_batch(tmp_path).summary()["cut_off"].tolist() == [1]
    (image,) = re.findall(r'base64,([^"]*)', cli("report", tmp_path, "--format", "html").out)
    assert b"Activation" in b64decode(image) and b"Convergence" not in b64decode(image)


def test_failures_can_be_cleared(cli, tmp_path):
    gputss.solve_batch("missing.txt", runs=3, out=tmp_path)
    assert "missing.txt, 3 runs" in cli("report", tmp_path).err
    assert "missing.txt" not in cli("report", tmp_path, "--clear-failures").err


def test_a_graph_of_the_paper_shows_the_published_means_at_majority_only():
    karate = nx.karate_club_graph()
    batch = gputss.solve_batch(karate, ["majority", "constant:2"], ["mmas-learn", "tss"], iterations=1)
    assert batch.summary()["published_mean"].fillna(0).tolist() == [3, 0, 0, 0]
    assert all("published mean" in RENDERERS[kind](batch) for kind in ("text", "html"))
    assert "published" not in RENDERERS["text"](gputss.solve_batch("example", algorithms="mdg"))


def test_a_sweep_says_once_what_its_rows_share_and_gives_what_varies_a_column():
    problem = gputss.Problem("example", costs="degree")
    goals = [{"budget": 10}, {"budget": 2_000}, {"coverage": 0.5}]
    batch = gputss.solve_batch([problem.replace(**goal) for goal in goals], algorithms="mdg", runs=2)
    header, *rows, caption = RENDERERS["text"](batch).splitlines()
    assert header.split()[:8] == ["coverage", "budget", "algorithm", "runs", "seeds", "cost", "reward", "rounds"]
    assert "mean cost  mean reward" in header and rows[1].split()[0] == "2,000"
    assert caption == "graph: example; thresholds: majority; costs: degree"
    for frame in (batch.summary(), batch.to_frame()[::2]):
        assert frame["budget"].tolist()[:2] == [10, 2_000] and frame["coverage"].tolist()[2] == 0.5


@pytest.mark.thorough
def test_small_means_keep_their_digits_and_every_problem_its_own_name():
    problems = [gputss.Problem([(0, 1)], costs=[0.0065, 1 + extra]) for extra in range(300)]
    batch = gputss.solve_batch(problems, algorithms="mdg", runs=2)
    assert batch.summary()["graph"].nunique() == 300
    assert RENDERERS["text"](batch).splitlines()[1].count("0.0065") == 2


def test_an_export_holds_what_its_index_lists_and_deletes_only_its_own(cli, write, tmp_path):
    graph, out = write("a b\nc d\n"), tmp_path / "out"
    sets = out / "export" / "sets"
    for costs in ("a 1\nb 9\nc 9\nd 9\n", "a 9\nb 9\nc 1\nd 9\n"):
        assert cli("batch", graph, "--costs", write(costs, "costs.txt"), "--budget", 1, "--out", out).status == 0
        assert cli("export", out, "--format", "text" if sets.exists() else "csv").status == 0
        (sets / "notes.txt").write_text("mine")
    index = pd.read_csv(out / "export" / "best.csv").sort_values("current")
    assert {path.name for path in sets.iterdir()} == {"notes.txt", *(name[5:] for name in index["file"])}
    old, new = ((out / "export" / name) for name in index["file"])
    assert (old.read_text(), new.read_text(), index["current"].tolist()) == ("a\n", "c\n", [False, True])
    assert "superseded" in old.name and "current" in cli("report", out).out
    new.write_text("edited")
    assert cli("export", out, "--format", "text").status == 0 and new.read_text() == "edited"
    write("mine", "best.csv")
    assert "not written by an export" in cli("export", out, "-o", tmp_path).err
