"""A new goal, move or algorithm is one file, and its line in a table. Here a copy of the package gets one of each."""

import json
import shutil
from pathlib import Path

import pytest

import gputss

GOAL = """
from .goal import Goal

class Reach(Goal):
    keyword, help, feature = "reach", "the fewest seeds for this much reward", "a reach"

    @classmethod
    def stated(cls, asked, costs, rewards):
        return cls(asked, need=rewards.at_least(asked))
"""
MOVE = """
from .move import Move

class Waving(Move):
    def __call__(self, solution):
        print("waved")
        self.spent = True
        yield solution
"""
ALGORITHM = """
from dataclasses import dataclass
from .options import option

@dataclass
class Options:
    skipped: int = option(0, "vertices to leave for last")

def find(run, options):
    return run.problem.complete(run.problem.by_priority[options.skipped :])
"""
ADDED = [
    ("goals", "reach", GOAL, 'GOALS["reach"] = reach.Reach'),
    ("algorithms/search/moves", "waving", MOVE, 'MOVES["wave"] = waving.Waving'),
    ("algorithms", "skip", ALGORITHM, 'ALGORITHMS["skip"] = Algorithm(skip.find, skip.Options, refuses=frozenset())'),
]
SCRIPT = """
from gputss.cli import main
for line in [
    "solve example --reach 300 --iterations 3 --json",
    "solve example --reach 300 --max-rounds 3 --iterations 3 --json",
    "solve example --reach 300 --noise 0.1 --iterations 3 --json",
    "solve example -a skip --skipped 5 --reach 300 --json",
    "solve example --iterations 30 --without scout,anneal,descend",
    "batch example --reach 100,300 -a skip -a mdg --out {out}",
    "report {out} --format csv",
]:
    assert main(line.split()) == 0, line
"""


@pytest.mark.thorough
def test_one_file_and_one_line_reach_every_command(tmp_path, python):
    package = Path(gputss.__file__).parent
    copy = shutil.copytree(package, tmp_path / "gputss", ignore=shutil.ignore_patterns("__pycache__"))
    for folder, name, text, line in ADDED:
        (copy / folder / f"{name}.py").write_text(text)
        with (copy / folder / "__init__.py").open("a") as table:
            table.write(f"from . import {name}; {line}\n")
    outcome = python("-P", "-c", SCRIPT.format(out=tmp_path / "out"), PYTHONPATH=str(tmp_path))
    assert outcome.status == 0, outcome.err
    results = [json.loads(line) for line in outcome.out.splitlines() if line.startswith("{")]
    assert len(results) == 4 and all(result["reward"] >= 300 and "reach=300" in result["variant"] for result in results)
    assert results[3]["settings"]["options"] == {"skipped": 5} and "waved" in outcome.out
    assert outcome.out.splitlines()[-5].endswith(",reach")
