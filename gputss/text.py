"""Text for a terminal."""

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


def some_of(labels: list[Any]) -> str:
    return ", ".join(map(str, labels[:10])) + (", ..." if len(labels) > 10 else "")
