"""Propagating many seed sets on the device, as many at a time as its memory holds."""

from collections.abc import Iterator, Sequence

import numpy as np
from numba import cuda

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Vertices
from ...kernels.cuda.propagate import propagate
from .device import Device

SET_BYTES_PER_VERTEX = 12
"""A need, a queue slot and, at worst, a seed."""
LARGEST_CHUNK = 1024


class DeviceGraph:
    """Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem) -> None:
        self.device, self.size, self.stream = device, problem.size, cuda.stream()
        self.buffers = [device.upload(array) for array in (*problem.graph, problem.threshold)]

    def spread(self, seed_sets: Sequence[Vertices]) -> Iterator[tuple[int, int]]:
        chunk = max(1, min(LARGEST_CHUNK, self.device.free_bytes() // (2 * SET_BYTES_PER_VERTEX * self.size)))
        for first in range(0, len(seed_sets), chunk):
            yield from self._spread_chunk(seed_sets[first : first + chunk])

    def _spread_chunk(self, sets: Sequence[Vertices]) -> list[tuple[int, int]]:
        device = self.device
        with device.using(self.stream):
            buffers = [
                *self.buffers,
                device.upload(np.concatenate(sets)),
                device.upload(np.cumsum([0, *map(len, sets)], dtype=np.int64)),
                device.empty((len(sets), self.size), np.int32),
                device.empty((len(sets), self.size), np.uint32),
                device.empty((len(sets), 2), np.int32),
            ]
            propagate[len(sets), device.block_threads, self.stream](*(buffer.view for buffer in buffers))
            self.stream.synchronize()
            return [(activated, rounds) for activated, rounds in device.download(buffers[-1].array).tolist()]
