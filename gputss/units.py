"""Decimal costs and rewards as whole numbers, so that no sum depends on its order."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .kernels.arrays import Amounts

TOTAL_BITS = 50
MOST_DECIMALS = 12
TOLERANCE = Fraction(1, 10**12)
"""A budget or a need that misses an amount by no more than this share of itself is taken for a rounding error."""
PRECISION = 1e-6
"""How far a value may be from the one that stands for it, as a share of itself."""
TAIL = 0.01
"""This share of the values may be off by up to this much, since a large random sample holds some tiny ones."""
LARGEST_TOTAL = 1e300


@dataclass(frozen=True, eq=False)
class Scaled:
    """Numbers as multiples of one unit: exactly if they are short decimals, and otherwise to 15 digits of their sum."""

    amounts: Amounts
    unit: Fraction
    exact: bool = True

    @classmethod
    def ones(cls, count: int) -> "Scaled":
        return cls(np.ones(count, np.int64), Fraction(1))

    @classmethod
    def of(cls, values: np.ndarray) -> "Scaled":
        """They must add up to less than LARGEST_TOTAL."""
        total = math.fsum(values)
        for decimals in range(MOST_DECIMALS + 1):
            if total * 10**decimals >= 2**TOTAL_BITS:
                break
            scaled = np.rint(values * 10.0**decimals)
            if np.array_equal(scaled / 10.0**decimals, values):
                common = int(np.gcd.reduce(scaled.astype(np.int64))) or 1
                return cls(scaled.astype(np.int64) // common, Fraction(common, 10**decimals))
        exponent = math.frexp(total)[1] - TOTAL_BITS
        amounts = np.maximum(np.rint(np.ldexp(values, -exponent)), values > 0)
        return cls(amounts.astype(np.int64), Fraction(2) ** exponent, exact=False)

    def bent(self, values: np.ndarray) -> int | None:
        """The position of the value that it keeps worst, if it does not keep them well enough."""
        if self.exact:
            return None
        error = np.abs(self.amounts * float(self.unit) - values)
        imprecise = np.flatnonzero(error > PRECISION * values)
        if len(imprecise) <= TAIL * np.count_nonzero(values) and (error <= TAIL * values).all():
            return None
        return int(imprecise[np.argmin(values[imprecise])])

    @property
    def total(self) -> int:
        return int(self.amounts.sum())

    def value(self, amount: float) -> float:
        """A whole number stays one."""
        if isinstance(amount, float):
            return amount * float(self.unit)
        product = int(amount) * self.unit
        if product.denominator == 1:
            return int(product)
        return float(product) if self.exact else float(f"{float(product):.14g}")

    def values(self, amounts: np.ndarray) -> np.ndarray:
        """The same for many, or for means."""
        if self.unit == 1:
            return amounts
        return (
            amounts * float(self.unit.numerator) / self.unit.denominator if self.exact else amounts * float(self.unit)
        )

    def at_most(self, value: float) -> int:
        amount = Fraction(value) / self.unit
        return min(math.floor(amount + self._slack(amount)), 2 << TOTAL_BITS)

    def at_least(self, value: float | Fraction) -> int:
        amount = Fraction(value) / self.unit
        return math.ceil(amount - self._slack(amount))

    def _slack(self, amount: Fraction) -> Fraction:
        # Where amounts are exact, a whole unit is a real difference.
        return min(amount * TOLERANCE, Fraction(1, 2)) if self.exact else amount * TOLERANCE
