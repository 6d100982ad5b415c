"""Whether CUDA is installed, simulated or usable."""

from importlib.util import find_spec

from numba import config

from ...errors import BackendError

INSTALL_HINT = "install gputss with its [cuda12] or [cuda13] extra, to match the NVIDIA driver"


def simulated() -> bool:
    return bool(config.ENABLE_CUDASIM)


def cuda_installed() -> bool:
    return simulated() or all(find_spec(module) for module in ("cupy", "numba_cuda"))


def count_devices() -> int:
    if simulated():
        return 1
    import cupy

    return int(cupy.cuda.runtime.getDeviceCount())


def gpu_count() -> int:
    """Raises `BackendError`, with the reason, if there are none."""
    if not cuda_installed():
        raise BackendError(f"the cuda backend needs an NVIDIA GPU, CuPy and numba-cuda: {INSTALL_HINT}")
    try:
        return count_devices()
    except Exception as error:
        raise BackendError(f"no usable NVIDIA GPU ({one_line(error)}): check the driver, and {INSTALL_HINT}") from error


def one_line(error: Exception) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
