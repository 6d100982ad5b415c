"""The random baselines that field studies use. Each draws a ranking of all vertices.

One draw says little about such a strategy, so under a budget it is also scored over many.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..engine.backend import Cascades
from ..engine.numbered import NumberedProblem
from ..engine.run import Run
from ..engine.trials import REPORTING, streams
from ..graph import arc_tails
from ..kernels.arrays import Amounts, Vertices
from ..kernels.cpu.spreading.batch import REWARD
from .rankings import prefix

DRAWS = (32, 2_000)
DRAWING_WORK = 100_000_000
"""A graph gets as many draws as this allows, within those limits."""

Strategy = Callable[[NumberedProblem, np.random.Generator], Vertices]


def at_random(problem: NumberedProblem, generator: np.random.Generator) -> Vertices:
    return generator.permutation(problem.size).astype(np.uint32)


def friends(problem: NumberedProblem, generator: np.random.Generator) -> Vertices:
    """Random vertices in turn each name a random one of those who influence them (Kim et al., The Lancet 2015)."""
    start, askers = problem.sources.start.astype(np.int64), at_random(problem, generator)
    askers = askers[np.diff(start)[askers] > 0]
    named = problem.sources.neighbours[generator.integers(start[askers], start[askers + 1])]
    ranking = np.concatenate([named, at_random(problem, generator)])
    return ranking[np.sort(np.unique(ranking, return_index=True)[1])]


def clusters(problem: NumberedProblem, generator: np.random.Generator) -> Vertices:
    """A random vertex and then its neighbours, in random order; then the next (Centola, Science 2010)."""
    own = generator.permutation(problem.size).astype(float)
    turn = own.copy()
    np.minimum.at(turn, problem.graph.neighbours, own[arc_tails(problem.graph)])
    return np.argsort(turn + (turn < own) * generator.uniform(0.1, 0.9, problem.size)).astype(np.uint32)


def find(strategy: Strategy, run: Run, options: Any) -> Vertices:
    return prefix(run, strategy(run.problem, np.random.default_rng(run.seed)))


def rewards_of(strategy: Strategy, run: Run) -> Amounts:
    """Of many draws within the budget, each in a trial of its own."""
    problem, generator = run.problem, np.random.default_rng([run.seed, REPORTING])
    count, sets = int(np.clip(DRAWING_WORK // problem.cascade_work, *DRAWS)), []
    for _ in range(count):
        sets.append(problem.with_required(prefix(run, strategy(problem, generator))))
    cascades = Cascades.of(sets, streams(run.seed, REPORTING, 0, count))
    return run.backend.spreader(problem, run.workers, count).run(cascades)[:, REWARD]
