"""A faster `sift`, made on an *excerpt*: a copy of just the part of the graph that the fixed seeds leave inactive.

The copy is numbered in the order of activation, so an avalanche reads memory nearly in sequence.
"""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import DROPPED, NO_VERTICES, Halt, Vertices
from ...kernels.cpu.search.prune import UNKNOWN, Plan, Sifted, sift
from ...kernels.cpu.search.timeline import timeline


def sift_excerpt(
    problem: NumberedProblem, fixed: Vertices, seeds: Vertices, halt: Halt, plan: Plan, hints: Vertices
) -> Sifted:
    """`sift`, for a plan that drops seeds and a set that activates every vertex."""
    residual, original = timeline(problem.graph, problem.threshold, fixed, seeds[::-1].copy(), halt)
    part, inactive = problem.restricted(original, residual, halt), np.flatnonzero(residual[seeds] > 0)
    if halt[0]:
        return sift(*problem.arrays, fixed, seeds, halt)
    number = np.full(problem.size, DROPPED)
    number[original] = np.arange(len(original))
    hints = _renumbered(hints[inactive], number) if len(hints) else hints
    inner = sift(*part.arrays, NO_VERTICES, number[seeds[inactive]], halt, plan._replace(terms=part.terms), hints)

    # The seeds that the fixed ones activate are not in the excerpt. They are dropped, as far as the pass got.
    decided = int(np.append(inactive, len(seeds))[inner.decided])
    outcome, damage = seeds.copy(), np.full(len(seeds), UNKNOWN, np.int64)
    outcome[:decided] = DROPPED
    outcome[inactive], damage[inactive] = _renumbered(inner.seeds, original), inner.damage
    forts = inner.forts._replace(members=original[inner.forts.members])
    # The timeline and the copy each pass over the graph once.
    return Sifted(outcome, damage, forts, decided, inner.work + 2 * problem.cascade_work)


def _renumbered(seeds: Vertices, number: Vertices) -> Vertices:
    renumbered, kept = seeds.copy(), seeds != DROPPED
    renumbered[kept] = number[seeds[kept]]
    return renumbered
