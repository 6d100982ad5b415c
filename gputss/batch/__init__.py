"""Many runs: their plan, the executors that do them, the journal that keeps them, and their statistics."""

from .driver import BatchProgress, solve_batch
from .journal import load_batch
from .outcome import Batch, Failure

__all__ = ["Batch", "BatchProgress", "Failure", "load_batch", "solve_batch"]
