"""A problem as the device kernels take it. An array of one value stands for all arcs or vertices."""

from typing import NamedTuple

import numpy as np
from numba import cuda

from ..arrays import Amounts, Vertices
from ..chance import accepts, drawn_threshold, ends_of, rule_of
from ..rng import draw


class Arcs(NamedTuple):
    start: Vertices
    neighbours: Vertices
    weights: Amounts


class Draws(NamedTuple):
    """Every vertex has a rule here, even if its threshold is fixed."""

    rules: Amounts
    quantiles: Amounts
    odds: Amounts


@cuda.jit(device=True)
def value_of(values: Amounts, index: int) -> int:
    return values[index if len(values) > 1 else 0]


@cuda.jit(device=True)
def arcs_of(graph: Arcs, vertex: int) -> tuple[int, int]:
    """Its first arc, and the one after its last."""
    return np.int64(graph.start[vertex]), np.int64(graph.start[vertex + 1])


@cuda.jit(device=True)
def threshold_in(draws: Draws, stream: np.uint64, vertex: int) -> int:
    rule = rule_of(draws.rules, vertex)
    least, most = ends_of(rule)
    return least if least == most else drawn_threshold(draw(stream, vertex), rule, draws.quantiles)


@cuda.jit(device=True)
def accepts_in(draws: Draws, stream: np.uint64, vertex: int) -> bool:
    return accepts(draw(stream, vertex), value_of(draws.odds, vertex))
