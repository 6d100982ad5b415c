"""One trial of a `GeneralCase`, from the written contract, in exact fractions."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from reference import splitmix


def in_weight(case, vertex):
    return (case.graph.in_degree if case.graph.is_directed() else case.graph.degree)(vertex, "exact")


def moved_threshold(case, vertex, noise, chance):
    """`chance` is the uniform draw, from 0 to 1."""
    threshold, total = case.threshold[vertex], in_weight(case, vertex)
    if not noise * total:
        return threshold
    is_count = "thresholds" in case.options and not case.options["weights"]
    moved = threshold - Fraction(is_count, 2) + (2 * chance - 1) * noise * total
    moved = max(moved, Fraction(1, 10**9)) if threshold > 0 else moved
    return min(moved, total) if threshold <= total else moved


def trial(case, seeds, acceptance, noise, stream):
    """The round of each vertex that activates."""
    words = {vertex: splitmix(int(stream), vertex) for vertex in case.graph}
    thresholds = [moved_threshold(case, v, noise[v], Fraction(words[v] >> 32, 2**32)) for v in case.graph]
    accepting = [v for v in seeds if words[v] % 2**32 < acceptance[v] * 2**32]
    return replace(case, threshold=thresholds).rounds(accepting)


def star_probability(leaves, acceptance, needed):
    """That at least `needed` of so many seeds accept."""
    return float(np.polynomial.polynomial.polypow([1 - acceptance, acceptance], leaves)[needed:].sum())
