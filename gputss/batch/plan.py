"""What a batch is asked to do: graphs x thresholds x algorithms x seeds."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Number
from typing import Any

from ..algorithms import lookup
from ..algorithms.settings import Settings
from ..errors import InputError
from ..graph import Graph
from ..problem import Problem
from ..read import GraphLike
from ..thresholds import Thresholds, check_rule, describe


def _digest(identity: Any) -> str:
    return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class RunRequest:
    position: int
    graph: str
    thresholds: str
    settings: Settings

    @property
    def request_key(self) -> str:
        """Names the run as it was asked for, which is all that is known if its graph cannot be read."""
        return _digest([self.graph, self.thresholds, self.settings.algorithm, self.settings.seed])

    def result_key(self, problem: Problem) -> str:
        """Names everything that the result depends on."""
        settings = self.settings
        return _digest(
            [problem.fingerprint, self.graph, self.thresholds, settings.algorithm, settings.seed, settings.requested()]
        )


@dataclass(frozen=True)
class Plan:
    graphs: list[tuple[str, GraphLike]]
    thresholds: list[tuple[str, Thresholds]]
    runs: list[Settings]

    def __len__(self) -> int:
        return len(self.graphs) * len(self.thresholds) * len(self.runs)

    def requests(self, graph: int, rule: int) -> list[RunRequest]:
        first = (graph * len(self.thresholds) + rule) * len(self.runs)
        names = self.graphs[graph][0], self.thresholds[rule][0]
        return [RunRequest(first + offset, *names, settings) for offset, settings in enumerate(self.runs)]


def make_plan(
    graphs: Any,
    thresholds: Any,
    algorithms: str | Iterable[str],
    seeds: Any,
    common: Settings,
    options: Mapping[str, Any],
) -> Plan:
    """Check all that can be checked before any graph is read."""
    names = [algorithms] if isinstance(algorithms, str) else list(algorithms)
    numbers = list(seeds) if isinstance(seeds, Iterable) else [seeds]
    for option in options:
        if not any(option in lookup(name).option_names for name in names):
            raise InputError(f"none of {', '.join(names)} has an option {option!r}")
    runs = [
        replace(
            common,
            algorithm=name,
            seed=seed,
            options={key: options[key] for key in options if key in lookup(name).option_names},
        )
        for name in names
        for seed in numbers
    ]
    rules = _rules(thresholds)
    for rule in rules:
        check_rule(rule)
    return Plan(_named_graphs(graphs), _numbered([(describe(rule), rule) for rule in rules], "custom"), runs)


def _rules(thresholds: Any) -> Sequence[Thresholds]:
    several = isinstance(thresholds, list | tuple) and not all(isinstance(item, Number) for item in thresholds)
    return thresholds if several else [thresholds]


def _named_graphs(graphs: Any) -> list[tuple[str, GraphLike]]:
    if isinstance(graphs, Mapping):
        return [(str(name), graph) for name, graph in graphs.items()]
    # Frames, matrices and NetworkX graphs can be iterated too, but are one graph.
    single = isinstance(graphs, str | os.PathLike) or not isinstance(graphs, Iterable)
    single = single or any(hasattr(graphs, name) for name in ("shape", "nodes", "columns"))
    return _numbered([(_graph_name(graph), graph) for graph in ([graphs] if single else graphs)], "graph")


def _graph_name(graph: GraphLike) -> str:
    if isinstance(graph, str | os.PathLike):
        return os.path.normpath(graph)
    return graph.name if isinstance(graph, Graph) else "graph"


def _numbered(items: list[tuple[str, Any]], anonymous: str) -> list[tuple[str, Any]]:
    """Number the later items that have no name of their own, so that tables tell them apart."""
    return [(f"{name}-{at + 1}" if name == anonymous and at else name, item) for at, (name, item) in enumerate(items)]
