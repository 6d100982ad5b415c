"""The max-min ant system of Ramirez Sanchez, Chacon Sartori and Blum (doi:10.1145/3583131.3590396).

It follows a description of their working code, which predates their paper.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...engine.limits import share, whole
from ...engine.run import Run
from ...errors import InputError
from ...kernels.arrays import Vertices
from ...kernels.cpu.paper.ants import construct, new_candidates
from ...kernels.cpu.ranking import rank
from ...kernels.cpu.spreading.cascade import new_cascade
from ...kernels.keys import Keys
from ..options import option

STAGES = (0.2, 0.5, 0.8)
"""Convergence runs from 0, where all pheromone is 0.5, to 1, where all is at a limit. At each of these values, a third
of the weight in an update passes from the iteration's best set to the best since the last restart."""
CONVERGED = 0.99
"""Past this convergence only the best set of all counts, and the next time the pheromone starts afresh."""


@dataclass
class AntOptions:
    ants: int = option(10, "in each iteration")
    determinism: float = option(0.0, "the chance that an ant takes the best candidate")
    """The authors' code has 0.7, with which sets are far larger than the published ones."""
    learning_rate: float = option(0.1, "how far the pheromone moves in an iteration")
    candidates: int | None = option(None, "how many an ant chooses among (default: n/100, but 10 to 1,000)")
    least_pheromone: float = option(0.001, "the most is 1 less this")

    def __post_init__(self) -> None:
        self.ants = whole("ants", self.ants, 1)
        self.candidates = None if self.candidates is None else whole("candidates", self.candidates, 1)
        for name in ("determinism", "learning_rate", "least_pheromone"):
            setattr(self, name, share(name, getattr(self, name)))
        if not 0 < self.least_pheromone < 0.5:
            raise InputError(f"least_pheromone must be above 0 and below 0.5, not {self.least_pheromone}")


class Trail:
    """The pheromone, and the sets that feed it."""

    def __init__(self, size: int, options: AntOptions) -> None:
        self.options, self.pheromone = options, np.full(size, 0.5, np.float32)
        self.best: Vertices | None = None
        self._restart()

    def _restart(self) -> None:
        self.pheromone[:], self.convergence, self.follows_best = 0.5, 0.0, False
        self.restart_best: Vertices | None = None

    @property
    def stage(self) -> int:
        return sum(self.convergence >= edge for edge in STAGES)

    def update(self, found: Vertices) -> None:
        """Learn from an iteration's best set."""
        if self.restart_best is None or len(found) < len(self.restart_best):
            self.restart_best = found
        if self.best is None or len(found) < len(self.best):
            self.best = found
        older, pheromone = self.stage / len(STAGES), self.pheromone
        rate, least = self.options.learning_rate, self.options.least_pheromone
        pheromone *= 1 - rate
        for seeds, weight in (
            [(self.best, 1.0)] if self.follows_best else [(found, 1 - older), (self.restart_best, older)]
        ):
            pheromone[seeds] += rate * weight
        np.clip(pheromone, least, 1 - least, out=pheromone)
        self.convergence = float(np.abs(pheromone - 0.5).mean()) / (0.5 - least)
        if self.convergence > CONVERGED and self.follows_best:
            self._restart()
        elif self.convergence > CONVERGED:
            self.follows_best = True


class Guide:
    """What each ant multiplies the scores by. This one leaves them as they are."""

    def __init__(self) -> None:
        self.factors: list[Keys | float] = [1.0]

    def choose(self, stage: int, ants: int) -> list[int]:
        """For each ant, a position in `factors`."""
        return [0] * ants

    def learn(self, stage: int, choices: list[int], sizes: list[int], next_stage: int) -> None:
        pass


def find(run: Run, options: AntOptions, guide: Guide | None = None) -> Vertices:
    guide, problem, trail = guide or Guide(), run.problem, Trail(run.problem.size, options)
    while problem.size and run.keep_going():
        stage, plain = trail.stage, trail.pheromone * (problem.priority + 1)
        choices = guide.choose(stage, options.ants)
        scores = {choice: plain * guide.factors[choice] for choice in set(choices)}
        ranked = {choice: (score, rank(score)) for choice, score in scores.items()}
        streams = np.random.default_rng([run.seed, run.stopper.iterations]).integers(
            0, 1 << 64, options.ants, np.uint64
        )
        ants = [(*ranked[choice], stream) for choice, stream in zip(choices, streams, strict=True)]
        sets = [seeds for seeds in run.workers.map(partial(_ant, run, options), ants) if seeds is not None]
        run.count_evaluations(len(sets))
        if sets:
            trail.update(found := min(sets, key=len))
            run.offer(found)
        if not run.halted:
            guide.learn(stage, choices, list(map(len, sets)), trail.stage)
    return run.greedy if trail.best is None else trail.best


def _ant(run: Run, options: AntOptions, ant: tuple[Keys, Vertices, np.uint64]) -> Vertices | None:
    if run.halted:
        return None
    (score, order, stream), problem = ant, run.problem
    count = min(options.candidates or min(max(problem.size // 100, 10), 1_000), problem.size)
    room, state = new_candidates(count), new_cascade(problem.threshold)
    seeds = np.empty(problem.size, np.uint32)
    size = construct(problem.graph, problem.threshold, score, order, options.determinism, stream, room, state, seeds)
    return seeds[:size].copy()
