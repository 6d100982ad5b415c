"""How a graph's source was read."""

import shlex
from dataclasses import asdict, dataclass, field
from typing import Any

from .text import aligned, printable

SOURCE, TARGET, PERSON, NOMINEE = "source", "target", "person", "nominee"
WEIGHT, DIRECTION, GROUP, VERTEX, CELLS = "weight", "direction", "group", "vertex", "cells"
INDEX, UNUSED = "index", "unused"
"""The roles of columns. A group's column chooses rows, a vertex's lists those that may have no edge, and an index
numbers the rows."""


@dataclass(frozen=True)
class Reading:
    """One way to take a source. A graph's own is in `Graph.reading`, and `gputss info` prints it.

    Examples
    --------
    >>> import gputss, pandas
    >>> ties = pandas.DataFrame({"from": [1, 2], "to": [2, 3], "year": [2020, 2021]})
    >>> gputss.as_graph(ties).reading.roles
    ('source', 'target', 'unused')
    """

    shape: str
    """``edgelist``, ``survey``, ``matrix`` or ``adjlist`` for a table; otherwise the file's format, or ``object``."""
    delimiter: str | None = None
    header_line: int | None = None
    first_line: int | None = None
    """Of the rows; None if there are none. A frame's rows count from 0."""
    names: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()
    """For each column, its heading or "", and what it was taken for."""
    split: str | None = None
    """What separates several names in a cell."""
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Columns, each with the values that keep a row. Tables about the vertices are held to them too."""
    by: str | None = None
    group: str | None = None
    """The column that splits the table, and the group whose graph this is; None if they are pooled."""
    decimal_mark: str | None = None
    rows: dict[str, int] = field(default_factory=dict)
    """How many rows were used, and how many were left out for each reason."""
    first_edges: tuple[tuple[Any, ...], ...] = ()
    flags: tuple[str, ...] = ()
    """Those that make the command line read the source in this way."""

    def having(self, *roles: str) -> list[int]:
        """The positions of the columns with these roles, in the order of the roles."""
        return [at for role in roles for at, own in enumerate(self.roles) if own == role]

    def to_dict(self) -> dict[str, Any]:
        """As JSON holds it. Labels in `first_edges` are text."""
        edges = [[str(tail), str(head), *weight] for tail, head, *weight in self.first_edges]
        plain = {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}
        return plain | {"first_edges": edges, "where": {name: list(values) for name, values in self.where}}

    def __str__(self) -> str:
        columns = [
            f"{name or at + 1}: {role}" for at, (name, role) in enumerate(zip(self.names, self.roles, strict=True))
        ]
        facts = {
            "read as": self.shape,
            "header": None if self.header_line is None else f"line {self.header_line}",
            "columns": ", ".join(columns[:30]) + ", ..." * (len(columns) > 30),
            "decimal mark": self.decimal_mark,
            "rows": ", ".join(f"{count:,} {fate}" for fate, count in self.rows.items()),
            "first edges": ", ".join(_edge_text(*edge) for edge in self.first_edges),
            "to repeat it": shlex.join(self.flags),
        }
        return aligned([[name, printable(text)] for name, text in facts.items() if text], 2)


def _edge_text(tail: Any, head: Any, weight: float | None = None) -> str:
    return f"{tail!r} to {head!r}" + ("" if weight is None else f" ({weight:g})")
