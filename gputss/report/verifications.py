"""A verification as JSON or as a table of every vertex."""

import json
import os
from typing import Any

from ..output.atomic import write_atomically
from ..output.result_files import Rounds, kind_of, label_text, round_fields, write_table
from ..problem import Problem
from ..result import FORMAT_VERSION, plain_label
from ..spread import Verification
from .cascades import as_html

LONGEST_CELL = 30_000
"""A spreadsheet holds little more. JSON has all of a hub's activators."""


def all_rounds(outcome: Verification) -> Rounds:
    return {**outcome.activation_round, **dict.fromkeys(outcome.inactive)}


def as_json(outcome: Verification) -> str:
    names = "valid", "faults", "activated", "vertices", "rounds", "cost", "reward", "interval", "trials"
    record = {
        "format_version": FORMAT_VERSION,
        **{name: getattr(outcome, name) for name in names},
        "target_set": [plain_label(label) for label, at in outcome.activation_round.items() if at == 0],
        **round_fields(all_rounds(outcome)),
        "activated_by": [
            [plain_label(label), [plain_label(other) for other in others]]
            for label, others in outcome.activated_by.items()
        ],
    }
    return json.dumps(record) + "\n"


def _activators(outcome: Verification, label: Any) -> str:
    text = "; ".join(" ".join(label_text(other).split()) for other in outcome.activated_by.get(label, ()))
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL].rpartition(";")[0] + "; ..."


def write_verification(problem: Problem, outcome: Verification, path: str | os.PathLike[str]) -> None:
    if kind_of(path) == "html":
        write_atomically(path, as_html(problem, outcome))
    elif kind_of(path) == "json":
        write_atomically(path, as_json(outcome))
    else:
        rows = [(label, at, _activators(outcome, label)) for label, at in all_rounds(outcome).items()]
        write_table(path, ["vertex", "round", "activated_by"], rows)
