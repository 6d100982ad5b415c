import csv
import json
import os
import signal
import time

import pytest

import gputss
from gputss.backends.cuda import availability
from gputss.cli import _parser

AWKWARD = [
    "=1+1",
    "'quoted",
    "-5",
    "#tag",
    " padded ",
    "a,b",
    'say "hi"',
    "two\nlines",
    "vertex",
    "[1]",
    "007",
    "Zoë",
    "a\tb",
]


@pytest.mark.quick
def test_solve_prints_one_json_object(cli):
    status, out, _ = cli("solve", "example", "--algorithm", "fastbrkga+rev", "--iterations", 2, "--seed", 3, "--json")
    record = json.loads(out)
    assert status == 0 and record["size"] == len(record["target_set"])
    assert {"vertices", "edges", "evaluations", "seconds"} <= record.keys()
    facts = {
        "algorithm": "fastbrkga+rev",
        "backend": "cpu",
        "seed": 3,
        "iterations": 2,
        "stopped_by": "iterations",
        "format_version": 4,
    }
    assert facts.items() <= record.items()
    assert gputss.Result.from_dict(record).to_dict()["target_set"] == record["target_set"]


@pytest.mark.parametrize("name", ["set.txt", "set.csv", "set.json"])
@pytest.mark.parametrize("extra", [[], ["--rounds"]])
def test_verify_reads_what_solve_writes(cli, graph_file, tmp_path, name, extra):
    graph, output = graph_file(), tmp_path / name
    assert cli("solve", graph, "-a", "mdg+rev", "--output", output, *extra).status == 0
    assert gputss.read_seeds(output, gputss.read_graph(graph)) == gputss.solve(graph, algorithm="mdg+rev").target_set
    assert cli("verify", graph, output).status == 0
    status, out, _ = cli("verify", graph, output, "--threshold", "fraction:1")
    assert status == 1 and "stay inactive" in out
    assert cli("solve", graph, "--initial", output, "--iterations", 0).status == 0


@pytest.mark.parametrize("name", ["set.txt", "set.csv", "set.json"])
@pytest.mark.parametrize("with_rounds", [False, True])
def test_awkward_labels_survive_every_output(tmp_path, name, with_rounds):
    for labels in [AWKWARD, [(0, 1), (2, "x")], [-3, 4], *([label] for label in AWKWARD)]:
        graph = gputss.as_graph([(label, label) for label in labels])
        result = gputss.solve(graph, "strict-majority", "mdg")
        rounds = gputss.verify(graph, result.target_set).activation_round if with_rounds else None
        gputss.write_result(result, tmp_path / name, rounds)
        assert sorted(gputss.read_seeds(tmp_path / name, graph)) == sorted(labels)


def test_a_formula_stays_text_in_csv(tmp_path):
    gputss.write_result(gputss.solve([("=cmd()", "@x")], {"=cmd()": 2, "@x": 2}), tmp_path / "set.csv")
    with open(tmp_path / "set.csv") as file:
        assert list(csv.reader(file)) == [["vertex"], ["'=cmd()"], ["'@x"]]


def test_a_failed_write_keeps_the_old_file_and_prints_the_result(cli, write, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    output = write("old", "set.txt")
    monkeypatch.setattr("os.fsync", full)
    status, out, err = cli("solve", "example", "-a", "mdg", "-o", output)
    assert status == 2 and "No space left" in err and json.loads(out)["size"] > 0
    assert output.read_text() == "old" and list(output.parent.iterdir()) == [output]


def test_info_reads_standard_input(python):
    outcome = python("-m", "gputss", "info", "-", "--json", stdin="a b\nb a\nc c\n")
    assert {"vertices": 3, "edges": 1, "isolated": 1, "dropped_loops": 1}.items() <= json.loads(outcome.out).items()
    assert "gputss: <stdin>: dropped 1 self-loop" in outcome.err


@pytest.mark.quick
def test_bound(cli, write):
    assert json.loads(cli("bound", write("1 2\n2 3\n3 1\n"), "-t", "constant:2", "--json").out)["lower_bound"] == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "required: COMMAND"),
        (["solve", "missing.txt"], "missing.txt: no such file"),
        (["solve", "."], "Is a directory"),
        (["solve", "example", "--algorithm", "magic"], "unknown algorithm"),
        (["solve", "example", "--time-limit", "soon"], "--time-limit"),
        (["solve", "example", "--threads", "0"], "threads must"),
        (["solve", "missing.txt", "--threshold", "fraction:2"], "from 0 to 1"),
        (["solve", "example", "--output", "nowhere/set.txt"], "no folder nowhere"),
        (["solve", "snap:nothing"], "unknown data set"),
        (["verify", "example", "missing.txt"], "no such file"),
        (["batch", "example", "--runs", "0"], "runs must"),
        (["report", "nowhere"], "not a batch folder"),
        (["export", "nowhere"], "not a batch folder"),
        (["report", "nowhere", "-o", "report.doc"], "cannot write a report as .doc"),
        (["solve", "example", "-a", "fastbrka+rev"], "did you mean 'fastbrkga+rev'?"),
        (["solve", "example", "--timelimit", "2"], "did you mean '--time-limit'?"),
        (["solve", "example", "-t", "majorty"], "did you mean 'majority'?"),
        (["slove", "example"], "did you mean 'solve'?"),
    ],
)
def test_bad_input_exits_2_with_one_line(cli, arguments, cause):
    status, out, err = cli(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_an_unknown_seed_is_named_with_its_line(cli, write):
    assert "line 2: example has no vertex labelled 'x'" in cli("verify", "example", write("1\nx\n")).err


def test_without_cuda_the_error_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr(availability, "cuda_installed", lambda: False)
    status, _, err = cli("solve", "example", "--backend", "cuda")
    assert status == 2 and err.count("\n") == 1 and "[cuda12] or [cuda13]" in err
    status, out, _ = cli("doctor")
    assert status == 0 and "cores" in out and "[cuda12]" in out


WAITS_TO_BE_SHOWN = """
import sys

def find(search):
    search.offer(range(search.size))
    while "best " not in sys.stderr.getvalue() and search.keep_going():
        pass
"""


def test_a_terminal_shows_the_best_size_so_far(cli, write, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    algorithm = f"{write(WAITS_TO_BE_SHOWN, 'waits.py')}:find"
    assert "best 499" in cli("solve", "example", "-a", algorithm, "--time-limit", 600).err


def test_an_interrupted_bound_prints_what_it_has_and_exits_130(cli, monkeypatch):
    def interrupted(run, seconds):
        os.kill(os.getpid(), signal.SIGINT)
        while not run.halted:
            time.sleep(0.01)

    monkeypatch.setattr("gputss.bounds.tighten", interrupted)
    status, out, _ = cli("bound", "example")
    assert status == 130 and "at least 0 seeds" in out


def test_every_command_gives_an_example_that_it_takes():
    commands = _parser()._subparsers._group_actions[0].choices
    for name, command in commands.items():
        examples = command.description.partition("example:\n")[2].splitlines()
        assert examples and all(_parser().parse_args(line.split()[1:]) and line.split()[1] == name for line in examples)
    assert "--budget" not in commands["bound"].format_help()


def test_no_command_overwrites_a_file_that_it_reads(cli, write, tmp_path):
    graph, seeds, people = (
        write("a,b\nb,c\n", "g.csv"),
        write("a\n", "s.csv"),
        write("id,pay\na,1\nb,2\nc,1\n", "p.csv"),
    )
    (link := tmp_path / "link.csv").symlink_to(seeds)
    cli("solve", graph, "--iterations", 0, "-o", beside := tmp_path / "page.seeds.json")
    cli("batch", graph, "--iterations", 0, "--out", tmp_path / "runs")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for command in (
        ["simulate", graph, seeds, "-o", seeds],
        ["verify", graph, seeds, "-o", link],
        ["solve", graph, "-o", graph],
        ["solve", graph, "--initial", beside, "-o", tmp_path / "page.html"],
        ["solve", graph, "--initial", seeds, "-o", seeds],
        ["solve", graph, "--costs", f"{people}:pay", "-o", people],
        ["report", tmp_path / "runs", "--format", "csv", "-o", next(tmp_path.glob("runs/runs/*.json"))],
    ):
        outcome = cli(*command)
        assert outcome.status == 2 and "which this command reads" in outcome.err, command
    assert before == {path: path.read_bytes() for path in before}
