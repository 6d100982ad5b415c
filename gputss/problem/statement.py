"""The parts of a problem, checked and resolved against its graph."""

import math
import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..goals import GOALS
from ..graph import Graph
from ..kernels.arrays import NO_VERTICES, Vertices
from ..read import read_seeds
from ..text import some_of
from ..units import Scaled
from .thresholds import MAJORITY, amounts, from_fractions, is_default, resolve
from .vertex_values import VertexValues, describe

Labels = Iterable[Hashable] | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Values:
    """A number for each vertex."""

    name: str
    values: np.ndarray


@dataclass(frozen=True, eq=False)
class Statement:
    graph: Graph
    thresholds: Values
    has_thresholds: bool = False
    """Whether they were given, rather than left to the default."""
    costs: Values | None = None
    rewards: Values | None = None
    required: Vertices = field(default_factory=NO_VERTICES.copy)
    forbidden: Vertices = field(default_factory=NO_VERTICES.copy)
    weights: str | None = None
    goal: Mapping[str, float] = field(default_factory=dict)
    """Its keyword and number, if it has one."""

    def __post_init__(self) -> None:
        if len(self.goal) > 1:
            raise InputError(f"give {' or '.join(f'a {keyword}' for keyword in self.goal)}, not both")
        if len(both := np.intersect1d(self.required, self.forbidden)):
            raise InputError(f"both required and forbidden: {some_of(self.graph.labels_of(both))}")

    @cached_property
    def scaled_costs(self) -> Scaled:
        return self._scaled(self.costs)

    @cached_property
    def scaled_rewards(self) -> Scaled:
        return self._scaled(self.rewards)

    def _scaled(self, given: Values | None) -> Scaled:
        return Scaled.ones(self.graph.num_vertices) if given is None else Scaled.of(given.values)

    @property
    def described(self) -> dict[str, Any]:
        """A word or number for each part but the thresholds, and None for those that it lacks."""
        return {
            "costs": self.costs and self.costs.name,
            "rewards": self.rewards and self.rewards.name,
            "weights": self.weights,
            "required": len(self.required) or None,
            "forbidden": len(self.forbidden) or None,
            **self.goal,
        }


def state(graph: Graph, parts: Mapping[str, Any], base: Statement | None = None) -> Statement:
    """Resolve some arguments of `Problem`. The others are those of `base`, or the defaults."""
    fields: dict[str, Any] = {"graph": graph}
    if base is None or "thresholds" in parts or "fractions" in parts:
        fields |= _thresholds(graph, parts.get("thresholds", MAJORITY), parts.get("fractions"))
    if graph.weights is not None and (base is None or "weights" in parts):
        fields["weights"] = parts["weights"] if isinstance(parts.get("weights"), str) else "own"
    for name in ("costs", "rewards"):
        if name in parts:
            fields[name] = _amounts(graph, parts[name], name.removesuffix("s"))
    for name in ("required", "forbidden"):
        if name in parts:
            fields[name] = _vertices(graph, parts[name])
    goals = {**(base.goal if base else {}), **parts}
    fields["goal"] = {name: _goal(name, goals[name]) for name in GOALS if goals.get(name) is not None}
    return Statement(**fields) if base is None else replace(base, **fields)


def _thresholds(graph: Graph, thresholds: VertexValues, fractions: VertexValues | None) -> dict[str, Any]:
    if fractions is None:
        values = Values(str(describe(thresholds)), resolve(graph, thresholds))
    elif is_default(thresholds):
        values = Values(f"fractions={describe(fractions)}", from_fractions(graph, fractions))
    else:
        raise InputError("give thresholds or fractions, not both")
    return {"thresholds": values, "has_thresholds": fractions is not None or not is_default(thresholds)}


def _amounts(graph: Graph, given: VertexValues | None, noun: str) -> Values | None:
    return None if given is None else Values(describe(given), amounts(graph, given, noun))


def _vertices(graph: Graph, labels: Labels | None) -> Vertices:
    if isinstance(labels, os.PathLike):
        labels = read_seeds(labels, graph)
    return np.unique(graph.numbers_of(() if labels is None else labels))


def _goal(name: str, value: Any) -> float:
    """A whole number becomes an integer, so that 5.0 and 5 name the same problem."""
    most = GOALS[name].largest
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most or math.isinf(value):
        wanted = "a number, 0 or more" if math.isinf(most) else f"a number from 0 to {most}"
        raise InputError(f"the {name} must be {wanted}, not {value!r}")
    if float(value).is_integer():
        return int(float(value))
    # A single-precision 0.1 is taken for the decimal that it prints as.
    return float(str(value) if isinstance(value, np.floating) else value)
