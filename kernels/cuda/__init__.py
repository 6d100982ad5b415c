"""Numba-CUDA kernels. They have been compiled and run on a CPU, and not yet on a GPU."""
