"""The table that goes to the field: a row for each seed of each alternative."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from ..output.atomic import write_atomically
from ..output.result_files import csv_label, csv_text, kind_of, label_text
from ..output.workbooks import workbook
from ..result import Alternative, Result
from ..text import aligned, figure, printable, some_of

Carried = Callable[[str | None, Any], Mapping[str, Any]]
"""From a group and a label to that person's cells in further columns."""


def _sets(result: Result) -> list[Alternative | Result]:
    return [*result.alternatives] or [result]


def rows(results: Mapping[str | None, Result], by: str | None, carried: Carried) -> list[list[Any]]:
    """With the header. The results are by group; a single one under None has no group, or is of pooled groups."""
    records = []
    for name, result in results.items():
        for rank, each in enumerate(_sets(result), 1):
            figures: dict[str, Any] = {"size": len(each.target_set), "cost": each.cost, "reward": each.reward}
            if each.interval:
                figures |= {"reward_low": each.interval[0], "reward_high": each.interval[1], "trials": each.trials}
            for seed in each.target_set:
                group, label = seed if by and name is None else (name, seed)
                records.append([*([(by, group)] if by else []), ("rank", rank), ("vertex", csv_label(label))])
                records[-1] += [*figures.items(), *carried(group, label).items()]
    header = [name for name, _ in records[0]] if records else [*filter(None, [by]), "rank", "vertex"]
    return [header, *([value for _, value in record] for record in records)]


def write(path: str | os.PathLike[str], table: list[list[Any]]) -> None:
    write_atomically(path, [workbook(table, path)] if kind_of(path) == "xlsx" else csv_text(table))


def as_text(results: Mapping[str | None, Result], by: str | None, whole: bool) -> str:
    """A line for each set. Unless `whole`, a large set is cut short."""
    lines = [[by or "", "rank", "seeds", "cost", "reward", "95% interval"]]
    for name, result in results.items():
        for rank, each in enumerate(_sets(result), 1):
            labels = list(map(label_text, each.target_set))
            reward = figure(each.reward) if each.interval else f"{each.reward:,}"
            interval = " to ".join(map(figure, each.interval or ()))
            lines.append(
                [
                    name or "",
                    str(rank),
                    ", ".join(labels) if whole else some_of(labels),
                    f"{each.cost:,}",
                    reward,
                    interval,
                ]
            )
    shown = [at for at in range(6) if any(line[at] for line in lines[1:])]
    return aligned([[printable(line[at]) for at in shown] for line in lines], 2 + (0 in shown))


def by_group(result: Result, by: str) -> str:
    """A line for each of the pooled groups that has seeds."""
    seeds: dict[str, list[str]] = {}
    for name, label in result.target_set:
        seeds.setdefault(name, []).append(label_text(label))
    lines = [[by, "seeds"], *([name, ", ".join(labels)] for name, labels in seeds.items())]
    return aligned([[printable(cell) for cell in line] for line in lines], 2)
