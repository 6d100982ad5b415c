"""Propagating many seed sets on the device, as many at a time as its memory holds."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...engine.backend import Reach
from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Vertices
from ...kernels.cuda.propagate import propagate
from .device import Device

SET_BYTES_PER_VERTEX = 16
"""A need, a queue slot and, at worst, a seed."""
LARGEST_CHUNK = 1024


class DeviceGraph:
    """Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem) -> None:
        self.device, self.size = device, problem.size
        # A single 1 stands for all.
        weights = problem.graph[-1] if problem.weighted else np.ones(1, problem.threshold.dtype)
        rewards = problem.rewards if len(problem.rewards) else np.ones(1, np.int64)
        self.buffers = [device.upload(array) for array in (*problem.graph[:2], weights, problem.threshold, rewards)]
        self.need_type = problem.threshold.dtype.type

    def spread(self, seed_sets: Sequence[Vertices]) -> Iterator[Reach]:
        chunk = max(1, min(LARGEST_CHUNK, self.device.free_bytes() // (2 * SET_BYTES_PER_VERTEX * self.size)))
        for first in range(0, len(seed_sets), chunk):
            yield from self._spread_chunk(seed_sets[first : first + chunk])

    def _spread_chunk(self, sets: Sequence[Vertices]) -> list[Reach]:
        device = self.device
        buffers = [
            *self.buffers,
            device.upload(np.concatenate(sets)),
            device.upload(np.cumsum([0, *map(len, sets)], dtype=np.int64)),
            device.empty((len(sets), self.size), self.need_type),
            device.empty((len(sets), self.size), np.uint32),
            device.empty((len(sets), 3), np.int64),
        ]
        propagate[len(sets), device.block_threads, device.stream](*(buffer.view for buffer in buffers))
        return [Reach(*row) for row in device.download(buffers[-1].array).tolist()]
