"""How device kernels are compiled."""

from collections.abc import Callable
from typing import Any

from numba import config, cuda

from ..cache import keep_compiled


def device_kernel(function: Callable[..., None]) -> Any:
    dispatcher = cuda.jit(function)
    if not config.ENABLE_CUDASIM:
        from numba.cuda.dispatcher import CUDACache

        keep_compiled(dispatcher, CUDACache)
    return dispatcher
