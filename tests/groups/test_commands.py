import json

import openpyxl
import pandas as pd
import pytest

import gputss

pytestmark = pytest.mark.usefixtures("files")
BY = ["ties.csv", "--by", "village", "--vertices", "people.csv:id", "-t", "normal:2,0.5", "--max-rounds", 3]
PARTS = {"by": "village", "vertices": "people.csv:id", "thresholds": "normal:2,0.5", "max_rounds": 3}


def test_the_field_table_has_each_seed_of_each_alternative_and_reads_back(cli):
    assert cli("solve", *BY, "--budget", 2, "--alternatives", 3, "-o", "field.csv").status == 0
    field = pd.read_csv("field.csv")
    assert list(field)[:3] == ["village", "rank", "vertex"]
    assert field.groupby(["village", "rank"]).size().to_dict() == {(v, r): 2 for v in "abc" for r in (1, 2, 3)}
    assert "field.csv:rank=1" in cli("simulate", *BY, "field.csv").err
    assert cli("simulate", *BY, "field.csv:rank=2", "--trials", 20_000, "-o", "again.csv").status == 0
    reported = field[field["rank"] == 2].groupby("village").reward.first()
    assert list(pd.read_csv("again.csv").reward) == pytest.approx(list(reported), rel=0.02)


def test_a_workbook_carries_columns_and_text_stays_text(cli):
    assert cli("solve", *BY, "--budget", 1, "-a", "degree", "--carry", "note", "-o", "field.xlsx").status == 0
    header, *rows = openpyxl.load_workbook("field.xlsx").active.rows
    assert header[-1].value == "note" and len(rows) == 3
    assert all((row[-1].value, row[-1].data_type) == (f"=0{row[2].value}", "s") for row in rows)


def test_a_pooled_set_reads_back(cli):
    pooled = [*BY, "--pooled", "--budget", 4]
    found = json.loads(cli("solve", *pooled, "-a", "degree", "--json", "-o", "pooled.csv").out)
    assert json.loads(cli("verify", *pooled, "pooled.csv", "--json").out)["target_set"] == found["target_set"]
    assert cli("solve", *pooled, "-a", "degree").out.splitlines()[1].split() == ["village", "seeds"]


def test_info_and_verify_go_group_by_group(cli, villages):
    facts = json.loads(cli("info", *BY, "--json").out)["groups"]
    assert {name: own["edges"] for name, own in facts.items()} == {name: g.size() for name, g in villages.items()}
    status, out, _ = cli("verify", "ties.csv", "--by", "village", "people.csv:leader", "--json")
    sets = {name: sorted(own["target_set"]) for name, own in json.loads(out).items()}
    assert status == 1 and sets == {"a": [3, 11], "b": [3, 15], "c": [3, 19]}


def test_a_batch_ends_in_a_comparison_across_groups(cli, tmp_path):
    status, out, _ = cli("batch", *BY, "--budget", 2, "-a", "random", "-a", "degree", "--figure", "all.svg")
    problems = gputss.split("ties.csv", **PARTS, budget=2).values()
    shares = [result.reward / result.vertices for result in gputss.solve_batch(problems, algorithms="degree")]
    best, other = (line.split() for line in out.splitlines()[1:3])
    assert status == 0 and (best[0], other[0]) == ("degree", "random")
    assert float(best[1].rstrip("%")) == pytest.approx(100 * sum(shares) / 3, abs=0.5)
    assert "<svg" in (tmp_path / "all.svg").read_text()


def test_a_group_that_fails_is_named_and_the_others_are_written(cli, write):
    write("def picky(search):\n    assert search.size != 20\n    return search.decode(search.degree)\n", "picky.py")
    status, _, err = cli("solve", "ties.csv", "--by", "village", "-a", "picky.py:picky", "-o", "field.csv")
    assert status == 1 and "village b has no set" in err and set(pd.read_csv("field.csv").village) == {"a", "c"}


def test_the_warning_about_pooled_rows_points_to_the_flag(cli):
    assert "--by" in cli("info", "ties.csv").err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ties.csv", "--pooled"], "--pooled needs --by"),
        ([*BY, "--budget", 2, "-o", "sets.txt"], "need a table"),
        ([*BY, "--budget", 2, "--carry", "age", "-o", "sets.csv"], "age"),
        (["example", "-a", "mdg", "--alternatives", 2], "auto and exact do"),
    ],
)
def test_what_cannot_be_done_is_refused(cli, words, cause):
    status, _, err = cli("solve", *words)
    assert status == 2 and cause in err


def test_the_set_is_safe_before_a_page_is_drawn(cli, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("gputss.report.cascades.draw", interrupt)
    status, out, _ = cli("solve", "example", "-a", "mdg", "-o", "page.html")
    seeds = gputss.read_seeds("page.seeds.json", gputss.read_graph("example"))
    assert status == 130 and gputss.verify("example", seeds) and out.splitlines()[1:] == list(map(str, seeds))
