"""What a user may say about how to read a graph."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError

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
    split: str | None = None
    reverse: bool = False
    count_repeats: bool = False
    sum_directions: bool = False

    def __post_init__(self) -> None:
        if self.count_repeats and self.weights not in (None, False):
            raise InputError("give --weights or --count-repeats, not both; the weights of repeated rows add up anyway")
