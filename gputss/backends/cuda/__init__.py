"""The CUDA backend. `availability`, `selfcheck` and `tables` can be imported without CUDA."""
