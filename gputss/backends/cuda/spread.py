"""Propagating many cascades on the device, as many at a time as its memory holds."""

from collections.abc import Iterator

import numpy as np

from ...engine.backend import Cascades, add_to
from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Amounts, Halt
from ...kernels.chance import CERTAIN_ODDS
from ...kernels.cpu.spreading.batch import Tally
from ...kernels.cuda.propagate import propagate
from .device import Device

SET_BYTES_PER_VERTEX = 16
"""A need, a queue slot and, at worst, a seed."""
LARGEST_CHUNK = 1024


class DeviceGraph:
    """Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem) -> None:
        self.device, self.problem = device, problem
        odds, rules, quantiles, *_ = problem.chance
        # A single value stands for all.
        arrays = (
            *problem.graph[:2],
            problem.graph[-1] if problem.weighted else np.ones(1, problem.threshold.dtype),
            problem.threshold,
            problem.rewards if len(problem.rewards) else np.ones(1, np.int64),
            odds if len(odds) else np.full(1, CERTAIN_ODDS, np.int64),
            rules if len(rules) else np.zeros((1, rules.shape[1]), np.int64),
            quantiles,
        )
        self.buffers = [device.upload(array) for array in arrays]

    def spread(self, cascades: Cascades, tally: Tally, halt: Halt) -> Iterator[Amounts]:
        """The outcomes, chunk by chunk."""
        room = self.device.free_bytes() // (2 * SET_BYTES_PER_VERTEX * self.problem.size)
        chunk = max(1, min(LARGEST_CHUNK, room))
        for first in range(0, cascades.number, chunk):
            if halt[0]:
                return
            yield self._spread_chunk(cascades.part(first, first + chunk), tally)

    def _spread_chunk(self, cascades: Cascades, tally: Tally) -> Amounts:
        device, problem, count = self.device, self.problem, cascades.number
        counting = len(tally.by_round) > 0
        outcomes = device.empty((count, 3), np.int64)
        sums = [device.upload(np.zeros_like(each)) for each in tally]
        needs = device.empty((count, problem.size), problem.threshold.dtype.type)
        buffers = [
            *self.buffers,
            *(device.upload(np.asarray(array)) for array in cascades.block()),
            needs,
            device.empty((count, problem.size), np.uint32),
            outcomes,
            *sums,
        ]
        settings = problem.chance.draws_thresholds, counting, problem.last_round
        device.launch(propagate, count, *(buffer.view for buffer in buffers), *settings)
        found = device.download(outcomes.array)
        if counting:
            add_to(tally, [device.download(buffer.array) for buffer in sums])
        return found
