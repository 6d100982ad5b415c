"""Decimal costs and rewards as whole numbers, so that no sum depends on its order."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .kernels.arrays import Amounts

TOTAL_BITS = 50
MOST_DECIMALS = 12
TOLERANCE = Fraction(1, 10**12)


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

    @property
    def total(self) -> int:
        return int(self.amounts.sum())

    def value(self, amount: int) -> float:
        """A whole number stays one."""
        exact = amount * self.unit
        return int(exact) if exact.denominator == 1 else float(f"{float(exact):.14g}")

    def at_most(self, value: float) -> int:
        return min(math.floor(Fraction(value) * (1 + TOLERANCE) / self.unit), 2 << TOTAL_BITS)

    def at_least(self, value: float | Fraction) -> int:
        return math.ceil(Fraction(value) * (1 - TOLERANCE) / self.unit)
