"""A labelled graph together with its thresholds."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from .graph import Graph
from .instance import Instance
from .thresholds import Thresholds, describe, resolve


@dataclass(frozen=True, eq=False)
class Problem:
    graph: Graph
    instance: Instance
    thresholds: str

    @classmethod
    def of(cls, graph: Graph, thresholds: Thresholds) -> "Problem":
        return cls(graph, Instance(graph.csr, graph.sources, resolve(graph, thresholds)), describe(thresholds))

    @cached_property
    def fingerprint(self) -> str:
        """The graph's fingerprint and a digest of the threshold values."""
        digest = hashlib.sha256(self.instance.threshold.astype("<i4").tobytes())
        return f"{self.graph.fingerprint}-{digest.hexdigest()[:16]}"
