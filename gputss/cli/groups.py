"""What the commands do with --by."""

import json
import logging
import sys
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import spread
from ..batch import Batch, solve_batch
from ..comparison import Comparison, compare
from ..errors import InputError, require
from ..graph import Graph
from ..groups import Groups
from ..groups.parts import Sharer
from ..groups.splitting import members_of, said_once
from ..io.vertex_files import read_seeds, reference, rows_by_group
from ..io.vertex_files.vertices import read_cells
from ..output.atomic import check_writable, write_atomically
from ..output.result_files import csv_text
from ..problem import Problem
from ..report import PICTURES, comparisons, verifications
from ..report.field import Carried
from ..result import FORMAT_VERSION
from ..simulate import simulate
from ..text import aligned, printable
from . import options
from .problem import groups_from
from .progress import batch_bar, trials_bar
from .status import FAILED, INTERRUPTED, OK

log = logging.getLogger("gputss")


def is_split(arguments: Namespace) -> bool:
    return arguments.by is not None and not arguments.pooled


def solve_each(groups: Groups, arguments: Namespace) -> Batch:
    with batch_bar() as show:
        return solve_batch(
            groups,
            algorithms=arguments.algorithm,
            seeds=arguments.seed,
            device=arguments.device,
            progress=show,
            **options.search_options(arguments),
            **options.algorithm_options(arguments),
        )


def sets_in(path: str, groups: Groups) -> dict[str, list[Any]]:
    """Each group's share of a file of seeds."""
    return _sets_by_group(path, groups.by, {name: problem.graph for name, problem in groups.items()})


def _sets_by_group(path: str, by: str, graphs: Mapping[str, Graph]) -> dict[str, list[Any]]:
    sharer = Sharer("seeds", path, by, graphs)
    sharer.warn_of_unknown_groups()
    with said_once():
        shares = {name: sharer.of(name, graph) for name, graph in graphs.items()}
        return {
            name: list(own) if isinstance(own, list | tuple) else read_seeds(own, graphs[name])
            for name, own in shares.items()
        }


def seeds_for(problem: Problem, path: str) -> list[Any]:
    """If its groups are pooled, the file may have their column."""
    by = problem.graph.reading and problem.graph.reading.by
    if not by or (reference(path) and not rows_by_group(path, by)):
        return read_seeds(path, problem.graph)
    sets = _sets_by_group(path, by, members_of(problem.graph))
    return [(name, label) for name, labels in sets.items() for label in labels]


def carrier(arguments: Namespace, graphs: Mapping[Any, Graph]) -> Carried:
    """What gives the columns that --carry names. The graphs are by group, or one is under None."""
    if not arguments.carry:
        return lambda group, label: {}
    if not arguments.vertices:
        raise InputError("--carry takes columns from the table of people: name that with --vertices")
    graphs = members_of(graphs[None]) if arguments.pooled else graphs
    tables = rows_by_group(arguments.vertices, arguments.by) if arguments.by else {None: arguments.vertices}
    cells = {name: read_cells(tables[name], graph, arguments.carry.split(",")) for name, graph in graphs.items()}  # type: ignore[index]
    return lambda group, label: cells[group][label]


def info(arguments: Namespace) -> int:
    groups = groups_from(arguments)
    facts = {
        name: {
            "vertices": problem.graph.num_vertices,
            "edges": problem.graph.num_edges,
            "fingerprint": problem.graph.fingerprint,
        }
        for name, problem in groups.items()
    }
    first, reading = next(iter(groups)), next(iter(groups.values())).graph.reading
    assert reading
    if arguments.json:
        print(json.dumps({"by": groups.by, "groups": facts, "left_out": groups.left_out, "reading": reading.to_dict()}))
    else:
        rows = [[printable(name), f"{own['vertices']:,}", f"{own['edges']:,}"] for name, own in facts.items()]
        print(aligned([[printable(groups.by), "vertices", "edges"], *rows], 1))
        print(f"{printable(f'{groups.by} {first}')}:\n{reading}", end="")
    return OK


def verify(arguments: Namespace) -> int:
    if arguments.output:
        raise InputError("a cascade is of one graph: for --output, choose a group with --where, or give --pooled")
    groups = groups_from(arguments)
    outcomes = {name: spread.verify(groups[name], seeds) for name, seeds in sets_in(arguments.seeds, groups).items()}
    if arguments.json:
        print(json.dumps({name: json.loads(verifications.as_json(outcome)) for name, outcome in outcomes.items()}))
    else:
        print("".join(printable(f"{groups.by} {name}: {outcome}") + "\n" for name, outcome in outcomes.items()), end="")
    return OK if all(outcomes.values()) and not groups.left_out else FAILED


def simulate_each(arguments: Namespace, trials: int) -> int:
    check_figure(arguments.output, ("csv", "json"))
    groups = groups_from(arguments)
    sets = {path: sets_in(path, groups) for path in arguments.seeds}
    resources = {"threads": arguments.threads, "backend": arguments.backend, "device": arguments.device or 0}
    shares: dict[str, dict[str, float]] = {path: {} for path in sets}
    rows, status = (
        [[groups.by, "set", "seeds", "reward", "reward_low", "reward_high", "share"]],
        FAILED if groups.left_out else OK,
    )
    with trials_bar(trials * len(groups)) as show, said_once():
        for done, (name, problem) in enumerate(groups.items(), 1):
            found = simulate(problem, {path: sets[path][name] for path in sets}, trials, arguments.seed, **resources)
            for each in found:
                shares[each.name][name] = each.mean / (problem.rewards.value(problem.rewards.total) or 1)
                rows.append([name, each.name, each.size, each.mean, *each.interval, shares[each.name][name]])  # type: ignore[list-item]
                for fault in (*each.faults, *["it has no seeds"] * (not each.size)):
                    log.warning("%s", printable(f"{groups.by} {name}, {each.name}: {fault}"))
            if show:
                show(trials * done)
            if found[0].trials < trials:
                status = INTERRUPTED
                break
    comparison = compare(f"by {groups.by}: {problem.thresholds} {problem.variant}".strip(), "share reached", shares)
    assert comparison
    record = json.dumps({"format_version": FORMAT_VERSION, **comparisons.as_record(comparison)}) + "\n"
    print(record if arguments.json else comparisons.as_text(comparison), end="")
    if arguments.output and (
        text := {".json": record, ".csv": csv_text(rows)}.get(Path(arguments.output).suffix.lower())
    ):
        write_atomically(arguments.output, text)
    elif arguments.output:
        write_figure([comparison], arguments.output)
    return status


def check_figure(path: str | None, others: tuple[str, ...] = ()) -> None:
    """Before any work, which may be long."""
    if path:
        if (kind := Path(path).suffix.lower()[1:]) not in (*PICTURES, *others):
            raise InputError(
                f"cannot write groups as {path}: use {', '.join(f'.{each}' for each in (*PICTURES, *others))}"
            )
        if kind in PICTURES:
            require("matplotlib", "report", "a figure")
        check_writable(path)


def write_figure(found: list[Comparison], path: str | Path) -> None:
    from ..report.plots import saved

    write_atomically(path, [saved(comparisons.plot(found), Path(path).suffix.lower()[1:])])
    print(printable(f"gputss: the figure is in {path}"), file=sys.stderr)


def as_json(results: Mapping[Any, Any], groups: Groups, failures: Mapping[str, str]) -> str:
    found = {name: result.to_dict() for name, result in results.items()}
    record = {
        "format_version": FORMAT_VERSION,
        "by": groups.by,
        "groups": found,
        "left_out": {**groups.left_out, **failures},
    }
    return json.dumps(record) + "\n"
