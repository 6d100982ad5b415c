"""A labelled graph together with its thresholds."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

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
        digest = hashlib.sha256(self.numbered.threshold.astype("<i4").tobytes())
        return f"{self.graph.fingerprint}-{digest.hexdigest()[:16]}"
