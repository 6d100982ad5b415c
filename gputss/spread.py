"""How far given seed sets spread."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .backends import choose_backend
from .engine.limits import whole
from .engine.workers import Workers, thread_count
from .kernels.cpu.rounds import NEVER, activation_rounds
from .problem import Problem
from .read import GraphLike, as_graph
from .thresholds import Thresholds


@dataclass(frozen=True)
class Spread:
    """The outcome of one seed set. It is truthy if every vertex activates."""

    activated: int
    vertices: int
    rounds: int
    """The last round in which a vertex activated. Seeds are active in round 0."""
    backend: str

    @property
    def valid(self) -> bool:
        return self.activated == self.vertices

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True)
class Verification(Spread):
    """A spread that also says what happened to each vertex."""

    inactive: list[Any] = field(repr=False)
    activation_round: dict[Any, int] = field(repr=False)
    """The round of every vertex that activates, by label."""

    def __str__(self) -> str:
        if self.valid:
            return f"valid: all {self.vertices:,} vertices are active after round {self.rounds}"
        names = ", ".join(map(str, self.inactive[:10])) + (", ..." if len(self.inactive) > 10 else "")
        return f"not valid: {len(self.inactive):,} of {self.vertices:,} vertices stay inactive: {names}"


def verify(
    graph: GraphLike, seeds: Iterable[Hashable], thresholds: Thresholds = "majority", *, directed: bool | None = None
) -> Verification:
    """Check a seed set with a plain cascade. The answer is truthy if all vertices activate.

    Raises `InputError` if a seed is not a label of the graph.
    """
    graph = as_graph(graph, directed=directed)
    rounds = activation_rounds(graph.csr, Problem.of(graph, thresholds).numbered.threshold, graph.numbers_of(seeds))
    active = np.flatnonzero(rounds != NEVER)
    return Verification(
        activated=len(active),
        vertices=graph.num_vertices,
        rounds=int(rounds.max(initial=0)),
        backend="cpu",
        inactive=graph.labels_of(np.flatnonzero(rounds == NEVER)),
        activation_round=dict(zip(graph.labels_of(active), rounds[active].tolist(), strict=True)),
    )


def spread_batch(
    graph: GraphLike,
    seed_sets: Iterable[Iterable[Hashable]],
    thresholds: Thresholds = "majority",
    *,
    threads: int | None = None,
    backend: str = "auto",
    device: int = 0,
    directed: bool | None = None,
) -> list[Spread]:
    """Propagate many seed sets at once, and say for each how far it spreads and in how many rounds.

    The arguments mean what they do in `solve`. Raises `InputError` if a seed is not a label of the graph.
    """
    graph = as_graph(graph, directed=directed)
    numbered = Problem.of(graph, thresholds).numbered
    sets = [np.unique(graph.numbers_of(seeds)) for seeds in seed_sets]
    chosen = choose_backend(backend, whole("device", device), numbered.size if len(sets) > 1 else 0)
    with Workers(thread_count(threads)) as workers:
        reached = chosen.spread(numbered, sets, workers)
    return [Spread(activated, numbered.size, rounds, chosen.name) for activated, rounds in reached]
