"""Numba-CUDA kernels. They have been simulated and compiled, and have not yet run on a GPU."""
