"""A record of the public interface. `python interface.py FOLDER` stores that of the installed release."""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import logging
import pickle
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import gputss
from gputss import cli

EDGES = [("a", "b"), ("b", "c"), ("c", "d")]
WEIGHTED_EDGES = [("a", "b", 1), ("b", "c", 0.3), ("c", "d", 2)]
COMMAND_LINES = [
    "solve example -a mdg",
    "solve missing.txt",
    "solve example --no-such-flag",
    "verify path.txt good.txt",
    "verify path.txt none.txt",
    "verify path.txt missing.txt",
    "batch path.txt -a mdg --out runs",
    "batch missing.txt",
    "report runs",
    "report missing",
    "info path.txt",
    "bound path.txt",
    "datasets",
]
JSON_COMMAND_LINES = ["solve path.txt --json --rounds", "info path.txt --json", "bound path.txt --json"]


def parameters(function):
    return [
        {
            "name": item.name,
            "kind": item.kind.name,
            "default": None
            if item.default is item.empty
            else repr(item.default).replace(gputss.__version__, "VERSION"),
        }
        for item in inspect.signature(function).parameters.values()
    ]


def public_objects():
    """Functions, classes and their members, by dotted name."""
    found = {name: getattr(gputss, name) for name in gputss.__all__}
    found |= {f"datasets.{name}": getattr(gputss.datasets, name) for name in gputss.datasets.__all__}
    for name, kind in list(found.items()):
        if inspect.isclass(kind) and not issubclass(kind, Exception):
            fields = [item.name for item in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
            members = [member for member in (*dir(kind), *fields) if not member.startswith("_")]
            found |= {f"{name}.{member}": getattr(kind, member, None) for member in members}
    return found


def commands():
    (subparsers,) = (action for action in cli._parser()._actions if isinstance(action, argparse._SubParsersAction))
    return subparsers.choices


def run(line):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        return cli.main(line.split()), out.getvalue()


def command_line_behaviour():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in {"path.txt": "1 2\n2 3\n", "good.txt": "2\n", "none.txt": ""}.items():
            Path(name).write_text(text)
        statuses = {line: run(line)[0] for line in COMMAND_LINES}
        with patch("gputss.cli.options.graph_from", side_effect=KeyboardInterrupt):
            statuses["Ctrl-C"] = run("info path.txt")[0]
        return statuses, {line: list(json.loads(run(line)[1])) for line in JSON_COMMAND_LINES}


def describe():
    objects, batch = public_objects(), gputss.solve_batch([EDGES], algorithms="mdg")
    errors = {name: kind for name, kind in objects.items() if inspect.isclass(kind) and issubclass(kind, Exception)}
    statuses, keys = command_line_behaviour()
    return {
        "names": sorted(objects),
        "parameters": {
            name: parameters(item) for name, item in objects.items() if callable(item) and name not in errors
        },
        "error_bases": {name: [base.__name__ for base in kind.__mro__] for name, kind in errors.items()},
        "fields": {
            **keys,
            "to_frame": list(batch.to_frame()),
            "summary": list(batch.summary()),
            "available": list(gputss.datasets.available()[0]._fields),
            "algorithms": list(gputss.algorithms.ALGORITHMS),
        },
        "flags": {
            f"{name} {flag}": {
                "values": action.nargs,
                "default": repr(action.default),
                "repeats": isinstance(action, argparse._AppendAction),
                "required": action.required,
                "choices": list(action.choices or []),
            }
            for name, parser in commands().items()
            for action in parser._actions
            for flag in action.option_strings or [f"#{parser._get_positional_actions().index(action)}"]
        },
        "statuses": statuses,
    }


def problems():
    """One of each kind, by name."""
    parts = {"costs": [1, 5, 1.5, 2], "rewards": "degree", "required": ["a"], "forbidden": ["b"]}
    return {
        "plain": gputss.Problem(EDGES),
        "costs": gputss.Problem(EDGES, "fraction:1", **parts),
        "coverage": gputss.Problem(EDGES, fractions=[1, 0.5, 1, 1], coverage=0.5),
        "budget": gputss.Problem(EDGES, "fraction:1", **parts, budget=2.5),
        "weights": gputss.Problem(WEIGHTED_EDGES, weights=True),
        "rounds": gputss.Problem(EDGES, max_rounds=1),
        "directed": gputss.Problem(WEIGHTED_EDGES, [1, 1, 1, 1], weights=True, budget=1, directed=True),
    }


def uncertain_problems():
    """One for each way in which a trial is drawn, by name. Each has the seeds 0 to 5."""
    ring = [(vertex, (vertex + step) % 40, 1 + vertex * step % 5) for vertex in range(40) for step in (1, 2, 7)]
    pairs, rising = [edge[:2] for edge in ring], [vertex / 39 for vertex in range(40)]
    return {
        "acceptance": gputss.Problem(pairs, "constant:2", acceptance=0.7, budget=6),
        "noise": gputss.Problem(pairs, noise=0.3, coverage=0.2),
        "both": gputss.Problem(pairs, "fraction:0.3", acceptance=rising[::-1], noise=rising, max_rounds=3, budget=6),
        "counts": gputss.Problem(pairs, [vertex % 8 for vertex in range(40)], noise=0.2, rewards="random", budget=6),
        "weights": gputss.Problem(ring, weights=True, directed=True, acceptance=0.9, noise=0.5, budget=6),
    }


def trials(problem):
    (found,) = gputss.simulate(problem, [range(6)], trials=80, seed=7)
    return {name: getattr(found, name).tolist() for name in ("reward", "rounds", "share_active")}


def store(folder):
    logging.disable()
    (folder / "interface.json").write_text(json.dumps(describe(), indent=1) + "\n")
    graph = gputss.as_graph(EDGES, name="path")
    batch = gputss.solve_batch([graph, "missing.txt"], algorithms="mdg")
    (folder / "objects.pickle").write_bytes(pickle.dumps({"graph": graph, "result": batch[0], "batch": batch}))
    stated = problems()
    gputss.solve_batch(stated, algorithms="exact", out=folder / "problems")
    (folder / "problems" / ".lock").unlink(missing_ok=True)
    (folder / "problems.pickle").write_bytes(pickle.dumps(stated))
    uncertain = uncertain_problems()
    (folder / "uncertain.pickle").write_bytes(pickle.dumps(uncertain))
    (folder / "trials.json").write_text(json.dumps({name: trials(each) for name, each in uncertain.items()}) + "\n")


if __name__ == "__main__":
    store(Path(sys.argv[1]).resolve())
