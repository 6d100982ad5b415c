"""Decimal weights, costs and rewards as whole numbers, so that no sum depends on its order."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..graph import Graph, arc_tails
from ..kernels.arrays import Amounts, Csr, WeightedCsr

THRESHOLD_BITS = 40
"""A weight is rounded up to a multiple of this many halvings of its target's threshold."""
IN_WEIGHT_BITS = 58
"""What the kernels have room for. Only a vertex with over 260,000 in-neighbours gets a coarser unit."""
TOTAL_BITS = 50
MOST_DECIMALS = 12
TOLERANCE = Fraction(1, 10**12)


def weighted_arrays(graph: Graph, threshold: np.ndarray) -> tuple[Csr, Csr, Amounts]:
    """The arcs out of and into each vertex with their weights, and the thresholds, all in whole units."""
    assert graph.weights is not None
    tails, heads = arc_tails(graph.csr), graph.csr.neighbours
    bits = np.minimum(THRESHOLD_BITS, IN_WEIGHT_BITS - np.frexp(np.diff(graph.sources.start).astype(float))[1])
    whole = np.where(threshold > 0, np.int64(1) << bits, 0)
    share = np.minimum(graph.weights, threshold[heads]) / np.where(threshold > 0, threshold, 1)[heads]
    weights = np.maximum(np.ceil(share * whole[heads]), 1).astype(np.int64)
    # Both are sorted by their first vertex and then their second.
    inward = weights[np.lexsort((tails, heads))]
    return WeightedCsr(*graph.csr, weights), WeightedCsr(*graph.sources, inward), whole  # type: ignore[return-value]


@dataclass(frozen=True, eq=False)
class Scaled:
    """Numbers as multiples of one unit: exactly if they are short decimals, and otherwise to 15 digits of their sum."""

    amounts: Amounts
    unit: Fraction

    @classmethod
    def ones(cls, count: int) -> "Scaled":
        return cls(np.ones(count, np.int64), Fraction(1))

    @classmethod
    def of(cls, values: np.ndarray) -> "Scaled":
        total = math.fsum(values)
        for decimals in range(MOST_DECIMALS + 1):
            scaled = np.rint(values * 10.0**decimals)
            if total * 10**decimals < 2**TOTAL_BITS and np.array_equal(scaled / 10.0**decimals, values):
                common = int(np.gcd.reduce(scaled.astype(np.int64))) or 1
                return cls(scaled.astype(np.int64) // common, Fraction(common, 10**decimals))
        exponent = math.frexp(total)[1] - TOTAL_BITS
        return cls(
            np.maximum(np.rint(np.ldexp(values, -exponent)), values > 0).astype(np.int64), Fraction(2) ** exponent
        )

    def value(self, amount: int) -> float:
        """A whole number stays one."""
        exact = amount * self.unit
        return int(exact) if exact.denominator == 1 else float(f"{float(exact):.14g}")

    def at_most(self, value: float) -> int:
        return min(math.floor(Fraction(value) * (1 + TOLERANCE) / self.unit), 2 << TOTAL_BITS)

    def at_least(self, value: float | Fraction) -> int:
        return math.ceil(Fraction(value) * (1 - TOLERANCE) / self.unit)
