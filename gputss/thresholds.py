"""Turning what a user says about thresholds into one whole number for each vertex."""

import math
import os
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral, Number
from typing import Any, cast

import numpy as np

from .errors import InputError, suggestion
from .graph import Graph, csr_from_arcs
from .io.labels import LONGEST_NUMBER
from .io.objects import packages_of
from .io.vertex_files import read_values
from .kernels.arrays import NO_VERTICES, Counts

Thresholds = str | int | os.PathLike[str] | Mapping[Any, int] | Sequence[int] | np.ndarray | Callable[[int], int]

FORMS = "majority, strict-majority, constant:K, fraction:F, random[:SEED], attribute:NAME or the path of a file"
_HUGE = re.compile(r"[eE][-+]?[\d_]{4}")
"""An exponent whose exact value would take minutes to work out."""


def describe(thresholds: Thresholds) -> str:
    """A short name for tables."""
    if isinstance(thresholds, str | os.PathLike):
        return os.fspath(thresholds)
    return f"constant:{thresholds}" if isinstance(thresholds, Integral) else "custom"


def check_rule(thresholds: Thresholds) -> None:
    """Raise now for a misspelt rule, before a large graph is read."""
    if isinstance(thresholds, str):
        kind = thresholds.partition(":")[0]
        if kind not in ("attribute", "file") and not os.path.exists(thresholds):
            nothing = csr_from_arcs(0, NO_VERTICES, NO_VERTICES)
            resolve(Graph(nothing, nothing, NO_VERTICES), thresholds)


def resolve(graph: Graph, thresholds: Thresholds) -> Counts:
    """Thresholds in vertex order. All that exceed the in-degree become in-degree + 1, which means the same."""
    degree = np.diff(graph.sources.start).astype(np.int64)
    values: Any
    if isinstance(thresholds, os.PathLike):
        values = _by_label(graph, read_values(thresholds, graph, "threshold", True), os.fspath(thresholds))
    elif isinstance(thresholds, str | Integral):
        values = _named(graph, degree, describe(thresholds))
    elif hasattr(thresholds, "items"):
        values = _by_label(graph, dict(thresholds.items()), "thresholds")
    elif "networkx" in packages_of(thresholds):
        # G.degree can be called, but with a node, not with a degree.
        values = _by_label(graph, dict(cast(Any, thresholds)), "thresholds")
    elif callable(thresholds):
        if packages_of(getattr(thresholds, "__self__", None)) & {"igraph", "networkx"}:
            raise InputError(
                "a function gets a degree, and a graph's method takes a vertex: pass the values, as g.degree()"
            )
        values = _of_degree(degree, thresholds)
    elif isinstance(thresholds, Number):
        raise InputError(f"threshold {thresholds!r} is ambiguous: write constant:K or fraction:F")
    else:
        values = thresholds
    return np.minimum(_whole_numbers(graph, values), degree + 1).astype(np.int32)


def _named(graph: Graph, degree: np.ndarray, text: str) -> Any:
    kind, _, argument = text.partition(":")
    if text == "majority":
        return (degree + 1) // 2
    if text == "strict-majority":
        return degree // 2 + 1
    if kind == "constant":
        return np.minimum(degree, min(_natural(text, argument), graph.num_vertices))
    if kind == "fraction":
        share = _share(text, argument)
        return _of_degree(degree, lambda count: math.ceil(share * count))
    if kind == "random":
        generator = np.random.default_rng(_natural(text, argument or "0"))
        return np.minimum(degree, generator.integers(1, np.maximum(degree, 1), endpoint=True))
    if kind == "attribute":
        if argument not in graph.attributes:
            known = ", ".join(map(str, graph.attributes)) or "none"
            raise InputError(f"{graph.name} has no vertex attribute {argument!r} (it has: {known})")
        return graph.attributes[argument]
    if kind != "file" and not os.path.exists(text):
        hint = suggestion(kind, ("majority", "strict-majority", "constant", "fraction", "random", "attribute"))
        raise InputError(f"unknown threshold {text!r}: use {FORMS}{hint}")
    path = argument if kind == "file" else text
    return _by_label(graph, read_values(path, graph, "threshold", True), path)


def _natural(text: str, argument: str) -> int:
    if not argument.isdecimal() or len(argument) > LONGEST_NUMBER:
        raise InputError(f"threshold {text[:60]!r} needs a whole number, 0 or more, after the colon")
    return int(argument)


def _share(text: str, argument: str) -> Fraction:
    # Read as a fraction, since 0.28 * 25 is above 7 in floating point.
    try:
        if not _HUGE.search(argument) and 0 <= (share := Fraction(argument)) <= 1:
            return share
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"threshold {text[:60]!r} needs a number from 0 to 1 after the colon, such as 0.3 or 1/3")


def _of_degree(degree: np.ndarray, rule: Callable[[int], Any]) -> np.ndarray:
    distinct, which = np.unique(degree, return_inverse=True)
    return np.array([rule(count) for count in distinct.tolist()])[which]


def _by_label(graph: Graph, given: Mapping[Any, Any], origin: str) -> list[Any]:
    graph.numbers_of(given)
    try:
        return [given[label] for label in graph.labels]
    except KeyError as error:
        raise InputError(f"{origin}: no threshold for vertex {error.args[0]!r}") from None


def _whole_numbers(graph: Graph, values: Any) -> np.ndarray:
    given = np.asarray(values.get() if hasattr(values, "__cuda_array_interface__") else values)
    if given.shape != (graph.num_vertices,):
        raise InputError(f"expected {graph.num_vertices} thresholds, one for each vertex, but got shape {given.shape}")
    numbers = given if given.dtype.kind in "iuf" else np.array([_as_float(value) for value in given.tolist()])
    for wrong in np.flatnonzero(~np.isfinite(numbers) | (numbers < 0) | (numbers != np.floor(numbers)))[:1]:
        value, label = given.tolist()[wrong], graph.labels[wrong]
        if value is None:
            raise InputError(f"no threshold for vertex {label!r}")
        raise InputError(f"the threshold of vertex {label!r} is {value!r}; it must be a whole number, 0 or more")
    return numbers


def _as_float(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
