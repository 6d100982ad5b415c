"""What is to be solved: a labelled graph, its thresholds, what seeds cost, and the goal."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from inspect import signature
from typing import Any

import numpy as np

from ..errors import InputError, suggestion
from ..goals import GOALS, Outcome
from ..graph import Graph
from ..io.options import Weights
from ..kernels.arrays import Vertices
from ..read import GraphLike, as_graph
from ..units import Scaled
from ..variant import variant_of
from . import pickles
from .faults import faults
from .fingerprint import fingerprint
from .numbering import as_stated, to_solve
from .statement import Labels, Statement, carried_over, state
from .thresholds import MAJORITY, Thresholds, is_default
from .vertex_values import VertexValues


class Problem:
    """A graph with all that is to be asked of it. It is accepted wherever a graph is.

    By default the goal is the cheapest seeds that activate every vertex.

    Parameters
    ----------
    graph, thresholds, directed
        As in `solve`. With weights, rules apply to a vertex's in-weight, and thresholds may be decimals.
        They may be drawn in each trial: ``"normal:2,0.5"``, ``"uniform:1,3"``, a frozen SciPy distribution,
        ``"linear"``, or ``"cascade:0.02"`` for the independent cascade model.
        If `graph` is a `Problem`, it keeps every part that is not given here.
    costs, rewards
        For each vertex, in any form that thresholds take, or ``"degree"``. 1 by default; decimals and 0 will do.
    required, forbidden
        Labels that must, or must not, be seeds; or the path of a file of them.
    weights
        The column or edge attribute that holds the weights, or True for the source's own.
    fractions
        In place of thresholds: each vertex's own share of its in-weight, or a distribution such as ``"beta:2,5"``.
    coverage
        Seek the cheapest seeds whose active vertices hold at least this share of all reward.
    budget
        Seek the most reward from seeds that cost at most this; among equals, the cheaper.
    max_rounds
        Only vertices that are active after this many rounds count. Seeds are active in round 0.
    acceptance
        The probability that a seed starts active: one number, or one for each vertex. With this, `noise` or drawn
        thresholds, goals are about the mean over random trials.
    noise
        How far a threshold may move either way, as a share of the in-weight: one number, or one for each vertex.

    Raises
    ------
    InputError
        If a value is negative, missing or infinite, cannot be kept precisely, or the problem has no solution.

    Examples
    --------
    >>> import gputss
    >>> problem = gputss.Problem([("a", "b"), ("b", "c")], costs={"a": 3, "b": 5, "c": 1})
    >>> gputss.solve(problem).target_set
    ['c']
    >>> gputss.solve(problem.replace(max_rounds=1)).target_set
    ['a', 'c']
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
        *,
        max_rounds: int | None = None,
        acceptance: VertexValues | None = None,
        noise: VertexValues | None = None,
        **goal: float | None,
    ) -> None:
        parts = {
            "thresholds": thresholds,
            "costs": costs,
            "rewards": rewards,
            "required": required,
            "forbidden": forbidden,
            "weights": weights,
            "fractions": fractions,
            "coverage": coverage,
            "budget": budget,
            "max_rounds": max_rounds,
            "acceptance": acceptance,
            "noise": noise,
        }
        _check_names(goal)
        if isinstance(graph, Problem):
            given = {name: value for name, value in (parts | goal).items() if _is_given(value)}
            self._adopt(graph._restated({**given, "directed": directed}))
        else:
            self._adopt(state(as_graph(graph, directed=directed, weights=weights), parts | goal))

    def replace(self, **parts: Any) -> "Problem":
        """This problem with some parts changed. None takes a part away, and all the others stay.

        It takes the arguments of `Problem`, and shares the graph unless `weights` or `directed` change that.
        """
        _check_names(parts)
        if self.graph.weights is not None and not parts.get("weights", True):
            raise InputError(f"{self.graph.name} was read with weights; read its source again to be without them")
        return Problem.__new__(Problem)._adopt(self._restated(parts))

    def _restated(self, parts: dict[str, Any]) -> Statement:
        graph = as_graph(self.graph, directed=parts.get("directed"), weights=parts.get("weights"))
        base = self.statement if graph is self.graph else carried_over(self.statement, graph, parts)
        return state(graph, parts, base)

    def _adopt(self, statement: Statement) -> "Problem":
        self.statement = statement
        self.stated = as_stated(statement)
        """In numbers, as it was stated. Sets are checked against this."""
        self.numbered = to_solve(statement, self.stated)
        """What algorithms solve."""
        return self

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        self._adopt(attributes.get("statement") or pickles.statement_of(attributes))

    def __getstate__(self) -> dict[str, Any]:
        return {"statement": self.statement}

    def __repr__(self) -> str:
        return f"<Problem on {self.graph.name!r}: {self.thresholds} {self.variant}".rstrip() + ">"

    @property
    def graph(self) -> Graph:
        return self.statement.graph

    @property
    def thresholds(self) -> str:
        return self.statement.thresholds.name

    @property
    def has_thresholds(self) -> bool:
        return self.statement.has_thresholds

    @property
    def costs(self) -> Scaled:
        return self.statement.scaled_costs

    @property
    def rewards(self) -> Scaled:
        return self.statement.scaled_rewards

    @property
    def required(self) -> Vertices:
        return self.statement.required

    @property
    def forbidden(self) -> Vertices:
        return self.statement.forbidden

    @property
    def coverage(self) -> float | None:
        return self.statement.goal.get("coverage")

    @property
    def budget(self) -> float | None:
        return self.statement.goal.get("budget")

    @property
    def max_rounds(self) -> int | None:
        return self.statement.max_rounds

    @property
    def variant(self) -> str:
        """What sets it apart from the plain problem, for tables."""
        return variant_of(self.statement.described)

    @property
    def features(self) -> set[str]:
        """What an algorithm must be able to take."""
        present = {
            "costs": bool((self.costs.amounts != 1).any()),
            "weights": self.stated.weighted,
            "required seeds": len(self.required) > 0,
            "forbidden seeds": len(self.forbidden) > 0,
            "a limit on rounds": self.stated.timed,
            "uncertainty": self.stated.uncertain,
            self.stated.goal.feature: not self.stated.goal.needs_everyone,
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
        return self.rewards.value(amount) if self.stated.goal.figure == "reward" else self.bound_of(amount)

    def bound_of(self, cost: int) -> float:
        return self.costs.value(cost + self.stated.cost(self.required))

    def amount_of(self, value: float) -> int:
        """The other way round."""
        if self.stated.goal.figure == "reward":
            return self.rewards.at_least(value)
        return self.costs.at_most(value) - self.stated.cost(self.required)

    def faults(self, seeds: Vertices, activated: int, reward: float) -> tuple[str, ...]:
        """The conditions that distinct seeds break, given how far they spread."""
        outcome = Outcome(int(self.costs.amounts[seeds].sum()), reward, self.stated.size - activated)
        return tuple(faults(self.statement, self.stated.goal, seeds, outcome))

    @cached_property
    def fingerprint(self) -> str:
        """Digests of all its parts, whatever the order of the vertices."""
        return fingerprint(self.statement, self.graph.fingerprint, self.graph.label_order)

    @cached_property
    def ordered_fingerprint(self) -> str:
        return fingerprint(self.statement, self.graph.ordered_fingerprint, np.arange(self.graph.num_vertices))

    def renamed(self, graph: str, thresholds: str) -> "Problem":
        other, statement = Problem.__new__(Problem), self.statement
        vars(other).update(vars(self))
        other.statement = replace(
            statement,
            graph=self.graph if graph == self.graph.name else replace(self.graph, name=graph),
            thresholds=replace(statement.thresholds, name=thresholds),
        )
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
    return source.replace(thresholds=thresholds)


def part_names() -> list[str]:
    named = [name for name in signature(Problem).parameters if name not in ("graph", "goal")]
    return list(dict.fromkeys([*named, *GOALS]))


def point_to_problem(keywords: Iterable[str]) -> None:
    """Raise if a call that takes a problem was given one of its parts."""
    for name in keywords:
        if name in part_names():
            raise InputError(f"{name} is part of the problem: pass gputss.Problem(graph, {name}=...) as the graph")


def _check_names(keywords: Iterable[str]) -> None:
    for name in keywords:
        if name not in (known := part_names()):
            raise InputError(f"a problem has no part {name!r} (its parts: {', '.join(known)}){suggestion(name, known)}")


def _is_given(value: Any) -> bool:
    return not (value is None or is_default(value) or (isinstance(value, tuple) and not value))
