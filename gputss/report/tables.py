"""The summary table in the plain formats."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from ..batch import Batch
from ..io.result_files import csv_text
from ..text import aligned, printable

NAME_COLUMNS = ("graph", "thresholds", "settings", "algorithm")
_NUMBERS: dict[str, Callable[[Any], str]] = {
    "runs": str,
    "best": "{:,.10g}".format,
    "mean": "{:,.1f}".format,
    "published_mean": "{:,.1f}".format,
    "std": "{:,.1f}".format,
    "time_to_best": "{:.2f} s".format,
    "p_value": lambda p: f"{p:.3f}" if p >= 0.001 else f"{p:.0e}",
    "record": "{:,}".format,
    "lower_bound": "{:,.10g}".format,
    "gap": "{:.1%}".format,
    "optimal": lambda proved: "yes" if proved else "no",
    "threads": str,
    "cut_off": lambda count: str(count or ""),
}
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


def _records(batch: Batch) -> tuple[list[str], list[dict[str, Any]]]:
    frame = batch.summary()
    return list(frame.columns), frame.astype(object).where(frame.notna(), None).to_dict("records")


def display_table(batch: Batch) -> Table:
    """Formatted cells, without the columns that are empty or the same throughout."""
    records = _records(batch)[1]
    common = [name for name in ("thresholds", "settings") if len({record[name] for record in records}) == 1]
    names = [name for name in NAME_COLUMNS if name not in common]
    numbers = [name for name in _NUMBERS if any(record[name] is not None for record in records)]
    dull = {
        "threads": len({record["threads"] for record in records}) == 1,
        "cut_off": not any(record["cut_off"] for record in records),
    }
    numbers = [name for name in numbers if not dull.get(name)]
    rows = [
        [printable(record[name]) for name in names]
        + ["" if record[name] is None else _NUMBERS[name](record[name]) for name in numbers]
        for record in records
    ]
    caption = "; ".join(f"{name}: {printable(records[0][name])}" for name in common if records[0][name])
    return Table([name.replace("_", " ") for name in names + numbers], rows, len(names), caption)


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


def as_text(batch: Batch) -> str:
    table = display_table(batch)
    body = aligned([table.header, *table.rows], table.name_columns) if table.rows else "no finished runs\n"
    return body + (table.caption and table.caption + "\n")


def as_csv(batch: Batch) -> str:
    header, records = _records(batch)
    return csv_text([header, *(list(record.values()) for record in records)])


def as_latex(batch: Batch) -> str:
    table = display_table(batch)

    def row(cells: list[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    alignment = "l" * table.name_columns + "r" * (len(table.header) - table.name_columns)
    body = [r"\hline", row(table.header), r"\hline", *map(row, table.rows), r"\hline"]
    return "\n".join([f"% {table.caption}", rf"\begin{{tabular}}{{{alignment}}}", *body, r"\end{tabular}", ""])
