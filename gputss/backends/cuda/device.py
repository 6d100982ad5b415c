"""Every CuPy call that the CUDA backend makes, and NumPy standing in for them under Numba's simulator."""

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numba import cuda

from .availability import simulated


class Buffer(NamedTuple):
    """One piece of device memory, as each library sees it."""

    array: Any
    """The CuPy array."""
    view: Any
    """Numba's view, made once: passing a CuPy array to a kernel would synchronise its stream at every launch."""


class Device:
    block_threads = 256
    most_blocks = 1024

    def __init__(self, number: int) -> None:
        import cupy

        self.number, self.arrays = number, cupy

    @property
    def name(self) -> str:
        return str(self.arrays.cuda.runtime.getDeviceProperties(self.number)["name"].decode())

    @contextmanager
    def current(self) -> Iterator[None]:
        """Make this the calling thread's device in both libraries, which share its primary context."""
        with self.arrays.cuda.Device(self.number), cuda.gpus[self.number]:
            yield

    @contextmanager
    def using(self, stream: Any) -> Iterator[None]:
        """Queue CuPy's calls on a Numba stream."""
        with self.arrays.cuda.Stream.from_external(stream):
            yield

    def free_bytes(self) -> int:
        return int(
            self.arrays.cuda.Device(self.number).mem_info[0] + self.arrays.get_default_memory_pool().free_bytes()
        )

    def wrap(self, array: Any) -> Buffer:
        return Buffer(array, cuda.as_cuda_array(array, sync=False))

    def start_download(self, array: Any, pinned: np.ndarray) -> None:
        """Copy on the current stream, without waiting."""
        array.get(out=pinned, blocking=False)

    def download(self, array: Any) -> np.ndarray:
        return array.get()

    def empty(self, shape: tuple[int, ...], dtype: type) -> Buffer:
        return self.wrap(self.arrays.empty(shape, dtype))

    def upload(self, host: np.ndarray) -> Buffer:
        """The copy is complete on return, so any stream may read it."""
        # An empty array has no address, and a kernel needs one.
        array = self.arrays.array(host if host.size else np.zeros(1, host.dtype))
        self.wait_for_current_stream()
        return self.wrap(array)

    def wait_for_current_stream(self) -> None:
        self.arrays.cuda.get_current_stream().synchronize()


class SimulatedDevice(Device):
    # Each simulated thread is a Python thread.
    block_threads = 16
    most_blocks = 1
    name = "Numba's CUDA simulator"
    _one_kernel_at_a_time = threading.RLock()

    def __init__(self, number: int) -> None:
        self.number, self.arrays = number, np

    @contextmanager
    def current(self) -> Iterator[None]:
        with self._one_kernel_at_a_time:
            # The simulator spins while it waits for its threads, and holds the GIL for a whole interval each time.
            interval = sys.getswitchinterval()
            sys.setswitchinterval(1e-4)
            try:
                yield
            finally:
                sys.setswitchinterval(interval)

    @contextmanager
    def using(self, stream: Any) -> Iterator[None]:
        yield

    def free_bytes(self) -> int:
        return 1 << 30

    def wrap(self, array: Any) -> Buffer:
        return Buffer(array, array)

    def start_download(self, array: Any, pinned: np.ndarray) -> None:
        pinned[...] = array

    def download(self, array: Any) -> np.ndarray:
        return np.array(array)

    def wait_for_current_stream(self) -> None:
        pass


def count_devices() -> int:
    if simulated():
        return 1
    import cupy

    return int(cupy.cuda.runtime.getDeviceCount())


def open_device(number: int) -> Device:
    # Small launches, such as the self-check's, are meant; and the generator's arithmetic is meant to wrap around.
    warnings.filterwarnings("ignore", message=".*Grid size .* under-utilization")
    warnings.filterwarnings("ignore", message="overflow encountered", module="gputss.kernels.rng")
    return SimulatedDevice(number) if simulated() else Device(number)


def is_out_of_memory(error: BaseException) -> bool:
    """CuPy's pool raises a MemoryError; Thrust, the runtime and Numba's driver each say it in their own words."""
    words = ("out of memory", "out_of_memory", "memoryallocation", "bad_alloc")
    return isinstance(error, MemoryError) or any(word in str(error).lower() for word in words)
