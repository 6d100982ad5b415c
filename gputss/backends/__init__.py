"""Choosing between the CPU and a GPU. Nothing from CUDA is imported until a GPU is wanted."""

import logging

from ..engine.backend import Backend
from ..errors import BackendError, InputError
from .cpu import CpuBackend
from .cuda.availability import cuda_installed, simulated

BACKENDS = ("auto", "cpu", "cuda")
SMALLEST_GPU_GRAPH = 50_000
"""With fewer vertices, a generation's keys and sorts take the CPU only milliseconds."""

log = logging.getLogger("gputss")


def choose_backend(name: str, device: int, offloadable_vertices: int) -> Backend:
    """`offloadable_vertices` is the graph's size, or 0 if the work at hand has no part for a GPU."""
    if name not in BACKENDS:
        raise InputError(f"unknown backend {name!r}: use {', '.join(BACKENDS)}")
    could_help = offloadable_vertices >= SMALLEST_GPU_GRAPH and not simulated()
    if name == "cpu" or (name == "auto" and not could_help):
        return CpuBackend()
    from .cuda.selfcheck import checked_gpu

    if name == "cuda":
        return checked_gpu(device)
    try:
        return checked_gpu(device)
    except BackendError as error:
        # Someone who never installed the CUDA extra needs no reminder.
        log.log(logging.WARNING if cuda_installed() else logging.INFO, "using the CPU: %s", error)
        return CpuBackend()
