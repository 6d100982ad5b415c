"""Runs the compiled CUDA kernels on an x86-64 Linux host, with no GPU or driver.

numba-cuda types and lowers each kernel as it would for a GPU, `lowering.py` compiles that code for the CPU, and
`threads.c` runs it with real block and grid sizes. So faults of typing, overflow and barriers show, which Numba's
simulator hides. NVVM's optimiser, the GPU's memory model, races between blocks, CuPy and streams are not covered.
"""

import platform
import shutil
import sys
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from unittest.mock import patch

from numba import config


def obstacle():
    """Why kernels cannot be hosted here, or None."""
    if sys.platform != "linux" or platform.machine() != "x86_64" or not shutil.which("gcc"):
        return "needs x86-64 Linux with gcc"
    if config.ENABLE_CUDASIM or not find_spec("numba_cuda"):
        return "needs the CUDA compiler from the [dev] extra"
    return None


@contextmanager
def hosting(**properties):
    """Meanwhile, `backend="cuda"` uses the `HostDevice` that this yields."""
    from gputss.backends.cuda import availability, device, opening, selfcheck

    from .device import HostDevice

    stand_in = HostDevice(**properties)
    with ExitStack() as stack:
        for module, name, value in (
            (opening, "open_device", lambda number: stand_in),
            (availability, "cuda_installed", lambda: True),
            (availability, "count_devices", lambda: 1),
            (device, "device_name", lambda number: "compiled kernels on the host"),
            (selfcheck, "_agrees", {0: True}),
        ):
            stack.enter_context(patch.object(module, name, value))
        yield stand_in
