"""The settings of one solve, checked before any work starts."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from ..backends import check_backend
from ..engine.limits import Limits, as_real, seconds, time_limit_for, whole
from ..errors import InputError
from .algorithm import Algorithm


@dataclass
class Settings:
    algorithm: Algorithm
    time_limit: float | str | None = None
    iterations: int | None = None
    target: float | None = None
    seed: int = 0
    threads: int | None = None
    backend: str = "auto"
    device: int = 0
    bound: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    alternatives: int | None = None
    disjoint: bool = False

    def __post_init__(self) -> None:
        if self.time_limit is not None and self.time_limit != "paper":
            self.time_limit = seconds(self.time_limit)
        for name, least in (("iterations", 0), ("threads", 1), ("alternatives", 1)):
            if getattr(self, name) is not None:
                setattr(self, name, whole(name, getattr(self, name), least))
        self.target = None if self.target is None else _checked_target(self.target)
        self.seed, self.device = whole("seed", self.seed), whole("device", self.device)
        self.bound = bool(self.bound)
        check_backend(self.backend)
        if self.disjoint and self.alternatives is None:
            raise InputError("disjoint is about alternatives: say how many are wanted")
        if self.alternatives is not None and not self.algorithm.takes_initial:
            raise InputError(f"{self.algorithm.name} gives no alternatives; auto and exact do")
        checked = asdict(self.algorithm.configure(self.options))
        self.options = {name: checked[name] for name in self.options}

    def limits(self, num_vertices: int, target: int | None = None) -> Limits:
        """`target` is this one's, in the problem's own units."""
        limit = None if self.time_limit is None else time_limit_for(self.time_limit, num_vertices)
        return Limits(limit, self.iterations, target)

    def requested(self) -> dict[str, Any]:
        """All that was asked for besides the algorithm's name and the seed, as results store it."""
        names = ("time_limit", "iterations", "target", "threads", "backend", "bound", "options")
        source = {"source": self.algorithm.source} if self.algorithm.source else {}
        several = {"alternatives": self.alternatives, "disjoint": bool(self.disjoint)} if self.alternatives else {}
        return {name: getattr(self, name) for name in names} | source | several


def _checked_target(target: Any) -> float:
    """A whole number becomes an integer, so that 5.0 and 5 name the same run."""
    if isinstance(target, float) and target.is_integer():
        return whole("target", int(target))
    if isinstance(target, int) and math.isnan(as_real(target)):
        raise InputError("the target is too large a number")
    return target if isinstance(target, float) and 0 < target < math.inf else whole("target", target)
