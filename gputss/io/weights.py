"""Edge weights: finding them in a source, checking them, and joining those of repeated edges."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from .options import Weights

OWN_NAMES = ("weight", "value")


def as_float(value: Any) -> float:
    try:
        # graph-tool writes floats in hexadecimal.
        return float.fromhex(value) if isinstance(value, str) and value.lstrip("-")[:2] == "0x" else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def as_decimals(values: np.ndarray) -> np.ndarray:
    """Doubles. A single-precision 0.1 is taken for the decimal that it prints as."""
    return (
        values.astype(str).astype(float) if values.dtype.kind == "f" and values.itemsize < 8 else values.astype(float)
    )


class Weighed(NamedTuple):
    values: np.ndarray
    origin: str
    """Where they were found, such as "column 'calls'"."""


def from_attributes(records: Sequence[Mapping[str, Any]], wanted: Weights, where: str) -> Weighed | None:
    """One weight for each edge's attributes; NaN where there is none."""
    if not wanted:
        return None
    known = list(dict.fromkeys(name for record in records for name in record))
    names = (
        [str(wanted)]
        if wanted is not True
        else [name for own in OWN_NAMES for name in sorted(known, key=str, reverse=True) if str(name).lower() == own]
    )
    if records and not (names and names[0] in known):
        asked = "weight" if wanted is True else wanted
        raise InputError(f"{where}: no edge attribute {asked!r} (it has: {', '.join(map(str, known)) or 'none'})")
    values = np.array([as_float(record.get(names[0])) for record in records], np.float64)
    return Weighed(values, f"the edge attribute {names[0]!r}" if records else "")


def unnamed(values: Any, wanted: Weights, where: str) -> np.ndarray | None:
    """The weights of a source that has one value for each edge, and no name for it."""
    if not wanted:
        return None
    if wanted is not True and str(wanted).lower() not in OWN_NAMES:
        raise InputError(f"{where}: its values have no name such as {wanted!r}; ask for its own weights without one")
    if np.iscomplexobj(values) and np.imag(values).any():
        raise InputError(f"{where}: its values are complex numbers, which cannot be weights")
    return as_decimals(np.real(values))


def joined(
    tails: np.ndarray,
    heads: np.ndarray,
    weights: np.ndarray,
    mutual: np.ndarray,
    labels: np.ndarray,
    where: str,
    has_arrows: bool,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Distinct arcs in order, their weights, and how many edges were listed both ways but counted once.

    Edges that are `mutual` give an arc each way.
    """

    def fault(tail: int, head: int, problem: str) -> InputError:
        first, second = labels[[tail, head]].tolist()
        return InputError(f"{where}: the edge from {first!r} to {second!r} {problem}")

    for at in np.flatnonzero(~np.isfinite(weights) | (weights < 0))[:1]:
        found = "no weight" if np.isnan(weights[at]) else f"the weight {weights[at]:g}"
        raise fault(tails[at], heads[at], f"has {found}; it must be a finite number, 0 or more")
    or_directed = ", and --directed keeps both" * has_arrows
    size, real = len(labels), (weights > 0) & (tails != heads)
    tails, heads = tails.astype(np.int64), heads.astype(np.int64)
    arcs, sums, counts = _totals((tails * size + heads)[real & mutual], weights[real & mutual])
    reverse = arcs % size * size + arcs // size
    back = np.minimum(np.searchsorted(arcs, reverse), len(arcs) - 1)
    listed_both_ways = (arcs[back] == reverse) & (counts[back] == counts)
    agree = np.isclose(sums, sums[back], rtol=1e-9, atol=0)
    for at in np.flatnonzero(listed_both_ways & ~agree & (counts == 1))[:1]:
        problem = f"has the weight {sums[at]:g} one way and {sums[back[at]]:g} the other"
        raise fault(arcs[at] // size, arcs[at] % size, f"{problem}; --sum-directions adds them{or_directed}")
    kept = ~(listed_both_ways & agree) | (arcs < reverse)
    one_way = real & ~mutual
    arcs, sums, _ = _totals(
        np.concatenate([arcs[kept], reverse[kept], (tails * size + heads)[one_way]]),
        np.concatenate([sums[kept], sums[kept], weights[one_way]]),
    )
    return arcs // max(size, 1), arcs % max(size, 1), sums, int((~kept).sum())


def _totals(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    # Summed in order of size, so that the order of the edges does not matter.
    order = np.lexsort((weights, keys))
    distinct, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    return distinct, np.add.reduceat(weights[order], first) if len(first) else weights, counts
