"""The parts of a problem, checked and resolved against its graph."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..engine.limits import as_real, shown, whole
from ..errors import USE_FORBIDDEN, InputError
from ..goals import GOALS
from ..graph import Graph
from ..io.tables.fields import is_number
from ..kernels.arrays import NO_VERTICES, Vertices
from ..read import read_seeds
from ..text import some_of
from ..units import LARGEST_TOTAL, Scaled
from ..variant import CONDITIONS
from .thresholds import MAJORITY, amounts, as_given, capped, from_fractions, is_default
from .vertex_values import VertexValues, describe, repeatable

Labels = Iterable[Hashable] | os.PathLike[str]

NOUNS = {"costs": "cost", "rewards": "reward", "acceptance": "acceptance", "noise": "noise"}
"""The parts that are a number for each vertex, besides the thresholds."""


@dataclass(frozen=True, eq=False)
class Values:
    """A number for each vertex."""

    name: str
    values: np.ndarray
    source: VertexValues | None = None
    """What gives them again on the same vertices with other arcs, if that is known."""
    fractional: bool = False
    """For thresholds: whether `source` gives shares of the in-weight."""

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "source": None if callable(self.source) else self.source}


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
    acceptance: Values | None = None
    noise: Values | None = None
    max_rounds: int | None = None

    def __post_init__(self) -> None:
        if len(self.goal) > 1:
            raise InputError(f"give {' or '.join(f'a {keyword}' for keyword in self.goal)}, not both")
        if len(both := np.intersect1d(self.required, self.forbidden)):
            raise InputError(f"both required and forbidden: {some_of(self.graph.labels_of(both))}")

    @cached_property
    def scaled_costs(self) -> Scaled:
        return self._scaled(self.costs, "cost")

    @cached_property
    def scaled_rewards(self) -> Scaled:
        return self._scaled(self.rewards, "reward")

    def _scaled(self, given: Values | None, noun: str) -> Scaled:
        if given is None:
            return Scaled.ones(self.graph.num_vertices)
        values, advice = given.values, USE_FORBIDDEN if noun == "cost" else ""

        def spelt(vertex: int | np.integer) -> str:
            return f"{values[vertex]:g} (vertex {self.graph.labels[vertex]!r})"

        if (values / LARGEST_TOTAL).sum() >= 1:
            raise InputError(f"the {noun}s add up to over {LARGEST_TOTAL:g}, with {spelt(np.argmax(values))}{advice}")
        scaled = Scaled.of(values)
        if (bent := scaled.bent(values)) is not None:
            raise InputError(
                f"the {noun}s span too wide a range to keep each to one part in a million: {spelt(bent)} is lost "
                f"beside {spelt(np.argmax(values))}; round the smallest to 0 or lower the largest{advice}"
            )
        return scaled

    @property
    def described(self) -> dict[str, Any]:
        """A word or number for each part but the thresholds, and None for those that it lacks."""
        return {
            "costs": self.costs and self.costs.name,
            "rewards": self.rewards and self.rewards.name,
            "weights": self.weights,
            "required": len(self.required) or None,
            "forbidden": len(self.forbidden) or None,
            "max_rounds": self.max_rounds,
            "acceptance": self.acceptance and self.acceptance.name,
            "noise": self.noise and self.noise.name,
            **self.goal,
        }


def state(graph: Graph, parts: Mapping[str, Any], base: Statement | None = None) -> Statement:
    """Resolve some arguments of `Problem`. The others are those of `base`, or the defaults."""
    fields: dict[str, Any] = {"graph": graph}
    if base is None or "thresholds" in parts or "fractions" in parts:
        fields |= _thresholds(graph, parts.get("thresholds", MAJORITY), parts.get("fractions"))
    if graph.weights is not None and (base is None or parts.get("weights")):
        fields["weights"] = parts["weights"] if isinstance(parts.get("weights"), str) else "own"
    for name, noun in NOUNS.items():
        if name in parts:
            fields[name] = _amounts(graph, parts[name], noun)
    for name in ("required", "forbidden"):
        if name in parts:
            fields[name] = _vertices(graph, parts[name])
    if "max_rounds" in parts:
        fields["max_rounds"] = None if parts["max_rounds"] is None else whole("max_rounds", parts["max_rounds"])
    goals = {**(base.goal if base else {}), **parts}
    fields["goal"] = {name: _goal(name, goals[name]) for name in GOALS if goals.get(name) is not None}
    return Statement(**fields) if base is None else replace(base, **fields)


def carried_over(statement: Statement, graph: Graph, but: Mapping[str, Any]) -> Statement:
    """The statement on the same vertices with other arcs, without the values that `but` will replace."""

    def source(given: Values, noun: str) -> VertexValues:
        if given.source is None:
            raise InputError(f"a pickled problem cannot work out its {noun} for other arcs: give them again")
        return given.source

    fields: dict[str, Any] = {"graph": graph, **dict.fromkeys(NOUNS)}
    for name, noun in NOUNS.items():
        if name not in but and (old := getattr(statement, name)):
            fields[name] = replace(old, values=amounts(graph, source(old, name), noun))
    if "thresholds" not in but and "fractions" not in but:
        old = statement.thresholds
        again = _resolved(graph, source(old, "thresholds"), old.fractional)
        fields["thresholds"] = replace(old, values=again.values)
    return replace(statement, **fields)


def _thresholds(graph: Graph, thresholds: VertexValues | None, fractions: VertexValues | None) -> dict[str, Any]:
    if fractions is None:
        thresholds = MAJORITY if thresholds is None else thresholds
        return {"thresholds": _resolved(graph, thresholds, False), "has_thresholds": not is_default(thresholds)}
    if thresholds is not None and not is_default(thresholds):
        raise InputError("give thresholds or fractions, not both")
    return {"thresholds": _resolved(graph, fractions, True), "has_thresholds": True}


def _resolved(graph: Graph, given: VertexValues, fractional: bool) -> Values:
    if fractional:
        shares = amounts(graph, given, "fraction")
        return Values(f"fractions={describe(given)}", from_fractions(graph, shares), repeatable(given, shares), True)
    thresholds = as_given(graph, given)
    return Values(str(describe(given)), capped(graph, thresholds), repeatable(given, thresholds))


def _amounts(graph: Graph, given: VertexValues | None, noun: str) -> Values | None:
    if given is None:
        return None
    values = amounts(graph, given, noun)
    name = describe(given)
    if noun in CONDITIONS and is_number(number := name.removeprefix("constant:")) and not os.path.exists(name):
        name = str(float(number)).removesuffix(".0")
    return Values(name, values, repeatable(given, values))


def _vertices(graph: Graph, labels: Labels | None) -> Vertices:
    if isinstance(labels, str) and not os.path.exists(labels):
        raise InputError(f"{labels}: no such file; to name a single vertex, put it in a list: [{labels!r}]")
    if isinstance(labels, str | os.PathLike):
        labels = read_seeds(labels, graph)
    return np.unique(graph.numbers_of(() if labels is None else labels))


def _goal(name: str, value: Any) -> float:
    """A whole number becomes an integer, so that 5.0 and 5 name the same problem."""
    most = GOALS[name].largest
    if isinstance(value, bool) or not 0 <= as_real(value) <= min(most, LARGEST_TOTAL):
        wanted = f"a number from 0 to {min(most, LARGEST_TOTAL):g}"
        raise InputError(f"the {name} must be {wanted}, not {shown(value)}")
    if float(value).is_integer():
        return int(value)
    # A single-precision 0.1 is taken for the decimal that it prints as.
    return float(str(value) if isinstance(value, np.floating) else value)
