"""Simulated seed sets side by side: as a table, JSON, CSV or a page."""

import json

from ..output.result_files import csv_label, csv_text
from ..problem import Problem
from ..result import FORMAT_VERSION
from ..simulation import Simulation
from ..text import aligned, figure, printable
from .page import image, rendered
from .tables import Table


def display_table(problem: Problem, found: list[Simulation]) -> Table:
    total = problem.rewards.value(problem.rewards.total)
    columns = {
        "set": [printable(each.name) for each in found],
        "seeds": [f"{each.size:,}" for each in found],
        "cost": [f"{each.cost:,}" for each in found],
        "mean": [figure(each.mean) for each in found],
        "95% interval": [" to ".join(map(figure, each.interval)) for each in found],
        "share": [f"{each.mean / (total or 1):.1%}" for each in found],
        "worst tenth": [figure(each.worst_tenth) for each in found],
        "rounds": [f"{each.rounds.mean():,.1f}" for each in found],
    }
    if columns["cost"] == columns["seeds"]:
        del columns["cost"]
    if any(each.faults for each in found):
        columns["allowed"] = ["NO" if each.faults else "yes" for each in found]
    counted = "reward" if problem.statement.rewards else "active vertices"
    stated = f"{problem.thresholds} {problem.variant}".strip()
    caption = f"{problem.graph.name}, {stated}: {counted} out of {total:,}, over {found[0].trials:,} trials"
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)], 1, printable(caption))


def as_text(problem: Problem, found: list[Simulation]) -> str:
    table = display_table(problem, found)
    return aligned([table.header, *table.rows], table.name_columns) + table.caption + "\n"


def as_json(problem: Problem, found: list[Simulation]) -> str:
    sets = [
        {
            **{name: getattr(each, name) for name in ("name", "size", "cost", "mean", "interval", "worst_tenth")},
            "activated": each.activated.mean(),
            "rounds": each.rounds.mean(),
            "activation": each.activation.tolist(),
            "faults": each.faults,
        }
        for each in found
    ]
    record = {
        "format_version": FORMAT_VERSION,
        "graph": problem.graph.name,
        "vertices": problem.graph.num_vertices,
        "thresholds": problem.thresholds,
        "variant": problem.variant,
        "trials": found[0].trials,
        "backend": found[0].backend,
        "sets": sets,
    }
    return json.dumps(record) + "\n"


def as_csv(problem: Problem, found: list[Simulation]) -> str:
    """Each vertex's probability, with a column for each set."""
    names = ["probability"] if len(found) == 1 else [each.name for each in found]
    columns = [each.share_active.tolist() for each in found]
    return csv_text([["vertex", *names], *zip(map(csv_label, problem.graph.labels), *columns, strict=True)])


def as_html(problem: Problem, found: list[Simulation]) -> str:
    from .plots import plot_simulations

    return rendered("simulation.html", table=display_table(problem, found), plot=image(plot_simulations(found)))
