"""Giving each group its own share of what is said about the vertices."""

import logging
import os
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any

from ..errors import InputError
from ..graph import Graph
from ..io.edges import from_pairs
from ..io.vertex_files import read_seeds, read_values, reference, rows_by_group
from ..problem.statement import NOUNS
from ..problem.thresholds import without_prefix
from ..problem.vertex_values import Positive, is_drawn, path_in
from ..text import some_of
from ..vertex_sets import numbers_in

SEED_RULES = ("required", "forbidden")
_SETS = (*SEED_RULES, "seeds", "vertices")
_NOUNS = {"thresholds": "threshold", "fractions": "fraction", **NOUNS}

log = logging.getLogger("gputss")


def without_edges(labels: Iterable[Any], name: str) -> Graph:
    return from_pairs([]).on_vertices(labels, name).to_graph(name, False)


class Sharer:
    """A rule holds for every group. A table with the groups' column is split by it, and anything else by its labels."""

    def __init__(self, part: str, given: Any, by: str, graphs: Mapping[str, Graph]) -> None:
        self.part, self.given, self.by, self.graphs = part, given, by, graphs
        bare, self.is_positive = without_prefix(given) if part in ("thresholds", "fractions") else (given, False)
        self.path = path_in(bare) if part in _NOUNS else None
        if part in _SETS and isinstance(given, str | os.PathLike):
            self.path = os.fspath(given)
        is_rule = isinstance(given, str | Number) or is_drawn(given) or not isinstance(given, Iterable)
        is_rule |= isinstance(given, list | tuple) and not given
        self.is_by_label = part in (*_SETS, *_NOUNS) and (self.path is not None or not is_rule)
        self.tables = rows_by_group(self.path, by) if self.path and reference(self.path) else None
        self._by_label = self._for_all_groups() if self.is_by_label and self.tables is None else {}

    def of(self, name: str, graph: Graph) -> Any:
        if not self.is_by_label:
            return self.given
        own = self._share(name, graph)
        return Positive(own) if self.is_positive else own

    def warn_of_unknown_groups(self) -> None:
        """A group may have no rows in a table of seeds, so a misspelt name would otherwise go unseen."""
        if unknown := [name for name in self.tables or () if name not in self.graphs]:
            log.warning(
                "%s: left out its rows for %s %s, as there is no such graph", self.path, self.by, some_of(unknown)
            )

    def _share(self, name: str, graph: Graph) -> Any:
        if self.tables is not None:
            if name not in self.tables and self.part not in (*SEED_RULES, "seeds"):
                raise InputError(f"{self.path} has no rows for {self.by} {name}")
            return self.tables.get(name, ())
        own = set(graph.labels)
        if self.part in _SETS:
            return [label for label in self._by_label if label in own]
        return {label: value for label, value in self._by_label.items() if label in own}

    def _for_all_groups(self) -> Any:
        """Their labels must then differ."""
        owner: dict[Any, str] = {}
        for name, graph in self.graphs.items():
            for label in graph.labels:
                if owner.setdefault(label, name) != name:
                    raise InputError(
                        f"{self.path or self.part} must be a table with the column {self.by!r}, since labels repeat: "
                        f"{label!r} is in {self.by} {owner[label]} and in {name}"
                    )
        everyone = without_edges(owner, f"the table by {self.by}")
        if self.part in _SETS:
            found = read_seeds(self.path, everyone, self.part) if self.path else self.given
            return everyone.labels_of(numbers_in(everyone, found))
        if self.path:
            return read_values(self.path, everyone, _NOUNS[self.part], False).values
        if not hasattr(self.given, "items"):
            raise InputError(f"with groups, give the {self.part} as a rule, a file or a mapping by label")
        return self.given
