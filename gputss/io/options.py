"""What a user may say about how to read a graph."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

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
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Columns, each with the values that keep a row."""
    missing: tuple[str, ...] = ()
    by: str | None = None
    """The column whose groups are to be read apart."""

    def __post_init__(self) -> None:
        if self.count_repeats and self.weights not in (None, False):
            raise InputError("give --weights or --count-repeats, not both; the weights of repeated rows add up anyway")

    @property
    def grouping(self) -> list[str]:
        return [name for name, _ in self.where] + [self.by] * (self.by is not None)  # type: ignore[list-item]

    @property
    def flags(self) -> list[str]:
        """Those of the command line that say the same."""
        given = {item.name: value for item in fields(self) if (value := getattr(self, item.name)) != item.default}
        found = [f"--where={name}={value}" for name, values in self.where for value in values]
        for name, value in given.items():
            flag = "--" + name.replace("_", "-")
            if isinstance(value, bool):
                found += (
                    [flag] if value else {"header": ["--no-header"], "check_counts": ["--ignore-counts"]}.get(name, [])
                )
            elif name not in ("where", "backend", "device"):
                found.append(f"{flag}={value if isinstance(value, str | int) else ','.join(map(str, value))}")
        return found


def conditions(where: Any) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """From a mapping of columns to one value or several, or from texts such as ``village=3``."""
    if not isinstance(where, Mapping):
        texts, where = [where] if isinstance(where, str) else where or (), {}
        for name, equals, value in (str(text).partition("=") for text in texts):
            if not equals:
                raise InputError(f"--where takes COLUMN=VALUE, not {name!r}")
            where.setdefault(name, []).append(value.strip())
    return tuple((str(name), codes([values] if isinstance(values, str) else values)) for name, values in where.items())


def codes(given: Any) -> tuple[str, ...]:
    """From one value, several, or a text with commas between them."""
    several = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    return tuple(str(value).strip() for value in several if value is not None)
