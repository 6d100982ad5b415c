"""Text for a terminal."""

import math
import re
from typing import Any


def printable(name: str) -> str:
    """Control characters would move a terminal's cursor or break a table's row."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", lambda match: ascii(match[0])[1:-1], name)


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
