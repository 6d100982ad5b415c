"""The summary table in the plain formats."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from ..batch import Batch
from ..batch.contests import may_fall_back
from ..batch.statistics import LEAST_P
from ..goals import GOALS
from ..output.result_files import csv_text
from ..result import Result
from ..text import aligned, figure, printable, short_names
from ..variant import PARTS

Row = dict[str, str]
"""Cells by their column's name. A cell that is missing is blank."""

FALLBACK_MARK = "*"
FALLBACK_NOTE = (
    "With +rev, brkga and fastbrkga fall back on mdg+rev's set if they find none as good, which the published runs did "
    "not. --protocol paper or --no-incumbent turns that off."
)

_LATEX = {
    **{symbol: "\\" + symbol for symbol in "&%$#_{}"},
    **{symbol: "{" + symbol + "}" for symbol in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    name_columns: int
    caption: str
    """What all rows have in common."""
    notes: tuple[str, ...] = ()


def _amount(value: float) -> str:
    return f"{value:,.10g}"


def _p_text(p: float) -> str:
    if p < LEAST_P:
        return f"below {LEAST_P}"
    return f"{p:.3f}" if p >= 0.001 else f"{p:.4f}"


def _names(best: Result, record: dict[str, Any]) -> Row:
    """What tells a row's problem and limits from the others."""
    parts = {
        name.replace("_", " "): value if isinstance(value, str) else _amount(value)
        for name, value in best.parts.items()
    }
    return {"graph": record["graph"], "thresholds": best.thresholds, **parts, "settings": record["settings"]}


def _figures(best: Result, record: dict[str, Any], plain: bool) -> Row:
    known = {name for name, value in record.items() if value is not None and value == value}
    of = "" if plain else f" {best.goal.figure}"
    cells = {"runs": str(record["runs"])}
    if plain:
        cells["best"] = _amount(best.size)
    else:
        cells |= {"seeds": _amount(best.size), "cost": _amount(best.cost), "rounds": _amount(best.rounds)}
        cells["reward"] = figure(best.reward) if best.interval else _amount(best.reward)
    if best.interval:
        cells["95% interval"] = " to ".join(map(figure, best.interval)) + ("" if best.goal_met else " (short)")
    if plain or record["runs"] > 1:
        cells[f"mean{of}"] = figure(record["mean"], 3)
    formats: dict[str, Callable[[Any], str]] = {
        "published_mean": lambda mean: f"{mean:,.1f}{FALLBACK_MARK * may_fall_back(best)}",
        "std": lambda value: figure(value, 2),
        "time_to_best": "{:.2f} s".format,
        "p_value": _p_text,
        "record": _amount,
        "lower_bound": _amount,
        "gap": "{:.1%}".format,
        "optimal": lambda proved: "yes" if proved else "no",
        "threads": str,
        "cut_off": lambda count: str(count or ""),
        "fell_back": lambda count: f"{count} of {record['runs']}" if count else "",
        "current": lambda current: "yes" if current else "no",
    }
    return cells | {name.replace("_", " "): formats[name](record[name]) for name in formats if name in known}


NAME_COLUMNS = ("graph", "thresholds", *(name.replace("_", " ") for name in (*PARTS, *GOALS)), "settings")
FIGURE_COLUMNS = (
    *("runs", "best", "seeds", "cost", "reward", "95% interval", "rounds", "mean", "mean cost", "mean reward"),
    *(
        "published mean",
        "fell back",
        "std",
        "time to best",
        "p value",
        "record",
        "lower bound",
        "gap",
        "optimal",
        "threads",
    ),
    *("cut off", "current"),
)


def display_table(batch: Batch, against: str | None = None, with_paths: bool = True) -> Table:
    """What all rows share goes into the caption, and what varies gets a column."""
    from ..batch.frames import summary_records

    found = summary_records(batch.results, batch.superseded, against)
    plain = not any(best.variant for best, _ in found)
    rows = [_names(*each) | {"algorithm": each[1]["algorithm"]} | _figures(*each, plain) for each in found]
    for name in () if with_paths else NAME_COLUMNS:
        short = short_names(row[name] for row in rows if name in row)
        rows = [row | {name: short[row[name]]} if name in row else row for row in rows]
    values = {name: {row.get(name, "") for row in rows} for name in (*NAME_COLUMNS, *FIGURE_COLUMNS)}
    shared = [name for name in NAME_COLUMNS if len(values[name]) == 1 and not (plain and name == "graph")]
    names = [*(name for name in NAME_COLUMNS if name not in shared), "algorithm"]
    dull = {"threads": len(values["threads"]) == 1, "current": "no" not in values["current"]}
    dull["cost"] = all(row.get("cost") == row.get("seeds") for row in rows)
    header = names + [name for name in FIGURE_COLUMNS if any(values[name]) and not dull.get(name)]
    caption = "; ".join(f"{name}: {printable(rows[0][name])}" for name in shared if rows[0].get(name))
    notes = [] if against is None else [f"The p values are against {printable(against)}."]
    is_marked = any(cell.endswith(FALLBACK_MARK) for cell in values["published mean"])
    if is_marked or any(values["fell back"]):
        notes.append(f"{FALLBACK_MARK} {FALLBACK_NOTE}" if is_marked else FALLBACK_NOTE)
    cells = [[printable(row.get(name, "")) for name in header] for row in rows]
    return Table(header, cells, len(names), caption, tuple(notes))


def remarks(batch: Batch) -> list[str]:
    """The runs that the table leaves out."""
    alike = defaultdict(list)
    for item in batch.failures:
        alike[item.graph, item.cause].append(item)
    failed = [
        f"failed: {graph}, {f'{len(runs)} runs' if runs[1:] else f'{runs[0].algorithm}, seed {runs[0].seed}'}: {cause}"
        for (graph, cause), runs in alike.items()
    ]
    cut = [
        f"cut off: {item.graph}, {item.algorithm}, seed {item.seed}: best size {item.size:,}" for item in batch.partial
    ]
    return [printable(line) for line in failed + cut]


def as_text(batch: Batch, against: str | None = None) -> str:
    table = display_table(batch, against)
    body = aligned([table.header, *table.rows], table.name_columns) if table.rows else "no finished runs\n"
    return body + "".join(f"{line}\n" for line in (table.caption, *table.notes) if line)


def as_csv(batch: Batch, against: str | None = None) -> str:
    frame = batch.summary(against=against)
    return csv_text([list(frame.columns), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()])


def as_latex(batch: Batch, against: str | None = None) -> str:
    table = display_table(batch, against, with_paths=False)

    def row(cells: list[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    alignment = "l" * table.name_columns + "r" * (len(table.header) - table.name_columns)
    body = [r"\hline", row(table.header), r"\hline", *map(row, table.rows), r"\hline"]
    comments = [f"% {line}" for line in (table.caption, *table.notes)]
    return "\n".join([*comments, rf"\begin{{tabular}}{{{alignment}}}", *body, r"\end{tabular}", ""])
