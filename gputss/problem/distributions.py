"""The distributions that thresholds are drawn from. To add one, write a class and add a line to NAMED."""

from dataclasses import astuple, dataclass, fields
from typing import Any

import numpy as np

from ..errors import InputError
from ..kernels.quantiles import knot_tails
from .numbers import number_in


class Distribution:
    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The values that a draw is below, and those that it is above, with these probabilities."""
        raise NotImplementedError

    @property
    def name(self) -> str:
        parameters: Any = self
        return f"{type(self).__name__.lower()}:{','.join(f'{value:.15g}' for value in astuple(parameters))}"

    @property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest draw. An endless tail is cut off at one in 2^33."""
        lower, upper = self.quantiles(knot_tails())
        return float(lower[0]), float(upper[0])

    @property
    def median(self) -> float:
        return float(self.quantiles(knot_tails())[0][-1])

    def _require(self, holds: bool, condition: str) -> None:
        if not holds:
            raise InputError(f"{self.name}: {condition}")


@dataclass(frozen=True)
class Uniform(Distribution):
    low: float
    high: float

    def __post_init__(self) -> None:
        self._require(self.low <= self.high, "the low end must come first")

    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        width = self.high - self.low
        return self.low + width * tails, self.high - width * tails


@dataclass(frozen=True)
class Normal(Distribution):
    mean: float
    sd: float

    def __post_init__(self) -> None:
        self._require(self.sd >= 0, "the standard deviation must be 0 or more")

    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        from scipy.special import ndtri

        return self.mean + self.sd * ndtri(tails), self.mean - self.sd * ndtri(tails)


@dataclass(frozen=True)
class Beta(Distribution):
    a: float
    b: float

    def __post_init__(self) -> None:
        self._require(min(self.a, self.b) > 0, "both shapes must be above 0")

    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        from scipy.special import betaincinv

        return betaincinv(self.a, self.b, tails), 1 - betaincinv(self.b, self.a, tails)


class Exponential(Distribution):
    """With a mean of 1."""

    name = "exponential"

    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return -np.log1p(-tails), -np.log(tails)


class Tabulated(Distribution):
    """Any object with a `ppf`. Only its quantiles at the knots are kept, so that a problem can always be pickled."""

    def __init__(self, given: Any) -> None:
        self._name, tails = name_of(given), knot_tails()
        try:
            self._lower, self._upper = (np.asarray(given.ppf(each), float) for each in (tails, 1 - tails))
        except Exception as error:
            raise InputError(
                f"{self.name}: its ppf must take an array of probabilities, and each parameter be one number ({error})"
            ) from error
        self._require(self._lower.shape == self._upper.shape == tails.shape, "each parameter must be one number")
        rising = np.concatenate([self._lower, self._upper[::-1]])
        self._require(bool(np.isfinite(rising).all()), "its ppf gives no numbers; check its parameters")
        self._require(bool((np.diff(rising) >= -1e-6 * np.abs(rising[1:])).all()), "its ppf must never fall")

    @property
    def name(self) -> str:
        return self._name

    def quantiles(self, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.interp(tails, knot_tails(), self._lower), np.interp(tails, knot_tails(), self._upper)


NAMED: dict[str, Any] = {"normal": Normal, "uniform": Uniform, "beta": Beta}


def spelling(kind: str) -> str:
    return f"{kind}:{','.join(field.name.upper() for field in fields(NAMED[kind]))}"


def name_of(given: Any) -> str:
    """For a frozen SciPy distribution, its family and parameters."""
    if not (family := getattr(getattr(given, "dist", given), "name", None)):
        return "custom"
    named = [f"{name}:{value}" for name, value in getattr(given, "kwds", {}).items()]
    return f"{family}({','.join([*map(str, getattr(given, 'args', ())), *named])})"


def distribution_in(given: Any) -> Distribution | None:
    if not isinstance(given, str):
        return Tabulated(given) if callable(getattr(given, "ppf", None)) else None
    kind, colon, arguments = given.partition(":")
    if kind not in NAMED or not colon:
        return None
    values = [number_in(text) for text in arguments.split(",")]
    if len(values) != len(fields(NAMED[kind])) or None in values:
        raise InputError(f"{given[:60]!r} needs {len(fields(NAMED[kind]))} numbers, as in {spelling(kind)}")
    return NAMED[kind](*values)
