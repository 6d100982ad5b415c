"""The layout and the communities of a network, by igraph.

This file is run as a process of its own, and so imports nothing from the package. igraph has one random generator for
a whole process, which can be replaced but not read, so seeding it would undo a user's own choice. And it can abort a
process that is interrupted while it works.
"""

import pickle
import random
import sys
from typing import Any

import numpy as np


def communities(igraph: Any, size: int, edges: np.ndarray) -> np.ndarray:
    return np.array(igraph.Graph(size, edges.tolist()).community_leiden("modularity", n_iterations=1).membership)


def layout(igraph: Any, size: int, edges: np.ndarray) -> np.ndarray:
    network = igraph.Graph(size, edges.tolist())
    return np.array(network.layout_fruchterman_reingold(niter=300 if size > 1_000 else 1_000, grid=False).coords)


if __name__ == "__main__":
    # igraph would import matplotlib if it could, which takes longer than most layouts.
    sys.modules["matplotlib"] = None  # type: ignore[assignment]
    import igraph

    job, size, edges = pickle.load(sys.stdin.buffer)
    random.seed(0)
    pickle.dump({"communities": communities, "layout": layout}[job](igraph, size, edges), sys.stdout.buffer)
