"""A `Device` whose memory is NumPy's and whose kernels run on the host. It counts what a GPU would be asked to do."""

import ctypes
import threading
import weakref
from collections import Counter
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
from numba.cuda.typing.typeof import typeof

from gputss.backends.cuda.device import Buffer, Device

from .lowering import built, runtime

SECTOR_BYTES = 32
ALIGNMENT = 256
_one_kernel_at_a_time = threading.Lock()


def leaves(arguments):
    for argument in arguments:
        yield from leaves(argument) if isinstance(argument, tuple) else [argument]


def as_words(value):
    """As numba-cuda passes it to a kernel."""
    if isinstance(value, np.ndarray):
        return [0, 0, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides]
    return [int(value)]


class HostDevice(Device):
    def __init__(self, multiprocessors=1, memory=8 << 30, counting=False):
        self.number, self.stream, self.arrays = 0, None, np
        self.multiprocessors, self.memory, self.counting = multiprocessors, memory, counting
        self.deleted_barrier = None
        self.held = self.most_held = self.transferred = 0
        """In bytes."""
        self.moved = Counter()
        """If it is `counting`, the bytes of device memory that each kernel reads and writes."""
        self.launches = []
        """Each one's kernel, signature and trials."""

    def launch(self, kernel, blocks, *arguments):
        signature, (across, down) = tuple(map(typeof, arguments)), blocks if isinstance(blocks, tuple) else (blocks, 1)
        assert across > 0 and 0 < down < 1 << 16
        words = np.array([word for value in leaves(arguments) for word in as_words(value)], np.int64)
        trials = [each.count for each in arguments if type(each).__name__ == "Trials"]
        self.launches.append((kernel, signature, trials[0] if trials else across * (kernel.__name__ == "push")))
        with _one_kernel_at_a_time:
            entry = built(kernel.py_func, signature, self.counting, self.deleted_barrier).get_function_address("entry")
            sectors = self._count_within([each for each in leaves(arguments) if isinstance(each, np.ndarray)])
            if not runtime().run_grid(entry, words.ctypes.data, across, down, self.block_threads):
                raise RuntimeError("the threads of a block stopped at different barriers")
            self.moved[kernel.__name__] += SECTOR_BYTES * sectors.value

    def _count_within(self, arrays):
        library, ends = (
            runtime(),
            [end for each in arrays for end in (each.ctypes.data, each.ctypes.data + each.nbytes)],
        )
        (ctypes.c_int64 * len(ends)).in_dll(library, "arrays")[:] = ends
        ctypes.c_int64.in_dll(library, "array_count").value = len(arrays)
        ctypes.c_int.in_dll(library, "counting").value = self.counting
        sectors = ctypes.c_int64.in_dll(library, "sectors")
        sectors.value = 0
        return sectors

    def empty(self, shape, dtype):
        size = int(np.prod(shape)) * np.dtype(dtype).itemsize
        if self.held + size > self.memory:
            raise MemoryError(f"Out of memory allocating {size:,} bytes")
        # Memory from a pool holds whatever was there before.
        raw = np.full(size + ALIGNMENT, 0xCD, np.uint8)
        self._hold(size)
        weakref.finalize(raw, self._hold, -size)
        return self.wrap(raw[-raw.ctypes.data % ALIGNMENT :][:size].view(dtype).reshape(shape))

    def _hold(self, size):
        self.held += size
        self.most_held = max(self.most_held, self.held)

    def upload(self, host):
        buffer = self.empty(host.shape if host.size else (1,), host.dtype)
        self.overwrite(buffer.array, host if host.size else 0)
        return buffer

    def overwrite(self, array, host):
        array[...] = host
        self.transferred += array.nbytes

    def start_download(self, array, pinned):
        self.overwrite(pinned, array)

    def download(self, array):
        self.transferred += array.nbytes
        return array.copy()

    def free_bytes(self):
        return self.memory - self.held

    def wrap(self, array):
        return Buffer(array, array)

    def pinned(self, shape, dtype):
        return np.empty(shape, dtype)

    def current(self):
        return nullcontext()

    def event(self):
        return SimpleNamespace(record=lambda stream: None, synchronize=lambda: None)
