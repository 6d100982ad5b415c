"""Thresholds that each trial draws afresh: which kinds there are, and how each becomes the kernels' integers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph
from ..kernels.arrays import Counts
from ..kernels.chance import EACH_ARC, NO_ARCS, ONE_ARC, Chance, centred, scaled
from ..kernels.coins import SURE_ARC
from ..kernels.quantiles import knot_tails, quantile_table
from ..units import LARGEST_TOTAL
from .distributions import Distribution, Exponential, Uniform, distribution_in
from .numbers import number_in
from .thresholds import in_degree, in_weight

LINEAR, CASCADE = "linear", "cascade"
CASCADE_FORMS = "cascade:P, cascade:1/degree or cascade:weights"
FINEST_SHARE = 2.0**-19
"""The least that a vertex's highest threshold can be of the highest draw, if its rule is to fit into 64 bits."""
ALL_BUT_EQUAL = 1e-6


class Drawn:
    """How the thresholds of one graph are drawn."""

    weights: np.ndarray | None
    """What each arc gives toward a threshold; None if all give 1."""

    def highest(self) -> np.ndarray:
        """With weights: for each vertex, a threshold beyond which none need be told apart."""
        raise NotImplementedError

    def chance(self, in_units: Any, threshold: Counts, total: np.ndarray, ceiling: np.ndarray) -> Chance:
        """`in_units` turns an amount for each vertex into its whole units, in which the other arguments are.

        `threshold` is the one without chance, `total` the in-weight, and `ceiling` the `highest`.
        """
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Noise(Drawn):
    """Each threshold is uniform within `reach` of `centre`. If its in-neighbours could meet it, they still can."""

    graph: Graph
    centre: np.ndarray
    reach: np.ndarray

    @property
    def weights(self) -> np.ndarray | None:  # type: ignore[override]
        return self.graph.weights

    def highest(self) -> np.ndarray:
        return np.minimum(self.centre + self.reach, np.maximum(in_weight(self.graph), self.centre))

    def chance(self, in_units: Any, threshold: Counts, total: np.ndarray, ceiling: np.ndarray) -> Chance:
        centre, reach = in_units(self.centre), in_units(self.reach)
        most = np.where(threshold <= total, np.minimum(total, ceiling), ceiling)
        # One that is out of reach in every trial stays as it is, however large.
        fixed = (reach == 0) | (centre - reach > np.maximum(total, most))
        least, most = (np.where(fixed, threshold, end) for end in (threshold > 0, most))
        chance = centred(np.where(fixed, 0, centre), np.where(fixed, 0, reach), least, most)
        spans_all = np.maximum(np.abs(centre - reach), np.abs(centre + reach - total)) <= ALL_BUT_EQUAL * total
        return chance._replace(live_arcs=ONE_ARC if (spans_all | (total == 0)).all() else NO_ARCS)


@dataclass(frozen=True, eq=False)
class Multiples(Drawn):
    """Each threshold is the vertex's `scale` times a draw. It is above 0, and may exceed the in-weight."""

    distribution: Distribution
    scale: np.ndarray
    weights: np.ndarray | None
    total: np.ndarray
    """Each vertex's in-weight."""
    arc_probabilities: np.ndarray | None = None
    """If it is the independent cascade model."""

    def median(self) -> np.ndarray:
        """The thresholds that stand for the drawn ones, where nothing is left to chance."""
        thresholds = self.scale * self.distribution.median
        if self.weights is None:
            return np.clip(np.ceil(thresholds), 1, self.total + 1).astype(np.int32)
        return np.maximum(thresholds, self.highest() * FINEST_SHARE**2)

    def highest(self) -> np.ndarray:
        most = self.scale * self._span()
        return np.where(most > 0, np.clip(2 * self.total, most * FINEST_SHARE, most), 1)

    def chance(self, in_units: Any, threshold: Counts, total: np.ndarray, ceiling: np.ndarray) -> Chance:
        span, (lower, upper) = self._span(), self.distribution.quantiles(knot_tails())
        table = quantile_table(lower / span, upper / span)
        chance = scaled(table, in_units(self.scale * span), np.ones_like(ceiling), ceiling)
        if self.arc_probabilities is None:
            return chance._replace(live_arcs=ONE_ARC if self._is_linear() else NO_ARCS)
        return chance._replace(
            live_arcs=EACH_ARC, arc_odds=np.round(self.arc_probabilities * SURE_ARC).astype(np.uint32)
        )

    def _span(self) -> float:
        """A power of two above every draw that some vertex's in-neighbours could meet."""
        with np.errstate(divide="ignore", invalid="ignore"):
            reachable = np.where(self.scale > 0, self.total / self.scale, 0).max(initial=0)
        highest = min(self.distribution.extremes[1], reachable)
        return float(np.ldexp(1.0, np.frexp(highest * (1 + ALL_BUT_EQUAL))[1])) if highest > 0 else 2.0**-20

    def _is_linear(self) -> bool:
        """Whether each threshold is uniform from 0 to at least the in-weight."""
        tails, (_, high) = knot_tails(), self.distribution.extremes
        lower, upper = self.distribution.quantiles(tails)
        deviation = max(np.abs(lower - tails * high).max(), np.abs(high - upper - lower).max())
        spans_all = (self.total <= self.scale * high * (1 + ALL_BUT_EQUAL)).all()
        return bool(deviation <= ALL_BUT_EQUAL * high and spans_all)


@dataclass(frozen=True, eq=False)
class ThresholdModel:
    """What the user asked for. It holds for any graph."""

    name: str
    distribution: Distribution
    fractional: bool = False

    def on(self, graph: Graph) -> Multiples:
        total = in_degree(graph) if graph.weights is None else in_weight(graph)
        scale = total.astype(float) if self.fractional else np.ones(graph.num_vertices)
        return Multiples(self.distribution, scale, graph.weights, total)

    @property
    def identity(self) -> bytes:
        """The same for models that draw alike, whatever their names. Last digits may differ between libraries."""
        tails = np.array([1e-6, 1e-4, *np.linspace(0.005, 0.5, 100)])
        values = np.concatenate(self.distribution.quantiles(tails))
        return f"{self.fractional} {' '.join(f'{value:.5g}' for value in values)}".encode()


@dataclass(frozen=True, eq=False)
class IndependentCascade(ThresholdModel):
    """An arc of probability p gives -ln(1 - p) toward an exponential threshold, which it then meets with probability p,
    whatever was given before. Where a vertex's arcs are alike, its threshold is counted in arcs instead."""

    probability: float | str = 0.0

    def on(self, graph: Graph) -> Multiples:
        degree = in_degree(graph)
        if self.probability != "weights":
            each = (
                1 / np.maximum(degree, 1) if self.probability == "1/degree" else np.full(len(degree), self.probability)
            )
            return Multiples(self.distribution, 1 / _hazard(each), None, degree, each[graph.csr.neighbours])
        if graph.weights is None:
            raise InputError(
                f"cascade:weights needs a graph with weights: give --weights, or weights= for {graph.name}"
            )
        for arc in np.flatnonzero(graph.weights > 1)[:1]:
            source, target = graph.labels_of(
                np.array([np.searchsorted(graph.csr.start, arc, "right") - 1, graph.csr.neighbours[arc]])
            )
            raise InputError(
                f"cascade:weights takes each weight for a probability, but in {graph.name} that of {source!r} to "
                f"{target!r} is {graph.weights[arc]:g}"
            )
        weights = _hazard(graph.weights)
        total = np.bincount(graph.csr.neighbours, weights, graph.num_vertices)
        return Multiples(self.distribution, np.ones(len(degree)), weights, total, graph.weights)

    @property
    def identity(self) -> bytes:
        return f"{CASCADE} {self.probability!r}".encode()


def _hazard(probability: np.ndarray) -> np.ndarray:
    """-ln(1 - p), kept within what no draw, and what every draw, is met by."""
    with np.errstate(divide="ignore"):
        return np.clip(-np.log1p(-probability), 2.0**-50, 2 * Exponential().extremes[1])


def model_in(given: Any, fractional: bool) -> ThresholdModel | None:
    """The model that some thresholds or fractions name, or None if they are not drawn."""
    kind, _, argument = given.partition(":") if isinstance(given, str) else ("", "", "")
    if kind == LINEAR and not argument:
        return ThresholdModel(LINEAR, Uniform(0, 1), True)
    if kind == CASCADE:
        if fractional:
            raise InputError(f"{given[:60]} is a model of its own: give it as the thresholds, not as fractions")
        probability = argument if argument in ("1/degree", "weights") else number_in(argument)
        if probability is None or (isinstance(probability, float) and not 0 <= probability <= 1):
            raise InputError(f"{given[:60]!r} needs a probability from 0 to 1: use {CASCADE_FORMS}")
        return IndependentCascade(given, Exponential(), probability=probability)
    if (distribution := distribution_in(given)) is None:
        return None
    name = given if isinstance(given, str) else distribution.name
    if not max(map(abs, distribution.extremes)) < LARGEST_TOTAL and isinstance(given, str):
        raise InputError(f"{name[:60]}: its draws exceed {LARGEST_TOTAL:g}")
    if fractional and distribution.median > 1:
        raise InputError(f"fractions={name}: most draws are above 1; write a share as 0.3 or 30%, or give thresholds")
    return ThresholdModel(name, distribution, fractional)
