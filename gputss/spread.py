"""How far given seed sets spread."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .backends import CpuBackend, choose_backend
from .cascade import Cascade
from .engine.backend import Cascades
from .engine.check import checked_rounds
from .engine.limits import whole
from .engine.workers import Workers, thread_count
from .errors import InputError
from .kernels.arrays import NEVER, Vertices
from .problem import Problem, as_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike, read_if_path
from .simulate import DEFAULT_TRIALS, run_trials
from .simulation import Simulation
from .text import mean_text, some_of
from .units import TOLERANCE
from .vertex_sets import distinct_numbers_in


@dataclass(frozen=True)
class Spread:
    """The outcome of one seed set. It is truthy if it meets all that the problem asks.

    Attributes
    ----------
    activated, rounds
        How many vertices activate, and the last round in which one does.
    faults
        The conditions that the set breaks, in words.

    Examples
    --------
    >>> import gputss
    >>> (spread,) = gputss.spread_batch([("a", "b"), ("b", "c")], [["a"]])
    >>> bool(spread), spread.activated, spread.rounds
    (True, 3, 2)
    """

    activated: int
    vertices: int
    rounds: int
    """The last round in which a vertex activated. Seeds are active in round 0."""
    backend: str
    cost: float | None = field(default=None, kw_only=True)
    reward: float | None = field(default=None, kw_only=True)
    faults: tuple[str, ...] | None = field(default=None, kw_only=True)
    """The conditions that it breaks."""
    interval: tuple[float, float] | None = field(default=None, kw_only=True)
    trials: int | None = field(default=None, kw_only=True)
    """Under uncertainty, the figures are means over so many trials, and `interval` is that of the reward."""

    @property
    def valid(self) -> bool:
        return self.activated == self.vertices if self.faults is None else not self.faults

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True)
class Verification(Spread):
    """A spread that also says what happened to each vertex.

    Attributes
    ----------
    inactive
        The labels of the vertices that never activate.
    activation_round
        For each other label, its round. Seeds have 0.

    Examples
    --------
    >>> import gputss
    >>> check = gputss.verify([("a", "b"), ("b", "c")], ["a"])
    >>> check.activation_round["c"], check.activated_by["c"]
    (2, ['b'])
    """

    inactive: list[Any] = field(repr=False)
    activation_round: dict[Any, int] = field(repr=False)
    """The round of every vertex that activates, by label. Under uncertainty, these two are as if there were none."""
    cascade: Cascade | None = field(default=None, kw_only=True, repr=False, compare=False)

    @cached_property
    def activated_by(self) -> dict[Any, list[Any]]:
        """For each active vertex that is no seed, the in-neighbours that were active before it."""
        if self.cascade is None:
            raise InputError("this verification does not hold its cascade: call verify again")
        graph, rounds = self.cascade
        activators = self.cascade.activators()
        start, labels = activators.start.tolist(), graph.labels_of(activators.neighbours)
        return {
            graph.labels[vertex]: labels[start[vertex] : start[vertex + 1]] for vertex in np.flatnonzero(rounds > 0)
        }

    def __str__(self) -> str:
        if self.interval is not None:
            verdict = "valid" if self.valid else f"not valid: {'; '.join(self.faults or ())}"
            return f"{verdict}: {self.trials:,} simulated trials give {mean_text(self.reward or 0, self.interval)}"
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


def _facts(problem: Problem, seeds: Vertices, activated: int, rounds: int, reward: int) -> dict[str, Any]:
    return {
        "activated": activated,
        "vertices": problem.stated.size,
        "rounds": rounds,
        "cost": problem.cost_of(seeds),
        "reward": problem.rewards.value(reward),
        "faults": problem.faults(seeds, activated, reward),
    }


def _mean_facts(problem: Problem, seeds: Vertices, trials: Simulation) -> dict[str, Any]:
    """A set falls short only if the whole interval does."""
    at_best = trials.interval[1] / float(problem.rewards.unit) * (1 + float(TOLERANCE))
    return {
        **_facts(problem, seeds, round(trials.activated.mean()), round(trials.rounds.mean()), 0),
        "faults": problem.faults(seeds, int(trials.activated.min()), at_best),
        "reward": trials.mean,
        "interval": trials.interval,
        "trials": trials.trials,
    }


def verify(
    graph: GraphLike, seeds: Iterable[Hashable], thresholds: Thresholds = MAJORITY, *, directed: bool | None = None
) -> Verification:
    """Check a seed set with a plain cascade. The answer is truthy if it meets the goal.

    Under uncertainty it simulates, and rejects a set only if the whole interval is short of the goal.

    Parameters
    ----------
    graph, thresholds, directed
        As in `solve`.
    seeds
        Labels.

    Raises
    ------
    InputError
        If a seed is not a label of the graph.

    Examples
    --------
    >>> import gputss
    >>> check = gputss.verify([("a", "b"), ("b", "c")], ["a"], "constant:2")
    >>> bool(check), check.inactive
    (False, ['b', 'c'])
    """
    problem = as_problem(graph, thresholds, directed)
    labels_of, numbers = problem.graph.labels_of, distinct_numbers_in(problem.graph, seeds)
    rounds = checked_rounds(problem.stated, numbers)
    active = np.flatnonzero(rounds != NEVER)
    if problem.stated.uncertain:
        with Workers(thread_count(None)) as workers:
            (trials,) = run_trials(problem, [("", numbers)], DEFAULT_TRIALS, 0, CpuBackend(), workers)
        facts = _mean_facts(problem, numbers, trials)
    else:
        facts = _facts(problem, numbers, len(active), int(rounds.max(initial=0)), problem.stated.worth(active))
    return Verification(
        **facts,
        backend="cpu",
        cascade=Cascade(problem.graph, rounds),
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

    Parameters
    ----------
    graph, thresholds, threads, backend, device, directed
        As in `solve`.
    seed_sets
        Collections of labels.

    Raises
    ------
    InputError
        If a seed is not a label of the graph.

    Examples
    --------
    >>> import gputss
    >>> spreads = gputss.spread_batch([("a", "b"), ("b", "c")], [["a"], ["a", "c"]], "constant:2")
    >>> [spread.activated for spread in spreads]
    [1, 3]
    """
    problem = as_problem(read_if_path(graph, directed, backend, device), thresholds, directed)
    sets = [distinct_numbers_in(problem.graph, seeds) for seeds in seed_sets]
    chosen = choose_backend(backend, whole("device", device))
    with Workers(thread_count(threads)) as workers:
        if problem.stated.uncertain:
            found = run_trials(problem, [("", seeds) for seeds in sets], DEFAULT_TRIALS, 0, chosen, workers)
            facts = [_mean_facts(problem, seeds, trials) for seeds, trials in zip(sets, found, strict=True)]
        else:
            cascades = Cascades.of(sets, np.zeros(len(sets), np.uint64))
            outcomes = chosen.spreader(problem.stated, workers, len(sets)).run(cascades).tolist()
            facts = [_facts(problem, seeds, *outcome) for seeds, outcome in zip(sets, outcomes, strict=True)]
    return [Spread(**each, backend=chosen.name) for each in facts]
