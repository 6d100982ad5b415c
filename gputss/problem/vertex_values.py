"""Turning what a user says about each vertex, in any of its forms, into one number for each."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Number
from typing import Any, NamedTuple, cast

import numpy as np

from ..errors import InputError, suggestion
from ..graph import Graph
from ..io.objects import packages_of
from ..io.vertex_files import MoreVertices, read_values, reference
from ..io.weights import as_decimals, as_float
from .distributions import NAMED, name_of

VertexValues = str | float | os.PathLike[str] | Mapping[Any, Any] | Sequence[Any] | np.ndarray | Callable[[Any], Any]
POSITIVE = "positive:"
"""In front of thresholds in any form of text: those that would be 0 need some influence after all."""


@dataclass(frozen=True)
class Positive:
    """What that prefix says, for thresholds that are not text."""

    given: VertexValues


class Quantity(NamedTuple):
    noun: str
    whole: bool
    degree: np.ndarray
    """What a function is called with."""
    named: Callable[[str], Any]
    """The values of a rule such as ``majority``, or None if there is no such rule."""
    forms: str
    too_large: str = ""
    """What to do instead of giving a huge value."""


def describe(given: VertexValues) -> str:
    """A short name for tables."""
    if isinstance(given, str | os.PathLike):
        return os.fspath(given)
    if isinstance(given, Positive):
        return POSITIVE + describe(given.given)
    if is_drawn(given):
        return name_of(given)
    return f"constant:{given}" if isinstance(given, Number) else "custom"


def read_if_file(graph: Graph, given: VertexValues, noun: str, whole: bool) -> tuple[VertexValues, str]:
    """A file's numbers in the order of the vertices, and the column that they were in. Other forms stay as they are."""
    if (path := path_in(given)) is None:
        return given, ""
    column = read_values(given if isinstance(given, os.PathLike) else path, graph, noun, whole)
    return _by_label(graph, column.values.items(), noun, path), column.origin


def path_in(given: VertexValues) -> str | None:
    if isinstance(given, os.PathLike):
        return os.fspath(given)
    if not isinstance(given, str) or is_rule(given) or given.startswith("attribute:"):
        return None
    return given.removeprefix("file:") if given.startswith("file:") or reference(given) else None


def is_rule(name: str) -> bool:
    """Whether the name of some values says all about them, given the graph."""
    kind, colon, _ = name.removeprefix(POSITIVE).partition(":")
    is_fixed = kind in ("majority", "strict-majority", "degree", "random") or (
        bool(colon) and kind in ("constant", "fraction")
    )
    return is_fixed or is_drawn(name.removeprefix(POSITIVE))


def is_drawn(given: VertexValues) -> bool:
    """Whether it names a distribution or a model."""
    if not isinstance(given, str):
        return callable(getattr(given, "ppf", None))
    return given == "linear" or given.startswith(tuple(f"{kind}:" for kind in (*NAMED, "cascade")))


def vertex_values(graph: Graph, given: VertexValues, quantity: Quantity) -> np.ndarray:
    """Checked numbers, in the order of the vertices."""
    values: Any = given
    if path_in(given) is not None:
        values = read_if_file(graph, given, quantity.noun, quantity.whole)[0]
    elif isinstance(given, str | Number):
        values = _from_text(graph, describe(given), quantity)
    elif hasattr(given, "items"):
        if getattr(given, "dtype", None) in (np.float16, np.float32):
            given = cast(Any, given).astype(str).astype(float)
        values = _by_label(graph, cast(Any, given).items(), quantity.noun, f"{quantity.noun}s", hasattr(given, "index"))
    elif "networkx" in packages_of(given):
        # G.degree can be called, but with a node, not with a degree.
        values = _by_label(graph, cast(Any, given), quantity.noun, f"{quantity.noun}s")
    elif callable(given):
        if packages_of(getattr(given, "__self__", None)) & {"igraph", "networkx"}:
            raise InputError(
                "a function gets a degree, and a graph's method takes a vertex: pass the values, as g.degree()"
            )
        values = of_degree(quantity.degree, given)
    return _checked(graph, values, quantity)


def repeatable(given: VertexValues, values: np.ndarray) -> VertexValues:
    """What gives a quantity again once the graph has weights or has lost its arrows: its rule, or else its values."""
    is_text_rule = isinstance(given, str) and path_in(given) is None
    is_function = callable(given) and not hasattr(given, "items") and "networkx" not in packages_of(given)
    return given if is_text_rule or is_function or isinstance(given, Number) else values


def of_degree(degree: np.ndarray, rule: Callable[[Any], Any]) -> np.ndarray:
    distinct, which = np.unique(degree, return_inverse=True)
    return np.array([rule(count) for count in distinct.tolist()])[which]


def _from_text(graph: Graph, text: str, quantity: Quantity) -> Any:
    kind, _, argument = text.partition(":")
    if (values := quantity.named(text)) is not None:
        return values
    if kind == "attribute":
        if argument not in graph.attributes:
            known = ", ".join(map(str, graph.attributes)) or "none"
            raise InputError(f"{graph.name} has no vertex attribute {argument!r} (it has: {known})")
        return graph.attributes[argument]
    hint = suggestion(kind, re.findall(r"(?:, |or )([a-z-]+)", quantity.forms))
    raise InputError(f"unknown {quantity.noun} {text!r}: use {quantity.forms}{hint}")


def _by_label(graph: Graph, items: Any, noun: str, origin: str, is_table: bool = False) -> list[Any]:
    given: dict[Any, Any] = {}
    for label, value in items:
        if label in given and given[label] != value:
            raise InputError(f"{origin}: vertex {label!r} has two different {noun}s")
        given[label] = value
    if is_table and len(given) > graph.num_vertices and all(label in given for label in graph.labels):
        known = set(graph.labels)
        more = [label for label in given if label not in known]
        raise MoreVertices(f"{graph.name} has no vertex labelled {more[0]!r}", more, origin)
    graph.numbers_of(given)
    try:
        return [given[label] for label in graph.labels]
    except KeyError as error:
        raise InputError(f"{origin}: no {noun} for vertex {error.args[0]!r}") from None


def _checked(graph: Graph, values: Any, quantity: Quantity) -> np.ndarray:
    noun, given = quantity.noun, values.get() if hasattr(values, "__cuda_array_interface__") else values
    try:
        given = np.asarray(given)
    except ValueError:
        raise InputError(f"expected {graph.num_vertices} {noun}s, one number for each vertex") from None
    if given.shape != (graph.num_vertices,):
        raise InputError(f"expected {graph.num_vertices} {noun}s, one for each vertex, but got shape {given.shape}")
    numbers = given if given.dtype.kind in "iuf" else np.array([as_float(value) for value in given.tolist()])
    for wrong in np.flatnonzero(
        ~np.isfinite(numbers) | (numbers < 0) | ((numbers != np.floor(numbers)) & quantity.whole)
    )[:1]:
        value, label = given.tolist()[wrong], graph.labels[wrong]
        if value is None:
            raise InputError(f"no {noun} for vertex {label!r}")
        kind = "whole" if quantity.whole else "finite"
        advice = "" if numbers[wrong] < 0 else quantity.too_large
        raise InputError(
            f"the {noun} of vertex {label!r} is {value!r:.40}; it must be a {kind} number, 0 or more{advice}"
        )
    return as_decimals(numbers)
