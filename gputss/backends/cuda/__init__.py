"""The CUDA backend. `availability` and `selfcheck` can be imported without CUDA."""
