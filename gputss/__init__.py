"""Target Set Selection: find the fewest seed vertices that activate a whole graph.

A vertex activates once at least its threshold of neighbours have. Start with `solve`.
"""

from . import datasets
from .algorithms.own import Search
from .batch import Batch, BatchProgress, Failure, load_batch, solve_batch
from .bounds import lower_bound
from .errors import AlgorithmError, BackendError, GputssError, InputError, StorageError
from .graph import Graph
from .groups import pool, split
from .output.result_files import write_result
from .problem import Problem
from .prune import prune
from .read import as_graph, read_graph, read_seeds
from .reading import Reading
from .report.cascades import write_cascade
from .result import Alternative, Result
from .simulate import simulate
from .simulation import Simulation
from .solve import Progress, solve
from .spread import Spread, Verification, spread_batch, verify
from .version import __version__

__all__ = [
    "AlgorithmError",
    "Alternative",
    "BackendError",
    "Batch",
    "BatchProgress",
    "Failure",
    "GputssError",
    "Graph",
    "InputError",
    "Problem",
    "Progress",
    "Reading",
    "Result",
    "Search",
    "Simulation",
    "Spread",
    "StorageError",
    "Verification",
    "__version__",
    "as_graph",
    "datasets",
    "load_batch",
    "lower_bound",
    "pool",
    "prune",
    "read_graph",
    "read_seeds",
    "simulate",
    "solve",
    "solve_batch",
    "split",
    "spread_batch",
    "verify",
    "write_cascade",
    "write_result",
]
