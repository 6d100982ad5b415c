"""Warnings about thresholds that are valid, but give an answer that would mislead."""

import logging

import numpy as np

from ..errors import USE_FRACTIONS
from ..graph import Graph, arc_tails
from ..text import some_of
from .thresholds import in_weight
from .vertex_values import POSITIVE, is_rule

log = logging.getLogger("gputss")


def warn_of_surprises(graph: Graph, thresholds: np.ndarray, name: str) -> None:
    for warning in filter(None, (_self_starters(graph, thresholds, name), _shares(graph, thresholds, name))):
        log.warning("%s: %s", graph.name, warning)


def _self_starters(graph: Graph, thresholds: np.ndarray, name: str) -> str | None:
    starters = (thresholds <= 0) & (np.diff(graph.csr.start) > 0)
    if not starters.any():
        return None
    arcs = starters[arc_tails(graph.csr)]
    weights = None if graph.weights is None else graph.weights[arcs]
    received = np.bincount(graph.csr.neighbours[arcs], weights, graph.num_vertices)
    if not ((thresholds > 0) & (received >= thresholds * (1 - 1e-9))).any():
        return None
    flag, rule = ("--fractions", name[len("fractions=") :]) if name.startswith("fractions=") else ("--threshold", name)
    advice = "give them a threshold above 0" if rule == "custom" else f"give {flag} {POSITIVE}{rule}"
    unnamed = ", as nobody influences them" if not np.diff(graph.sources.start)[starters].any() else ""
    return (
        f"{starters.sum():,} of the vertices have threshold 0{unnamed}, so they start by themselves and activate "
        f"others ({some_of(graph.labels_of(np.flatnonzero(starters)[:11]))}); to make them wait or be seeds, {advice}"
    )


def _shares(graph: Graph, thresholds: np.ndarray, name: str) -> str | None:
    """Where in-weights add up to 1, shares and amounts are the same."""
    if graph.weights is None or name.startswith("fractions=") or (is_rule(name) and "constant:" not in name):
        return None
    if thresholds.max(initial=0) > 1 or not (thresholds % 1).any():
        return None
    total = in_weight(graph)
    if np.allclose(total[total > 0], 1, rtol=0.02) or np.all((thresholds <= total) & (total < 1)):
        return None
    return f"no threshold is above 1, and they were read as amounts of weight{USE_FRACTIONS}"
