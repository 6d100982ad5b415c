"""The part of CuPy that the backend may use, on NumPy, with a log of what would wait for or burden a device."""

from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np


def fake_cupy(log):
    class Array(np.ndarray):
        def get(self, out=None, blocking=True):
            log.append("wait" if blocking else "download")
            out = np.empty(self.shape, self.dtype) if out is None else out
            out[...] = self
            return out

        def set(self, host):
            log.append("overwrite")
            self[...] = host

    class PinnedMemory:
        def __init__(self, size):
            self.content = np.empty(size, np.uint8)
            self.ptr = self.content.ctypes.data
            log.append("pin")

        def __del__(self):
            log.append("unpin")

    def array(host):
        log.append("upload")
        return np.array(host).view(Array)

    allocators = ["pool"]
    return SimpleNamespace(
        array=array,
        empty=lambda shape, dtype: np.empty(shape, dtype).view(Array),
        get_default_memory_pool=lambda: SimpleNamespace(free_bytes=lambda: 0),
        # There is no Device here, as leaving its block opens a context on GPU 0.
        cuda=SimpleNamespace(
            PinnedMemory=PinnedMemory,
            Stream=SimpleNamespace(from_external=nullcontext),
            runtime=SimpleNamespace(
                memGetInfo=lambda: (1 << 30, 1 << 30), getDeviceProperties=lambda number: {"multiProcessorCount": 1}
            ),
            get_allocator=lambda: allocators[-1],
            set_allocator=allocators.append,
        ),
    )
