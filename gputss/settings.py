"""The settings of one solve, checked before any work starts."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from numbers import Integral, Real
from typing import Any

from .algorithms import lookup
from .backends import BACKENDS
from .errors import InputError
from .run import Limits


def whole(name: str, value: Any, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}")
    return int(value)


def seconds(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds or 'paper', not {value!r}")
    return float(value)


def time_limit_for(time_limit: float | str, num_vertices: int) -> float:
    return max(100.0, num_vertices / 100) if time_limit == "paper" else seconds(time_limit)


@dataclass
class Settings:
    algorithm: str = "auto"
    time_limit: float | str | None = None
    iterations: int | None = None
    target: int | None = None
    seed: int = 0
    threads: int | None = None
    backend: str = "auto"
    device: int = 0
    bound: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.time_limit is not None and self.time_limit != "paper":
            self.time_limit = seconds(self.time_limit)
        for name, least in (("iterations", 0), ("target", 0), ("threads", 1)):
            if getattr(self, name) is not None:
                setattr(self, name, whole(name, getattr(self, name), least))
        self.seed, self.device = whole("seed", self.seed), whole("device", self.device)
        if self.backend not in BACKENDS:
            raise InputError(f"unknown backend {self.backend!r}: use {', '.join(BACKENDS)}")
        checked = asdict(lookup(self.algorithm).configure(self.options))
        self.options = {name: checked[name] for name in self.options}

    def limits(self, num_vertices: int) -> Limits:
        limit = None if self.time_limit is None else time_limit_for(self.time_limit, num_vertices)
        return Limits(limit, self.iterations, self.target)

    def requested(self) -> dict[str, Any]:
        """All that was asked for besides the algorithm and seed, as results store it."""
        names = ("time_limit", "iterations", "target", "threads", "backend", "bound", "options")
        return {name: getattr(self, name) for name in names}
