"""Random keys, one element at a time. The CPU and GPU kernels both call these, so they agree bit for bit."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from .rng import draw, unit

Keys = NDArray[np.float32]

MUTANT = -1
"""In place of an elite parent's row: the individual has fresh random keys."""
NEUTRAL = -2
"""In place of an elite parent's row: all keys are 0.5."""


@register_jitable
def key(keys: Keys, parent: int, elite: int, bias: np.float32, stream: np.uint64, vertex: int) -> np.float32:
    """A new individual's key for one vertex. `parent` and `elite` are rows of `keys`."""
    if elite == NEUTRAL:
        return np.float32(0.5)
    chance = unit(draw(stream, vertex))
    if elite == MUTANT:
        return chance
    from_elite, from_parent = keys[elite, vertex], keys[parent, vertex]
    return from_elite if chance < bias else from_parent


@register_jitable
def priority(vertex_key: np.float32, degree: np.float32) -> np.float32:
    """What the decoder ranks by: one correctly rounded product, with no sum to fuse it with."""
    return vertex_key * degree
