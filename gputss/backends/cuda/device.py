"""One GPU: its stream, its memory, and the CuPy calls that the backend makes on it."""

import ctypes
import math
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numba import cuda

from .availability import simulated

_configuring = threading.Lock()


class Buffer(NamedTuple):
    """One piece of device memory, as each library sees it."""

    array: Any
    """The CuPy array."""
    view: Any
    """Numba's view, made once: passing a CuPy array to a kernel would synchronise its stream at every launch."""


class Device:
    """All work goes on one stream, for the life of the process.

    So no upload needs a wait, and CuPy's pool, which reuses memory only within a stream, can reuse all of it.
    """

    block_threads = 256
    blocks_for_a_multiprocessor = 8

    def __init__(self, number: int) -> None:
        import cupy

        self.number, self.arrays = number, cupy
        with self.selected():
            self.multiprocessors = int(cupy.cuda.runtime.getDeviceProperties(number)["multiProcessorCount"])
            self.stream = cuda.stream()
            self._cupy_stream = cupy.cuda.Stream.from_external(self.stream)

    @contextmanager
    def selected(self) -> Iterator[None]:
        """Push this device's primary context, which CuPy and cuDF follow.

        Leaving CuPy's own `Device` block would switch back to GPU 0, and so open a context there.
        """
        with cuda.gpus[self.number]:
            yield

    @contextmanager
    def current(self) -> Iterator[None]:
        """Queue the calling thread's CuPy calls on this device's stream."""
        with self.selected(), self._cupy_stream:
            yield

    def launch(self, kernel: Any, blocks: Any, *arguments: Any) -> None:
        """Queue a kernel. Small grids are meant here, so Numba's warning about them is off, for just this moment."""
        from numba.cuda.core import config

        with _configuring:
            warns, config.CUDA_LOW_OCCUPANCY_WARNINGS = config.CUDA_LOW_OCCUPANCY_WARNINGS, 0
            try:
                configured = kernel[blocks, self.block_threads, self.stream]
            finally:
                config.CUDA_LOW_OCCUPANCY_WARNINGS = warns
        configured(*arguments)

    @property
    def most_blocks(self) -> int:
        """About as many as it runs at once."""
        return self.blocks_for_a_multiprocessor * self.multiprocessors

    def launch_wide(self, kernel: Any, *arguments: Any) -> None:
        """Queue a kernel whose threads stride over its work."""
        self.launch(kernel, self.most_blocks, *arguments)

    def event(self) -> Any:
        return cuda.event()

    def free_bytes(self) -> int:
        return int(self.arrays.cuda.runtime.memGetInfo()[0] + self.arrays.get_default_memory_pool().free_bytes())

    def wrap(self, array: Any) -> Buffer:
        return Buffer(array, cuda.as_cuda_array(array, sync=False))

    def start_download(self, array: Any, pinned: np.ndarray) -> None:
        array.get(out=pinned, blocking=False)

    def download(self, array: Any) -> np.ndarray:
        """Waits for all that is queued."""
        return array.get()

    def empty(self, shape: tuple[int, ...], dtype: type) -> Buffer:
        return self.wrap(self.arrays.empty(shape, dtype))

    def zeros(self, shape: tuple[int, ...], dtype: type) -> Buffer:
        buffer = self.empty(shape, dtype)
        buffer.array.fill(0)
        return buffer

    def pinned(self, shape: tuple[int, ...], dtype: type) -> np.ndarray:
        """Host memory that is freed with its last view. Numba would defer that, and CuPy's pool would keep it."""
        size = math.prod(shape) * np.dtype(dtype).itemsize
        held = [self.arrays.cuda.PinnedMemory(size)]
        content = (ctypes.c_byte * size).from_address(held[0].ptr)
        weakref.finalize(content, self._release, held).atexit = False
        return np.ctypeslib.as_array(content).view(dtype).reshape(shape)

    def _release(self, held: list[Any]) -> None:
        # On a thread with no device, freeing would open a context on GPU 0.
        with self.selected():
            held.clear()

    def overwrite(self, array: Any, host: np.ndarray) -> None:
        array.set(np.ascontiguousarray(host, array.dtype))

    def upload(self, host: np.ndarray) -> Buffer:
        # An empty array has no address, and a kernel needs one.
        return self.wrap(self.arrays.array(np.ascontiguousarray(host) if host.size else np.zeros(1, host.dtype)))

    def views(self, *hosts: np.ndarray) -> list[Any]:
        """Upload some arrays that only kernels will use. A view keeps its memory alive."""
        return [self.upload(host).view for host in hosts]


def device_name(number: int) -> str:
    if simulated():
        return "Numba's CUDA simulator"
    import cupy

    return str(cupy.cuda.runtime.getDeviceProperties(number)["name"].decode())


def is_out_of_memory(error: BaseException) -> bool:
    """CuPy's pool raises a MemoryError; Thrust, the runtime and Numba's driver each say it in their own words."""
    words = ("out of memory", "out_of_memory", "memoryallocation", "bad_alloc")
    return isinstance(error, MemoryError) or any(word in str(error).lower() for word in words)
