"""A suite's results as Markdown. Its tables are declared in Jinja's expressions, with the filters here."""

import math
import statistics
import textwrap
from collections.abc import Iterable
from typing import Any

import jinja2

from gputss.datasets import published

from .instances import all_instances
from .runner import Results
from .suite import Suite

WIDTH = 120
QUOTED = "†"


def number(value: Any, digits: int | None = None) -> str:
    """With no `digits`, three that are significant, or all before the point."""
    if value is None or isinstance(value, jinja2.Undefined):
        return ""
    if isinstance(value, str):
        return value
    if digits is None:
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{value:,.{digits}f}"


def flags(problem: dict[str, Any]) -> str:
    parts = [value if name == "thresholds" else f"{name}={value}" for name, value in problem.items()]
    return f"`{' '.join(parts)}`" if parts else ""


def ratios(cases: Iterable[dict[str, Any]], above: str, below: str) -> list[float]:
    return [_evaluated(above, case) / _evaluated(below, case) for case in cases]


def having(cases: Iterable[dict[str, Any]], condition: str) -> list[dict[str, Any]]:
    return [case for case in cases if _evaluated(condition, case)]


def unfolded(cases: Iterable[dict[str, Any]], rows: str) -> list[dict[str, Any]]:
    """For a measure that gives several rows."""
    return [case | row for case in cases for row in _evaluated(rows, case)]


ENVIRONMENT = jinja2.Environment(undefined=jinja2.ChainableUndefined, finalize=number)
ENVIRONMENT.globals["paper"] = published.size
ENVIRONMENT.filters |= {
    "number": number,
    "percent": lambda share, digits=1: f"{share:.{digits}%}",
    "change": lambda ratio: f"{ratio - 1:+.2%}",
    "times": lambda ratio: f"{ratio:.1f}x",
    "span": lambda values, digits=None: f"{number(min(values), digits)} to {number(max(values), digits)}",
    "interval": lambda ends, digits=None: (
        f"{number(ends[0], digits)} ({' to '.join(number(end, digits) for end in ends[1:])})"
    ),
    "median": statistics.median,
    "mean": statistics.fmean,
    "geometric_mean": lambda values: statistics.geometric_mean(values) if values else math.nan,
    "flags": flags,
    "ratios": ratios,
    "having": having,
    "unfolded": unfolded,
}


def _evaluated(expression: str, names: dict[str, Any]) -> Any:
    return ENVIRONMENT.compile_expression(expression)(names)


def markdown(suite: Suite, name: str, results: Results) -> str:
    table, instances = suite.tables[name], all_instances()
    cases = [instances[case["name"]]._asdict() | case for case in results["cases"]]
    rows = _evaluated(table.get("rows", "cases"), {"cases": cases})
    blocks = []
    if columns := table.get("columns"):
        cells = [[number(_evaluated(expression, row)) for expression in columns.values()] for row in rows]
        # Columns of words come first, and those of figures are set to the right.
        words = table.get("words", 1)
        rule = "|" + "---|" * words + "--:|" * (len(columns) - words)
        blocks.append("\n".join([_line(columns), rule, *map(_line, cells)]))
    if "summary" in table:
        blocks.append(_filled(ENVIRONMENT.from_string(table["summary"]).render(cases=cases, rows=rows)))
    if "quoted" in table:
        blocks.append(_filled(f"{QUOTED} Quoted. {table['quoted']}"))
    return "\n\n".join(blocks)


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _filled(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), WIDTH, break_long_words=False, break_on_hyphens=False)
