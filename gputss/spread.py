"""How far given seed sets spread."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .backends import choose_backend
from .engine.backend import Reach
from .engine.limits import whole
from .engine.workers import Workers, thread_count
from .kernels.arrays import Vertices
from .kernels.cpu.spreading.rounds import NEVER, activation_rounds
from .problem import Problem, as_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike, read_if_path
from .text import some_of


@dataclass(frozen=True)
class Spread:
    """The outcome of one seed set. It is truthy if it meets all that the problem asks."""

    activated: int
    vertices: int
    rounds: int
    """The last round in which a vertex activated. Seeds are active in round 0."""
    backend: str
    cost: float | None = field(default=None, kw_only=True)
    reward: float | None = field(default=None, kw_only=True)
    faults: tuple[str, ...] | None = field(default=None, kw_only=True)
    """The conditions that it breaks."""

    @property
    def valid(self) -> bool:
        return self.activated == self.vertices if self.faults is None else not self.faults

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True)
class Verification(Spread):
    """A spread that also says what happened to each vertex."""

    inactive: list[Any] = field(repr=False)
    activation_round: dict[Any, int] = field(repr=False)
    """The round of every vertex that activates, by label."""

    def __str__(self) -> str:
        if not self.valid:
            faults = "; ".join(self.faults or [f"{len(self.inactive):,} of {self.vertices:,} vertices stay inactive"])
            names = f": {some_of(self.inactive)}" if faults.endswith("stay inactive") else ""
            return f"not valid: {faults}{names}"
        if not self.inactive:
            return f"valid: all {self.vertices:,} vertices are active after round {self.rounds}"
        return (
            f"valid: {self.activated:,} of {self.vertices:,} vertices are active after round {self.rounds}, "
            f"for a reward of {self.reward:,} at a cost of {self.cost:,}"
        )


def _facts(problem: Problem, seeds: Vertices, reach: Reach) -> dict[str, Any]:
    return {
        "activated": reach.activated,
        "vertices": problem.stated.size,
        "rounds": reach.rounds,
        "cost": problem.cost_of(seeds),
        "reward": problem.rewards.value(reach.reward),
        "faults": problem.faults(seeds, reach.activated, reach.reward),
    }


def verify(
    graph: GraphLike, seeds: Iterable[Hashable], thresholds: Thresholds = MAJORITY, *, directed: bool | None = None
) -> Verification:
    """Check a seed set with a plain cascade, on a graph or a `Problem`. The answer is truthy if it meets the goal.

    Raises `InputError` if a seed is not a label of the graph.
    """
    problem = as_problem(graph, thresholds, directed)
    labels_of, numbers = problem.graph.labels_of, np.unique(problem.graph.numbers_of(seeds))
    rounds = activation_rounds(problem.stated.graph, problem.stated.threshold, numbers)
    active = np.flatnonzero(rounds != NEVER)
    return Verification(
        **_facts(problem, numbers, Reach.of(problem.stated, rounds)),
        backend="cpu",
        inactive=labels_of(np.flatnonzero(rounds == NEVER)),
        activation_round=dict(zip(labels_of(active), rounds[active].tolist(), strict=True)),
    )


def spread_batch(
    graph: GraphLike,
    seed_sets: Iterable[Iterable[Hashable]],
    thresholds: Thresholds = MAJORITY,
    *,
    threads: int | None = None,
    backend: str = "auto",
    device: int = 0,
    directed: bool | None = None,
) -> list[Spread]:
    """Propagate many seed sets at once, and say for each how far it spreads and in how many rounds.

    The arguments mean what they do in `solve`. Raises `InputError` if a seed is not a label of the graph.
    """
    problem = as_problem(read_if_path(graph, directed, backend, device), thresholds, directed)
    sets = [np.unique(problem.graph.numbers_of(seeds)) for seeds in seed_sets]
    chosen = choose_backend(backend, whole("device", device))
    with Workers(thread_count(threads)) as workers:
        reached = chosen.spread(problem.stated, sets, workers)
    name = chosen.name
    return [Spread(**_facts(problem, *pair), backend=name) for pair in zip(sets, reached, strict=True)]
