"""Racing many sets on common trials. After each *lap* of trials the worse sets drop out, and the rest get more."""

import math
from collections.abc import Iterator
from typing import cast

import numpy as np

from ...engine.backend import Cascades, SeedSets
from ...engine.run import Run
from ...engine.sampled import FEWEST_TRIALS, MOST_TRIALS, SampledEvaluator
from ...engine.trials import RACING, streams
from ...kernels.arrays import Vertices
from ...kernels.cpu.spreading.batch import REWARD
from .affordable import affordable_sets

CASCADES_AT_ONCE = 1 << 18
THINNING = 4
"""One set in so many goes on to the next lap."""
LEAST_WORK = 200
"""What even the smallest cascade costs."""


class Race:
    def __init__(self, run: Run, sets: list[tuple[int, ...]], first_trial: int = 0) -> None:
        self.run, self.sets = run, sets
        required = tuple(run.problem.required.tolist())
        self.planted = SeedSets.of([required + each for each in sets])
        self.running = np.arange(len(sets))
        """The sets that are still in the race, the leader first."""
        self.totals = np.zeros(len(sets))
        self.trials = first_trial

    @property
    def leader(self) -> Vertices:
        return np.array(self.sets[self.running[0]], np.uint32)

    def rewards(self, which: np.ndarray, trials: int) -> Iterator[np.ndarray]:
        """A row for each of some sets, over the next lap's trials, in parts."""
        run, drawn = self.run, streams(self.run.seed, RACING, self.trials, trials)
        spreader = cast(SampledEvaluator, run.evaluator).spreader
        for part in np.array_split(which, min(math.ceil(len(which) * trials / CASCADES_AT_ONCE), len(which))):
            outcomes = spreader.run(Cascades.crossed(self.planted.take(part), drawn), halt=run.halt)
            run.count_evaluations(len(part))
            yield outcomes[:, REWARD].reshape(len(part), trials)
            if run.halted:
                return

    def book(self, means: np.ndarray, trials: int, going_on: np.ndarray | slice = slice(None)) -> None:
        """End a lap, in which the running sets had these means. Only those `going_on` stay."""
        self.totals[self.running] += trials * means
        self.trials += trials
        kept = self.running[going_on]
        self.running = kept[np.argsort(-self.totals[kept], kind="stable")]


def best_of_the_first(run: Run, ranking: Vertices, budget: int, work: int) -> Vertices | None:
    """Race all sets within a budget that can be made from the first vertices of a ranking, as many as `work` allows.

    Returns None if those are too few to give much choice. This is successive halving (Karnin et al., ICML 2013).
    """
    problem = run.problem
    reward = -run.incumbent.standing.forgone if problem.goal.has_budget else problem.goal.need
    cascades = work / (LEAST_WORK + problem.cascade_work * reward / max(problem.total_reward, 1))
    sets, count = None, 2 * len(run.best) + 1
    while budget >= 0 and (more := affordable_sets(problem, ranking[:count], budget, int(cascades) // FEWEST_TRIALS)):
        sets, count, was_all = more, math.ceil(1.5 * count), count >= len(ranking)
        if was_all:
            break
    if sets is None or run.halted:
        return None
    race = Race(run, sets)
    while len(race.running) > 1:
        trials = min(int(cascades) // len(race.running), MOST_TRIALS)
        means = [part.mean(axis=1) for part in race.rewards(race.running, trials)]
        if run.halted:
            return None
        race.book(np.concatenate(means), trials)
        race.running = race.running[: math.ceil(len(race.running) / THINNING)]
    return race.leader
