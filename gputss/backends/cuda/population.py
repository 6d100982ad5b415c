"""A population that lives on the device. Vertex orders come down in chunks, while CPU workers decode earlier ones."""

from concurrent.futures import Future, wait

import numpy as np
from numba import cuda

from ...engine.backend import Brood, Decoder
from ...engine.numbered import NumberedProblem
from ...engine.workers import Workers
from ...kernels.arrays import Halt, Vertices
from ...kernels.cuda.population import make_keys, pack, unpack
from ...kernels.keys import Keys
from .device import Device

LARGEST_CHUNK = 8
CHUNK_BYTES_PER_VERTEX = 16
"""A score, a sort word and an order entry."""
SORT_BYTES_PER_VERTEX = 16


class _Stage:
    """A stream and the buffers for one chunk."""

    def __init__(self, device: Device, chunk: int, size: int) -> None:
        self.stream = cuda.stream()
        self.scores = device.empty((chunk, size), np.float32)
        self.score_bits = device.wrap(self.scores.array.view(np.uint32))
        self.words = device.empty((chunk, size), np.uint64)
        self.orders = device.empty((chunk, size), np.uint32)
        self.pinned = cuda.pinned_array((chunk, size), np.uint32)
        self.decoding: list[Future[Vertices | None]] = []


class DevicePopulation:
    """Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem, rows: int, workers: Workers) -> None:
        self.device, self.size, self.workers = device, problem.size, workers
        self.keys = device.empty((rows, problem.size), np.float32)
        self.degree = device.upload(problem.priority)
        room = (device.free_bytes() // (2 * problem.size) - SORT_BYTES_PER_VERTEX) // CHUNK_BYTES_PER_VERTEX
        # Enough stages that every worker has an order in hand while the device makes more.
        stages = 2 + min(workers.count, rows // 2) // LARGEST_CHUNK
        self.chunk = max(1, min(LARGEST_CHUNK, room // stages))
        self.stages = [_Stage(device, self.chunk, problem.size) for _ in range(max(2, min(stages, room)))]

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        futures: list[Future[Vertices | None]] = []
        try:
            for turn, first in enumerate(range(0, len(brood.row), self.chunk)):
                if halt[0]:
                    break
                stage = self.stages[turn % len(self.stages)]
                # Its pinned buffer is free again only when the orders in it are decoded.
                wait(stage.decoding)
                orders = self._rank(stage, Brood._make(column[first : first + self.chunk] for column in brood))
                stage.decoding = [
                    self.workers.submit(lambda order: None if halt[0] else decode(order), order) for order in orders
                ]
                futures += stage.decoding
        finally:
            wait(futures)
        return [future.result() for future in futures] + [None] * (len(brood.row) - len(futures))

    def _rank(self, stage: _Stage, chunk: Brood) -> np.ndarray:
        device, count = self.device, len(chunk.row)
        blocks = min(device.most_blocks, -(-self.size // device.block_threads))
        launch = (blocks, count), device.block_threads, stage.stream
        with device.using(stage.stream):
            plan = [device.upload(column) for column in chunk]
            make_keys[launch](self.keys.view, *(column.view for column in plan), self.degree.view, stage.scores.view)
            pack[launch](stage.score_bits.view, stage.words.view)
            # Row by row, CuPy sorts 64-bit keys by radix; along an axis it would need a slower comparison sort.
            for child in range(count):
                stage.words.array[child].sort()
            unpack[launch](stage.words.view, stage.orders.view)
            device.start_download(stage.orders.array[:count], stage.pinned[:count])
        stage.stream.synchronize()
        return np.asarray(stage.pinned[:count])

    def download_keys(self) -> Keys:
        for stage in self.stages:
            stage.stream.synchronize()
        return self.device.download(self.keys.array)
