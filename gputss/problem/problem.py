"""What is to be solved: a labelled graph, its thresholds, what seeds cost, and the goal."""

import copy
import hashlib
import math
import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from .engine.numbered import NumberedProblem
from .engine.units import Scaled, weighted_arrays
from .errors import InputError
from .graph import Graph
from .io.options import Weights
from .kernels.arrays import Vertices
from .kernels.cpu.terms import ALL_ONE, ANY_COST, EVERYONE, FORBIDDEN, Terms
from .read import GraphLike, as_graph, read_seeds
from .text import some_of
from .thresholds import MAJORITY, Thresholds, amounts, from_fractions, is_default, resolve
from .vertex_values import VertexValues, describe

Labels = Iterable[Hashable] | os.PathLike[str]


class Problem:
    """A graph with all that is to be asked of it. It is accepted wherever a graph is.

    By default the goal is the cheapest seeds that activate every vertex.

    Parameters
    ----------
    graph, thresholds, directed
        As in `solve`. With weights, rules apply to a vertex's in-weight, and thresholds may be decimals.
    costs, rewards
        For each vertex, in any form that thresholds take, or ``"degree"``. 1 by default; decimals and 0 will do.
    required, forbidden
        Labels that must, or must not, be seeds; or a `Path` to a file of them.
    weights
        The column or edge attribute that holds the weights, or True for the source's own.
    fractions
        In place of thresholds: each vertex's own share of its in-weight.
    coverage
        Seek the cheapest seeds whose active vertices hold at least this share of all reward.
    budget
        Seek the most reward from seeds that cost at most this; among equals, the cheaper.

    Raises
    ------
    InputError
        If a value is negative, missing or infinite, or the problem has no solution.
    """

    def __init__(
        self,
        graph: GraphLike,
        thresholds: Thresholds = MAJORITY,
        costs: VertexValues | None = None,
        rewards: VertexValues | None = None,
        required: Labels = (),
        forbidden: Labels = (),
        weights: Weights = None,
        fractions: VertexValues | None = None,
        coverage: float | None = None,
        budget: float | None = None,
        directed: bool | None = None,
    ) -> None:
        if fractions is not None and not is_default(thresholds):
            raise InputError("give thresholds or fractions, not both")
        if coverage is not None and budget is not None:
            raise InputError("give a coverage or a budget, not both")
        self.coverage, self.budget = _goal("coverage", coverage, 1), _goal("budget", budget, math.inf)
        self.graph = graph = as_graph(graph, directed=directed, weights=weights)
        self.costs, self.rewards = (
            Scaled.ones(graph.num_vertices) if given is None else Scaled.of(amounts(graph, given, noun))
            for given, noun in ((costs, "cost"), (rewards, "reward"))
        )
        self.required, self.forbidden = _vertices(graph, required), _vertices(graph, forbidden)
        if len(both := np.intersect1d(self.required, self.forbidden)):
            raise InputError(f"both required and forbidden: {some_of(graph.labels_of(both))}")
        parts = {
            "costs": None if costs is None else describe(costs),
            "rewards": None if rewards is None else describe(rewards),
            "weights": None if graph.weights is None else weights if isinstance(weights, str) else "own",
            "required": len(self.required) or None,
            "forbidden": len(self.forbidden) or None,
            "coverage": self.coverage,
            "budget": self.budget,
        }
        self.variant = " ".join(f"{name}={value}" for name, value in parts.items() if value is not None)
        """What sets it apart from the plain problem, for tables."""
        self.has_thresholds = fractions is not None or not is_default(thresholds)
        self.thresholds = str(describe(thresholds)) if fractions is None else f"fractions={describe(fractions)}"
        self._number(resolve(graph, thresholds) if fractions is None else from_fractions(graph, fractions))

    def __repr__(self) -> str:
        return f"<Problem on {self.graph.name!r}: {self.thresholds} {self.variant}".rstrip() + ">"

    def _number(self, threshold: np.ndarray) -> None:
        graph, self._threshold = self.graph, threshold
        arrays = (graph.csr, graph.sources, threshold) if graph.weights is None else weighted_arrays(graph, threshold)
        self.stated = NumberedProblem(arrays[0], arrays[1], arrays[2], self._terms())
        """In numbers, as it was stated. Sets are checked against this."""
        spent, terms = self.stated.cost(self.required), self.stated.terms
        if spent > terms.budget:
            raise InputError(
                f"the required seeds cost {self.costs.value(spent)}, which exceeds the budget of {self.budget}"
            )
        free = arrays[2].copy()
        free[self.required] = 0
        terms = terms._replace(budget=terms.budget - spent * self.stated.budgeted)
        self.numbered = replace(self.stated, threshold=free, terms=terms)
        """What algorithms solve: the required seeds are active by themselves, and paid for."""
        if len(self.forbidden):
            self._check_solvable()

    def _terms(self) -> Terms:
        cost, reward = self.costs.amounts.copy(), self.rewards.amounts
        cost[self.forbidden] = FORBIDDEN
        need = EVERYONE if self.budget is None else 0
        if self.coverage is not None:
            need = self.rewards.at_least(Fraction(self.coverage) * int(reward.sum()) * self.rewards.unit)
            need = EVERYONE if need > reward.sum() - reward.min(initial=ANY_COST) and reward.all() else need
        budget = ANY_COST if self.budget is None else self.costs.at_most(self.budget)
        cost, reward = (ALL_ONE if (each == 1).all() else each for each in (cost, reward))
        return Terms(cost, reward, need, budget)

    def _check_solvable(self) -> None:
        numbered = self.numbered
        allowed = np.setdiff1d(np.arange(numbered.size, dtype=np.uint32), self.forbidden)
        inactive = np.flatnonzero(numbered.residual(allowed) > 0)
        if len(inactive) and not (numbered.partial and numbered.reward(allowed) >= numbered.terms.need):
            names = some_of(self.graph.labels_of(inactive))
            raise InputError(f"no seed set meets the goal, as these forbidden vertices can never activate: {names}")

    @property
    def features(self) -> set[str]:
        """What an algorithm must be able to take."""
        present = {
            "costs": bool((self.costs.amounts != 1).any()),
            "weights": self.stated.weighted,
            "required seeds": len(self.required) > 0,
            "forbidden seeds": len(self.forbidden) > 0,
            "a coverage goal": self.stated.partial and not self.stated.budgeted,
            "a budget": self.stated.budgeted,
        }
        return {name for name in present if present[name]}

    def with_required(self, seeds: Vertices) -> Vertices:
        chosen = np.zeros(self.stated.size, np.bool_)
        chosen[seeds] = chosen[self.required] = True
        return np.flatnonzero(chosen).astype(np.uint32)

    def cost_of(self, seeds: Vertices) -> float:
        return self.costs.value(int(self.costs.amounts[seeds].sum()))

    def value_of(self, amount: int) -> float:
        """A run's reward within a budget, or else its cost, in the user's units."""
        return self.rewards.value(amount) if self.stated.budgeted else self.bound_of(amount)

    def bound_of(self, cost: int) -> float:
        return self.costs.value(cost + self.stated.cost(self.required))

    def amount_of(self, value: float) -> int:
        """The other way round."""
        if self.stated.budgeted:
            return self.rewards.at_least(value)
        return self.costs.at_most(value) - self.stated.cost(self.required)

    def faults(self, seeds: Vertices, activated: int, reward: int) -> tuple[str, ...]:
        """The conditions that distinct seeds break, given how far they spread."""
        labels, terms, found = self.graph.labels_of, self.stated.terms, []
        if len(missing := self.required[~np.isin(self.required, seeds)]):
            found.append(f"required seeds are missing: {some_of(labels(missing))}")
        if len(banned := self.forbidden[np.isin(self.forbidden, seeds)]):
            found.append(f"forbidden vertices are seeds: {some_of(labels(banned))}")
        if self.costs.amounts[seeds].sum() > terms.budget:
            found.append(f"the cost of {self.cost_of(seeds):,} exceeds the budget of {self.budget:,}")
        if reward < terms.need:
            share = reward / self.rewards.amounts.sum()
            found.append(f"it reaches {share:.2%} of the reward, short of the coverage of {self.coverage}")
        if not self.stated.partial and activated < self.stated.size:
            found.append(f"{self.stated.size - activated:,} of {self.stated.size:,} vertices stay inactive")
        return tuple(found)

    @cached_property
    def fingerprint(self) -> str:
        """Digests of the graph, of the threshold values, and of all else but the goal, which follows in plain words."""
        return self._fingerprint(self.graph.fingerprint, self.graph.label_order)

    @cached_property
    def ordered_fingerprint(self) -> str:
        return self._fingerprint(self.graph.ordered_fingerprint, np.arange(self.graph.num_vertices))

    def _fingerprint(self, of_graph: str, order: np.ndarray) -> str:
        if self.graph.weights is None:
            parts = [of_graph, _digest(self._threshold[order].astype("<i4"))]
        else:
            # In-weights are summed in the order of the vertices, which changes their last digits.
            parts = [of_graph, _digest(self._threshold[order].astype("<f4"))]
        roles = np.isin(order, self.required) + 2 * np.isin(order, self.forbidden)
        values = [each.amounts[order] * float(each.unit) for each in (self.costs, self.rewards)]
        if roles.any() or any((each != 1).any() for each in values):
            parts.append(_digest(np.concatenate([roles, *values]).astype("<f8")))
        goal = f" coverage={self.coverage}" if self.coverage is not None else f" budget={self.budget}"
        return "-".join(parts) + goal * (self.coverage is not None or self.budget is not None)

    def renamed(self, graph: str, thresholds: str) -> "Problem":
        other = copy.copy(self)
        other.graph = self.graph if graph == self.graph.name else replace(self.graph, name=graph)
        other.thresholds = thresholds
        return other


def as_problem(source: GraphLike, thresholds: Thresholds = MAJORITY, directed: bool | None = None) -> Problem:
    """The problem that a call's first arguments state."""
    if not isinstance(source, Problem):
        return Problem(source, thresholds, directed=directed)
    if directed not in (None, source.graph.directed):
        raise InputError("give the direction in the Problem, not beside it")
    if is_default(thresholds):
        return source
    if source.has_thresholds:
        raise InputError("give thresholds in the Problem or beside it, not both")
    other = Problem.__new__(Problem)
    vars(other).update({name: value for name, value in vars(source).items() if not name.endswith("fingerprint")})
    other.thresholds, other.has_thresholds = describe(thresholds), True
    other._number(resolve(other.graph, thresholds))
    return other


def _goal(name: str, value: Any, most: float) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most or math.isinf(value):
        raise InputError(f"the {name} must be a number{' from 0 to 1' if most == 1 else ', 0 or more'}, not {value!r}")
    return (
        int(float(value))
        if float(value).is_integer()
        else float(str(value) if isinstance(value, np.floating) else value)
    )


def _vertices(graph: Graph, labels: Labels | None) -> Vertices:
    listed = read_seeds(labels, graph) if isinstance(labels, os.PathLike) else () if labels is None else labels
    return np.unique(graph.numbers_of(listed))


def _digest(values: np.ndarray) -> str:
    return hashlib.sha256(values.tobytes()).hexdigest()[:16]
