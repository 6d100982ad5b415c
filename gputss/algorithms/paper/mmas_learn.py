"""A reconstruction of MMAS-Learn: the ant system, with scores multiplied by a learned probability.

The network's shape is that of Ramirez Sanchez, Chacon Sartori and Blum. Its weights, from
scripts/train_mmas_learn.py, and the Q-learning rule are ours.
"""

import json
from importlib.resources import files

import numpy as np

from ...engine.clock import paused
from ...engine.run import Run
from ...kernels.arrays import Vertices
from ...kernels.keys import Keys
from . import mmas

WEIGHTS_FILE = files(__package__).joinpath("mmas_learn.json")
WEIGHTS_SHAPE = (11, 2)
"""A row for each of ten features and one for the bias; a column for "no seed" and one for "seed"."""
EXPLORATION, STEP, DISCOUNT = 0.2, 0.1, 0.5


def probability(features: np.ndarray, weights: np.ndarray) -> Keys:
    """One GraphSAGE layer and a softmax over its two classes."""
    logits = features @ weights[:-1] + weights[-1]
    return (1 / (1 + np.exp(logits[:, 0] - logits[:, 1]))).astype(np.float32)


class LearningGuide(mmas.Guide):
    """Q-learning of whether an ant should use the probability at each stage of convergence.

    An ant is rewarded if its set is the smallest of its iteration.
    """

    def __init__(self, learned: Keys, seed: int) -> None:
        self.factors = [learned, 1.0]
        self.worth, self.generator = np.zeros((len(mmas.STAGES) + 1, 2)), np.random.default_rng(seed)

    def choose(self, stage: int, ants: int) -> list[int]:
        explores, at_random = self.generator.random(ants) < EXPLORATION, self.generator.integers(2, size=ants)
        return list(np.where(explores, at_random, self.worth[stage].argmax()))

    def learn(self, stage: int, choices: list[int], sizes: list[int], next_stage: int) -> None:
        for choice, size in zip(choices, sizes, strict=True):
            aim = (size == min(sizes)) + DISCOUNT * self.worth[next_stage].max()
            self.worth[stage, choice] += STEP * (aim - self.worth[stage, choice])


def find(run: Run, options: mmas.AntOptions) -> Vertices:
    if not run.problem.size:
        return run.greedy
    with paused():
        from ..centralities import features

    weights = np.array(json.loads(WEIGHTS_FILE.read_text()))
    learned = probability(features(run.problem, run.workers, run.seed, run.halt), weights)
    return mmas.find(run, options, LearningGuide(learned, run.seed))
