"""Many runs: their plan, the executors that do them, the folder that keeps them, and their statistics."""

import sys

from . import results
from .driver import solve_batch
from .folder import load_batch
from .progress import BatchProgress
from .results import Batch, Failure

__all__ = ["Batch", "BatchProgress", "Failure", "load_batch", "solve_batch"]

# Where pickles from version 0.1 look for Batch and Failure.
sys.modules[f"{__name__}.outcome"] = results
