"""Running a batch as Doerr, Krejca and Vu ran their experiments."""

from typing import Any

from ..errors import InputError

PROTOCOLS = ("paper",)
PAPER_ALGORITHMS = ("mdg", "mdg+rev", "brkga", "fastbrkga", "fastbrkga+rev")
PAPER_RUNS = 10
PAPER_THREADS = 1
PAPER_OPTIONS: dict[str, Any] = {"incumbent": False}
"""Their genetic algorithms never fall back on mdg+rev's set."""


def check_protocol(name: str | None) -> None:
    if name is not None and name not in PROTOCOLS:
        raise InputError(f"unknown protocol {name!r}: use {', '.join(PROTOCOLS)}")
