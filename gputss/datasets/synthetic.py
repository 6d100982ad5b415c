"""Seeded synthetic graphs, for the built-in example and for benchmarks."""

import numpy as np

AMAZON_VERTICES, AMAZON_EDGES = 403_000, 2_400_000
INSIDE_SHARE = 0.8
NEARBY_SHARE = 0.12
NEARBY_SPREAD = 300


def clustered_edges(vertices: int, edges: int, seed: int = 0) -> np.ndarray:
    """An array of shape (edges, 2) without loops or repeats, loosely like a co-purchase network.

    Vertices fall into communities of 5 to 300, with power-law sizes. Most edges stay inside one, some reach a
    nearby one, and the rest go anywhere by popularity. The numbering is shuffled, so it hides the communities.
    """
    if edges > vertices * (vertices - 1) // 4:
        raise ValueError(f"{edges} edges are too many for a sparse graph on {vertices} vertices")
    generator = np.random.default_rng(seed)
    sizes = np.minimum(5 * (1 + generator.pareto(1.3, vertices // 5 + 1)), 300).astype(np.int64)
    community = np.searchsorted(np.cumsum(sizes), np.arange(vertices), side="right")
    first = (np.cumsum(sizes) - sizes)[community]
    popularity = np.cumsum(1 + generator.pareto(1.8, vertices))

    found = np.empty(0, np.int64)
    while (missing := edges - len(found)) > 0:
        tails = generator.integers(0, vertices, missing)
        kind = generator.random(missing)
        heads = first[tails] + (sizes[community[tails]] * generator.random(missing) ** 1.5).astype(np.int64)
        nearby, far = kind > 1 - NEARBY_SHARE, kind < 1 - INSIDE_SHARE - NEARBY_SHARE
        heads[nearby] = tails[nearby] + generator.laplace(0, NEARBY_SPREAD, nearby.sum()).astype(np.int64)
        heads[far] = np.searchsorted(popularity, popularity[-1] * generator.random(far.sum()))
        heads %= vertices
        pairs = (np.minimum(tails, heads) * vertices + np.maximum(tails, heads))[tails != heads]
        found = np.sort(np.concatenate([found, np.sort(pairs)]), kind="stable")
        found = found[np.diff(found, prepend=-1) > 0]
    return generator.permutation(vertices)[np.stack(np.divmod(found, vertices), axis=1)]
