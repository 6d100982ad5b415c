"""A set of vertices as a program may give it: a collection of labels, or a flag for each vertex."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .errors import InputError
from .graph import Graph
from .kernels.arrays import Vertices, distinct

_YES, _NO = ("1", "1.0", "true", "yes", "y", "x"), ("0", "0.0", "false", "no", "n", "")


def flag_in(value: Any) -> bool | None:
    """None if it says neither yes nor no. Stata's value label comes before its number, since no may be 2."""
    for text in (getattr(value, "meaning", None), value):
        if text is not None and (word := str(text).lower()) in (*_YES, *_NO):
            return word in _YES
    return None


def numbers_in(graph: Graph, given: Any) -> Vertices:
    """The set's vertices, in its order. Raises `InputError` if it could be either labels or flags."""
    is_series = hasattr(given, "index") and hasattr(given, "dtype")
    if isinstance(given, Mapping) or (is_series and _are_flags(graph, given.tolist(), "pass series == 1")):
        flags = {label: flag_in(value) for label, value in given.items()}
        graph.numbers_of(flags)
        # A mapping to anything else, such as scores, stands for its keys.
        are_keys = None in flags.values()
        return graph.numbers_of([label for label, flag in flags.items() if flag or are_keys])
    if isinstance(given, list | tuple | np.ndarray) and _are_flags(graph, given, "pass booleans, such as mask == 1"):
        if len(given) != graph.num_vertices:
            raise InputError(f"a mask needs a flag for each of the {graph.num_vertices:,} vertices, not {len(given):,}")
        return np.flatnonzero([bool(flag_in(value)) for value in given]).astype(np.uint32)
    return graph.numbers_of(given)


def distinct_numbers_in(graph: Graph, given: Any) -> Vertices:
    """The same in ascending order, without repeats."""
    return distinct(numbers_in(graph, given))


def _are_flags(graph: Graph, values: Any, way_out: str) -> bool:
    if not len(values) or any(flag_in(value) is None for value in values):
        return False
    if all(isinstance(value, bool | np.bool_) for value in values):
        return not any(isinstance(label, bool) for label in graph.labels[:2])
    if len(values) != graph.num_vertices or len(values) == len(set(values)):
        return False
    if set(values) <= set(graph.labels):
        raise InputError(
            f"these may be labels, or a flag for each vertex: for flags, {way_out}; for labels, drop the repeats"
        )
    return True
