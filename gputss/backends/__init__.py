"""Choosing between the CPU and a GPU. Nothing from CUDA is imported until a GPU is wanted."""

import math
from collections.abc import Callable

from ..engine.backend import Backend
from ..errors import InputError, suggestion
from .cpu import CpuBackend
from .cuda.availability import cuda_installed, simulated
from .cuda.selfcheck import checked_gpu
from .racing import RacingBackend

BACKENDS = ("auto", "cpu", "cuda")


def check_backend(name: str) -> None:
    if name not in BACKENDS:
        raise InputError(f"unknown backend {name!r}: use {', '.join(BACKENDS)}{suggestion(name, BACKENDS)}")


def choose_backend(name: str, device: int, seconds_ahead: Callable[[], float] = lambda: math.inf) -> Backend:
    check_backend(name)
    if name == "cuda":
        return checked_gpu(device)
    if name == "auto" and cuda_installed() and not simulated():
        return RacingBackend(device, seconds_ahead)
    return CpuBackend()
