"""The rewards of many prefixes of a ranking, from one cascade for each trial. It takes no limit on rounds."""

import numpy as np

from ...arrays import Amounts, Halt, Vertices, Words
from ...chance import accepts
from ...jit import lean_kernel
from ...rng import draw
from ..spreading.batch import Model
from ..spreading.cascade import Cascade, plant, restart
from ..spreading.tentative import flood
from ..terms import total_of
from .stages import draw_thresholds


@lean_kernel
def prefix_rewards(
    model: Model, ranking: Vertices, lengths: Amounts, streams: Words, state: Cascade, rewards: Amounts, halt: Halt
) -> None:
    """Fill a row of `rewards` for each trial, with a column for each of the rising `lengths`."""
    odds = model.chance.odds
    for trial, stream in enumerate(streams):
        if halt[0]:
            return
        draw_thresholds(model, stream, state.residual)
        head = tail = restart(model.graph, state.residual, state)
        planted, counted, reward = 0, 0, 0
        for column, length in enumerate(lengths):
            for seed in ranking[planted:length]:
                if not len(odds) or accepts(draw(stream, seed), odds[seed]):
                    tail = plant(state, seed, tail)
            head = tail = flood(model.graph, state, head, tail)[0]
            reward += total_of(model.rewards, state.trail[counted:tail])
            rewards[trial, column], planted, counted = reward, length, np.int64(tail)
