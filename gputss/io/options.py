"""What a user may say about how to read a graph."""

from collections.abc import Sequence
from dataclasses import dataclass

Columns = Sequence[str | int] | str | None
Weights = str | int | bool | None
"""The name or position of a column or attribute, or True for a source's own weights."""


@dataclass(frozen=True)
class ReadOptions:
    """`read_graph` describes each."""

    format: str | None = None
    columns: Columns = None
    delimiter: str | None = None
    header: bool | None = None
    comments: str | None = None
    encoding: str | None = None
    member: str | None = None
    check_counts: bool = True
    bipartite: bool = False
    labels: str | None = None
    weights: Weights = None
    backend: str = "auto"
    device: int = 0
