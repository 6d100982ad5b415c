"""The rules for thresholds, and for the other numbers that each vertex has."""

import math
import os
from fractions import Fraction
from functools import partial
from numbers import Integral, Number
from typing import Any, cast

import numpy as np

from ..errors import USE_FORBIDDEN, InputError
from ..graph import Graph
from ..io.labels import LONGEST_NUMBER
from ..io.tables.fields import is_number
from ..units import LARGEST_TOTAL, TOLERANCE
from .distributions import NAMED, spelling
from .numbers import fraction_in
from .vertex_values import POSITIVE, Positive, Quantity, VertexValues, is_drawn, of_degree, path_in, vertex_values

Thresholds = VertexValues

DRAWN_FORMS = ", ".join(map(spelling, NAMED))
FORMS = (
    "a number, majority, strict-majority, constant:K, fraction:F, random[:SEED], positive:RULE, attribute:NAME, "
    f"FILE[:COLUMN]; or drawn in each trial, {DRAWN_FORMS}, linear or cascade:P"
)
AMOUNT_FORMS = "a number, degree, constant:K, fraction:F, random[:SEED], attribute:NAME or FILE[:COLUMN]"
THRESHOLD_BITS = 40
"""A weight is rounded up to a multiple of this many halvings of its target's threshold."""
SHARES = ("fraction", "acceptance")
"""The quantities that cannot exceed 1."""
LARGEST_RANDOM = 100


class _Default(str):
    """Equal to the rule that it holds, and yet told from that rule typed out."""


MAJORITY = _Default("majority")


def is_default(thresholds: Thresholds) -> bool:
    return isinstance(thresholds, _Default)


def resolve(graph: Graph, thresholds: Thresholds) -> np.ndarray:
    """Thresholds in vertex order. Without weights, all that exceed the in-degree become in-degree + 1."""
    return capped(graph, as_given(graph, thresholds))


def without_prefix(given: Thresholds) -> tuple[Thresholds, bool]:
    """And whether it asks for positive thresholds."""
    if isinstance(given, Positive):
        return given.given, True
    is_positive = isinstance(given, str) and given.startswith(POSITIVE)
    return (cast(str, given).removeprefix(POSITIVE), True) if is_positive else (given, False)


def made_positive(graph: Graph, thresholds: np.ndarray) -> np.ndarray:
    """Where they are 0, any one in-neighbour will do, and a vertex that has none must be a seed."""
    least = np.ones(graph.num_vertices, thresholds.dtype)
    if graph.weights is not None:
        least[graph.csr.neighbours] = np.inf
        np.minimum.at(least, graph.csr.neighbours, graph.weights)
    return np.where(thresholds > 0, thresholds, least)


def as_given(graph: Graph, thresholds: Thresholds) -> np.ndarray:
    thresholds, is_positive = without_prefix(thresholds)
    if is_positive:
        return made_positive(graph, as_given(graph, thresholds))
    if isinstance(thresholds, str) and is_number(thresholds) and path_in(thresholds) is None:
        thresholds = (
            int(thresholds) if thresholds.isdecimal() and len(thresholds) <= LONGEST_NUMBER else float(thresholds)
        )
    if isinstance(thresholds, Number) and not isinstance(thresholds, Integral) and graph.weights is None:
        raise InputError(f"threshold {thresholds!r} is ambiguous: write constant:K or fraction:F")
    if graph.weights is not None:
        total = in_weight(graph)
        quantity = Quantity("threshold", False, total, partial(_weighted_rule, graph, total), FORMS)
    else:
        degree = in_degree(graph)
        quantity = Quantity("threshold", True, degree, partial(_rule, degree), FORMS)
    return vertex_values(graph, thresholds, quantity)


def capped(graph: Graph, thresholds: np.ndarray) -> np.ndarray:
    return np.minimum(thresholds, in_degree(graph) + 1).astype(np.int32) if graph.weights is None else thresholds


def from_fractions(graph: Graph, shares: np.ndarray) -> np.ndarray:
    """Thresholds that are each vertex's own share of its in-weight."""
    if graph.weights is not None:
        return shares * in_weight(graph)
    return np.ceil(shares * in_degree(graph) * float(1 - TOLERANCE)).astype(np.int32)


def amounts(graph: Graph, given: VertexValues, noun: str) -> np.ndarray:
    """Any number for each vertex but its threshold."""
    degree = in_degree(graph)
    advice = USE_FORBIDDEN if noun == "cost" else ""
    forms = f"{AMOUNT_FORMS}; or drawn in each trial, {DRAWN_FORMS}" if noun == "fraction" else AMOUNT_FORMS
    if is_drawn(given):
        raise InputError(f"only thresholds and fractions can be drawn in each trial; as the {noun}, use {forms}")
    quantity = Quantity(noun, False, degree, partial(_amount_rule, degree, noun), forms, advice)
    values = vertex_values(graph, given, quantity)
    for wrong in np.flatnonzero(values > 1)[:1] if noun in SHARES else ():
        raise InputError(
            f"the {noun} of vertex {graph.labels[wrong]!r} is {values[wrong]:g}; "
            "it must be from 0 to 1, or a percentage such as 90%"
        )
    return values


def unrounded(graph: Graph, given: Thresholds, fractional: bool) -> np.ndarray:
    """The thresholds of a graph without weights, before they are rounded up."""
    degree = in_degree(graph)
    given, is_positive = without_prefix(given)
    if is_positive:
        return np.where((plain := unrounded(graph, given, fractional)) > 0, plain, 0.5)
    if fractional:
        return amounts(graph, given, "fraction") * degree
    kind, _, argument = given.partition(":") if isinstance(given, str) else ("", "", "")
    if kind in ("majority", "strict-majority"):
        return degree / 2
    if kind == "fraction":
        return degree * float(_share(kind, argument))
    return as_given(graph, given) - 0.5


def in_degree(graph: Graph) -> np.ndarray:
    return np.diff(graph.sources.start).astype(np.int64)


def in_weight(graph: Graph) -> np.ndarray:
    assert graph.weights is not None
    # Summed in order of size, so that the last digits do not depend on the order of the vertices.
    order = np.argsort(graph.weights)
    total = np.bincount(graph.csr.neighbours[order], graph.weights[order], graph.num_vertices).astype(np.float64)
    for wrong in np.flatnonzero(total >= LARGEST_TOTAL)[:1]:
        raise InputError(f"the weights into vertex {graph.labels[wrong]!r} add up to over {LARGEST_TOTAL:g}")
    return total


def _rule(degree: np.ndarray, text: str) -> Any:
    kind, _, argument = text.partition(":")
    if text == "majority":
        return (degree + 1) // 2
    if text == "strict-majority":
        return degree // 2 + 1
    if kind == "constant":
        return np.minimum(degree, min(_natural(text, argument), len(degree)))
    if kind == "fraction":
        share = _share(text, argument)
        return of_degree(degree, lambda count: math.ceil(share * count))
    if kind == "random":
        return np.minimum(degree, _generator(text).integers(1, np.maximum(degree, 1), endpoint=True))
    return None


def _weighted_rule(graph: Graph, total: np.ndarray, text: str) -> Any:
    kind, _, argument = text.partition(":")
    if text == "majority":
        return total / 2
    if text == "strict-majority":
        # Just beyond all that rounding the weights up could add.
        return np.where(total > 0, total / 2 * (1 + (in_degree(graph) + 2) * 2.0 ** (1 - THRESHOLD_BITS)), 1)
    if kind == "constant":
        return np.minimum(total, _decimal(text, argument))
    if kind == "fraction":
        return total * float(_share(text, argument))
    return total * (1 - _generator(text).random(len(total))) if kind == "random" else None


def _amount_rule(degree: np.ndarray, noun: str, text: str) -> Any:
    kind, _, argument = text.partition(":")
    if text == "degree":
        return degree
    is_plain_number = is_number(text) or (noun in (*SHARES, "noise") and fraction_in(text) is not None)
    if kind == "constant" or (is_plain_number and not os.path.exists(text)):
        return np.full(len(degree), _decimal(f"{noun} {text}", argument or text))
    if kind == "random":
        # Each quantity has its own stream, so that costs and rewards differ.
        drawn = _generator(text, *noun.encode()).integers(1, LARGEST_RANDOM, len(degree), endpoint=True)
        return drawn / LARGEST_RANDOM if noun in SHARES or noun == "noise" else drawn
    if noun in SHARES and (kind == "fraction" or text == "majority"):
        return np.full(len(degree), float(_share(text, argument or "1/2")))
    return _rule(degree, text)


def _generator(text: str, *stream: int) -> np.random.Generator:
    seed = _natural(text, text.partition(":")[2] or "0")
    return np.random.default_rng([seed, *stream] if stream else seed)


def _natural(text: str, argument: str) -> int:
    if not argument.isdecimal() or len(argument) > LONGEST_NUMBER:
        raise InputError(f"{text[:60]!r} needs a whole number, 0 or more, after the colon")
    return int(argument)


def _decimal(text: str, argument: str) -> float:
    if (value := fraction_in(argument)) is None or value < 0:
        hint = "; a whole number for thresholds without weights" if text.startswith("constant") else ""
        raise InputError(f"{text[:60]!r} needs a finite number, 0 or more{hint}")
    return float(value)


def _share(text: str, argument: str) -> Fraction:
    if (share := fraction_in(argument)) is None or not 0 <= share <= 1:
        raise InputError(f"{text[:60]!r} needs a number from 0 to 1 after the colon, such as 0.3 or 1/3")
    return share
