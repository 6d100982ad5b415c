"""A device for Numba's simulator, with NumPy standing in for CuPy."""

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from numba import cuda

from .device import Buffer, Device


@cache
def _share_memory_safely() -> None:
    """The simulator makes a shared array without a lock, so a thread now and then gets one of its own.

    It tells arrays apart by the calling line, so this serves only kernels that have one.
    """
    from numba.cuda.simulator.kernelapi import FakeCUDAShared

    unlocked, lock = FakeCUDAShared.array, threading.Lock()

    def array(*arguments: Any) -> Any:
        with lock:
            return unlocked(*arguments)

    FakeCUDAShared.array = array


class SimulatedDevice(Device):
    # Each simulated thread is a Python thread.
    block_threads = 8
    blocks_for_a_multiprocessor = multiprocessors = 1
    _one_kernel_at_a_time = threading.RLock()

    def __init__(self, number: int) -> None:
        self.number, self.arrays, self.stream = number, np, cuda.stream()
        _share_memory_safely()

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

    def launch(self, kernel: Any, blocks: Any, *arguments: Any) -> None:
        with warnings.catch_warnings():
            # The random generator's arithmetic is meant to wrap around.
            warnings.filterwarnings("ignore", message="overflow encountered")
            kernel[blocks, self.block_threads, self.stream](*arguments)

    def free_bytes(self) -> int:
        return 1 << 30

    def wrap(self, array: Any) -> Buffer:
        return Buffer(array, array)

    def start_download(self, array: Any, pinned: np.ndarray) -> None:
        pinned[...] = array

    def pinned(self, shape: tuple[int, ...], dtype: type) -> np.ndarray:
        return np.empty(shape, dtype)

    def overwrite(self, array: Any, host: np.ndarray) -> None:
        array[...] = host

    def download(self, array: Any) -> np.ndarray:
        return np.array(array)
