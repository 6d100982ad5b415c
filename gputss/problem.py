"""A labelled graph together with its thresholds."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .engine.numbered import NumberedProblem
from .graph import Graph
from .thresholds import Thresholds, describe, resolve


@dataclass(frozen=True, eq=False)
class Problem:
    graph: Graph
    numbered: NumberedProblem
    thresholds: str

    @classmethod
    def of(cls, graph: Graph, thresholds: Thresholds) -> "Problem":
        return cls(graph, NumberedProblem(graph.csr, graph.sources, resolve(graph, thresholds)), describe(thresholds))

    @cached_property
    def fingerprint(self) -> str:
        """The graph's fingerprint and a digest of the threshold values."""
        return f"{self.graph.fingerprint}-{_digest(self.numbered.threshold[self.graph.label_order])}"

    @cached_property
    def ordered_fingerprint(self) -> str:
        return f"{self.graph.ordered_fingerprint}-{_digest(self.numbered.threshold)}"


def _digest(values: np.ndarray) -> str:
    return hashlib.sha256(values.astype("<i4").tobytes()).hexdigest()[:16]
