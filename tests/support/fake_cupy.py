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
            Stream=SimpleNamespace(from_external=nullcontext),
            runtime=SimpleNamespace(memGetInfo=lambda: (1 << 30, 1 << 30)),
            get_allocator=lambda: allocators[-1],
            set_allocator=allocators.append,
        ),
    )
