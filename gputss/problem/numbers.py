"""The numbers in a rule's text."""

import re
from fractions import Fraction

_HUGE = re.compile(r"[eE][-+]?[\d_]{4}")
"""An exponent whose exact value would take minutes to work out."""
_LARGEST = 10**300


def fraction_in(text: str) -> Fraction | None:
    """A decimal, a ratio or a percentage, exactly: in floating point, 0.28 * 25 is above 7."""
    try:
        value = None if _HUGE.search(text) else Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return None
    return value if value is not None and abs(value) < _LARGEST else None


def number_in(text: str) -> float | None:
    return None if (value := fraction_in(text)) is None else float(value)
