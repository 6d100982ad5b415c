"""A population that lives on the device. Vertex orders come down in chunks, while CPU workers decode earlier ones."""

from collections.abc import Iterator
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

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


class DevicePopulation:
    """Make and use it with the device current. All chunks share one set of buffers, as the stream keeps them apart."""

    def __init__(self, device: Device, problem: NumberedProblem, rows: int, workers: Workers) -> None:
        self.device, self.size, self.workers = device, problem.size, workers
        self.keys = device.empty((rows, problem.size), np.float32)
        self.degree = device.upload(problem.priority)
        room = (device.free_bytes() // (2 * problem.size) - SORT_BYTES_PER_VERTEX) // CHUNK_BYTES_PER_VERTEX
        self.chunk = max(1, min(LARGEST_CHUNK, room))
        self.scores, self.words, self.orders = (
            device.empty((self.chunk, problem.size), kind) for kind in (np.float32, np.uint64, np.uint32)
        )
        self.score_bits = device.wrap(self.scores.array.view(np.uint32))
        self.arrivals = [device.event() for _ in range(2)]
        self.pinned = np.empty((0, problem.size), np.uint32)

    def breed(self, brood: Brood, decode: Decoder, halt: Halt) -> list[Vertices | None]:
        futures: list[Future[Vertices | None]] = []
        try:
            for order in self._orders(brood, halt):
                futures.append(self.workers.submit(lambda order: None if halt[0] else decode(order), order))
        finally:
            wait(futures)
        return [future.result() for future in futures] + [None] * (len(brood.row) - len(futures))

    def _orders(self, brood: Brood, halt: Halt) -> Iterator[Vertices]:
        """The next chunk is queued before the wait for this one, and the device never waits for a decoder."""
        count = len(brood.row)
        if len(self.pinned) < count:
            self.pinned = self.device.pinned((count, self.size), np.uint32)
        plan, arriving = self._uploaded(brood), None
        for turn, first in enumerate(range(0, count + self.chunk, self.chunk)):
            queued = None
            if first < count and not halt[0]:
                queued = self.arrivals[turn % 2], self._rank(plan, slice(first, min(first + self.chunk, count)))
                queued[0].record(self.device.stream)
            if arriving is not None:
                arriving[0].synchronize()
                yield from arriving[1]
            arriving = queued

    def _uploaded(self, brood: Brood) -> list[Any]:
        """The brood's columns, in one transfer. Each is padded to the widest one's length, which keeps all aligned."""
        host = np.zeros((len(brood), brood.stream.nbytes), np.uint8)
        for at, column in enumerate(brood):
            host[at].view(column.dtype)[: len(column)] = column
        lines = self.device.upload(host).array
        return [self.device.wrap(lines[at].view(column.dtype)).view for at, column in enumerate(brood)]

    def _rank(self, plan: list[Any], chunk: slice) -> Vertices:
        """Queue a chunk's work, and return where its orders will arrive."""
        device, count = self.device, chunk.stop - chunk.start
        blocks = min(device.most_blocks, -(-self.size // device.block_threads))
        grid = blocks, count
        device.launch(
            make_keys, grid, self.keys.view, *(column[chunk] for column in plan), self.degree.view, self.scores.view
        )
        device.launch(pack, grid, self.score_bits.view, self.words.view)
        # Row by row, CuPy sorts 64-bit keys by radix and without a wait; along an axis it needs a slower sort.
        for child in range(count):
            self.words.array[child].sort()
        device.launch(unpack, grid, self.words.view, self.orders.view)
        device.start_download(self.orders.array[:count], self.pinned[chunk])
        return self.pinned[chunk]

    def read_keys(self) -> Keys:
        return self.device.download(self.keys.array)

    def write_keys(self, keys: Keys) -> None:
        self.device.overwrite(self.keys.array, keys)
