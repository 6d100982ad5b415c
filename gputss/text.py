"""Text for terminals, tables and the names of files."""

import math
import re
from collections.abc import Iterable
from typing import Any

LONGEST_NAME = 80
_ENDINGS = "txt|csv|tsv|tab|dat|edges|edgelist|mtx|gml|graphml|gexf|net|json|xlsx|dta|parquet|tar|gz|bz2|xz|zip"
_ENDING = re.compile(rf"(?<=.)(\.({_ENDINGS}))+(?=$|[: ])")


def printable(name: str) -> str:
    """Control characters would move a terminal's cursor or break a table's row."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", lambda match: ascii(match[0])[1:-1], name)


def short_names(names: Iterable[str]) -> dict[str, str]:
    """For some names that may be paths, those of the files without their endings. Any that then agree get a number."""
    short = {}
    for name in dict.fromkeys(names):
        is_fraction = re.fullmatch(r"([a-z:=]+[:=])?\d+/\d+", name)
        last = name if is_fraction else re.split(r"[/\\]", name)[-1]
        short[name] = _ENDING.sub("", last)
    alike = list(short.values())
    return {
        name: text if alike.count(text) == 1 else f"{text} ({alike[: place + 1].count(text)})"
        for place, (name, text) in enumerate(short.items())
    }


def file_name_part(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9.+=-]+", "_", text)[-LONGEST_NAME:].strip("._-") or "unnamed"


def aligned(lines: list[list[str]], left_columns: int) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    padded = (
        [cell.ljust(widths[at]) if at < left_columns else cell.rjust(widths[at]) for at, cell in enumerate(line)]
        for line in lines
    )
    return "".join("  ".join(line).rstrip() + "\n" for line in padded)


def figure(value: float, digits: int = 4) -> str:
    """A mean, to one decimal or to so many significant digits, whichever is more."""
    decimals = max(digits - 1 - math.floor(math.log10(abs(value) or 1)), 1)
    whole, _, rest = f"{value:,.{decimals}f}".partition(".")
    return f"{whole}.{rest.rstrip('0') or '0'}"


def mean_text(mean: float, interval: tuple[float, float]) -> str:
    return f"a mean reward of {figure(mean)} (95% interval {figure(interval[0])} to {figure(interval[1])})"


def some_of(labels: list[Any]) -> str:
    return ", ".join(map(str, labels[:10])) + (", ..." if len(labels) > 10 else "")
