"""Numba kernels for the CPU. They release the GIL, so a plain thread pool runs them in parallel."""
