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
from ..graph import Graph, csr_from_arcs
from ..io.vertex_files import MoreVertices, read_seeds, reference
from ..kernels.arrays import NO_VERTICES, Vertices
from ..read import with_isolated
from ..text import some_of
from ..units import LARGEST_TOTAL, Scaled
from ..variant import CONDITIONS
from ..vertex_sets import distinct_numbers_in
from .drawn import ThresholdModel, model_in
from .numbers import number_in
from .surprises import warn_of_surprises
from .thresholds import MAJORITY, amounts, as_given, capped, from_fractions, is_default, made_positive, without_prefix
from .vertex_values import POSITIVE, VertexValues, describe, path_in, read_if_file, repeatable

Labels = Iterable[Hashable] | os.PathLike[str]

AS_FRACTIONS = "fractions="
"""In front of thresholds, as tables name them. So a batch can sweep fractions beside other thresholds."""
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
    column: str = ""
    """Where in a table they were found, in words."""
    model: ThresholdModel | None = None
    """For thresholds that each trial draws. `values` are then their medians."""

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
        if self.thresholds.model and self.noise and self.noise.values.any():
            raise InputError(
                f"the thresholds {self.thresholds.name} are drawn already, so they take no noise: give one or the other"
            )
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


def state(graph: Graph, parts: Mapping[str, Any], base: Statement | None = None, warn: bool = True) -> Statement:
    """Resolve some arguments of `Problem`. The others are those of `base`, or the defaults."""
    try:
        statement = _state(graph, parts, base)
    except MoreVertices as found:
        graph = with_isolated(graph, found.labels, found.where)
        try:
            base = base and carried_over(base, graph, parts)
        except InputError:
            raise InputError(f"{found}, and the problem's other parts have no value for it") from None
        return state(graph, parts, base, warn)
    if warn and not statement.thresholds.model and (base is None or statement.thresholds is not base.thresholds):
        warn_of_surprises(graph, statement.thresholds.values, statement.thresholds.name)
    return statement


def _state(graph: Graph, parts: Mapping[str, Any], base: Statement | None) -> Statement:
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
            fields[name] = _vertices(graph, parts[name], name)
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
        values = (
            old.model.on(graph).median()
            if old.model
            else _resolved(graph, source(old, "thresholds"), old.fractional).values
        )
        fields["thresholds"] = replace(old, values=values)
    return replace(statement, **fields)


def _thresholds(graph: Graph, thresholds: VertexValues | None, fractions: VertexValues | None) -> dict[str, Any]:
    if fractions is None and isinstance(thresholds, str) and thresholds.startswith(AS_FRACTIONS):
        fractions, thresholds = thresholds.removeprefix(AS_FRACTIONS), None
    if fractions is None:
        thresholds = MAJORITY if thresholds is None else thresholds
        return {"thresholds": _resolved(graph, thresholds, False), "has_thresholds": not is_default(thresholds)}
    if thresholds is not None and not is_default(thresholds):
        raise InputError("give thresholds or fractions, not both")
    return {"thresholds": _resolved(graph, fractions, True), "has_thresholds": True}


def _resolved(graph: Graph, given: VertexValues, fractional: bool) -> Values:
    name, (given, is_positive) = str(describe(given)), without_prefix(given)
    if model := model_in(given, fractional):
        name = f"fractions={model.name}" if fractional else model.name
        return Values(name, model.on(graph).median(), fractional=fractional, model=model)
    noun = "fraction" if fractional else "threshold"
    given, column = read_if_file(graph, given, noun, graph.weights is None and not fractional)
    numbers = amounts(graph, given, noun) if fractional else as_given(graph, given)
    thresholds = from_fractions(graph, numbers) if fractional else capped(graph, numbers)
    source: VertexValues | None = repeatable(given, numbers)
    if is_positive:
        thresholds = made_positive(graph, thresholds)
        # The least share that is not 0 is rounded up to one in-neighbour.
        source = (
            POSITIVE + source if isinstance(source, str) else np.where(numbers > 0, numbers, 1e-9 if fractional else 1)
        )
    return Values(f"fractions={name}" if fractional else name, thresholds, source, fractional, column)


def _amounts(graph: Graph, given: VertexValues | None, noun: str) -> Values | None:
    if given is None:
        return None
    name, (given, column) = describe(given), read_if_file(graph, given, noun, False)
    values = amounts(graph, given, noun)
    if (
        noun in CONDITIONS
        and (number := number_in(name.removeprefix("constant:"))) is not None
        and not os.path.exists(name)
    ):
        name = str(number).removesuffix(".0")
    return Values(name, values, repeatable(given, values), column=column)


def _vertices(graph: Graph, labels: Labels | None, part: str) -> Vertices:
    if isinstance(labels, str) and not reference(labels):
        raise InputError(f"{labels}: no such file; to name a single vertex, put it in a list: [{labels!r}]")
    if isinstance(labels, str | os.PathLike):
        labels = read_seeds(labels, graph, part)
    return distinct_numbers_in(graph, () if labels is None else labels)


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


def check_rule(thresholds: VertexValues) -> None:
    """Raise now for a misspelt rule, before a large graph is read."""
    if isinstance(thresholds, str):
        thresholds = thresholds.removeprefix(POSITIVE)
        if not (
            model_in(thresholds, False) or thresholds.startswith(("attribute:", AS_FRACTIONS)) or path_in(thresholds)
        ):
            nothing = csr_from_arcs(0, NO_VERTICES, NO_VERTICES)
            as_given(Graph(nothing, nothing, NO_VERTICES, weights=np.empty(0)), thresholds)
