"""When a run must end, and checks on the numbers that say so."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from ..errors import InputError

DEFAULT_SECONDS = 60.0


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None
    iterations: int | None = None
    target: int | None = None

    @property
    def open_ended(self) -> bool:
        """No limit that is sure to be reached: the run ends when it stalls, or after DEFAULT_SECONDS."""
        return self.seconds is None and self.iterations is None

    @property
    def deadline(self) -> float:
        if self.seconds is None:
            return DEFAULT_SECONDS if self.open_ended else math.inf
        return self.seconds


def as_real(value: Any) -> float:
    """NaN, which fails every test of a range, for anything but a number that a double can hold."""
    try:
        return float(value) if isinstance(value, Real) else math.nan
    except OverflowError:
        return math.nan


def shown(value: Any) -> str:
    return "one so large" if isinstance(value, int) and value.bit_length() > 1_000 else f"{value!r:.60}"


def whole(name: str, value: Any, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {shown(value)}")
    return int(value)


def share(name: str, value: Any) -> float:
    if not 0 <= as_real(value) <= 1:
        raise InputError(f"{name} must be a number from 0 to 1, not {shown(value)}")
    return float(value)


def seconds(value: Any) -> float:
    if isinstance(value, bool) or not 0 < as_real(value) < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds or 'paper', not {shown(value)}")
    return float(value)


def time_limit_for(time_limit: float | str, num_vertices: int) -> float:
    return max(100.0, num_vertices / 100) if time_limit == "paper" else seconds(time_limit)
