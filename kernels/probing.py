"""What a probe is, for the CPU and GPU kernels. All of it is in integers, so they agree bit for bit.

A *probe* is one random trial in which every vertex also draws a *key*. Vertices are seeded by falling key, those of
one key together as a *stage*. The stage that would bring the reward up to the need is left out. In that state, just
short of the need, the probe measures what each further seed would *gain*.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from .arrays import Amounts, Counts, Words
from .rng import draw

Logits = NDArray[np.int16]
"""In LOGIT_UNITs above the lowest key that counts. A vertex whose key is below 0 is neither seeded nor measured."""
LOGIT_UNIT = 64
STAGES = 2048
"""Keys are less than this."""
NO_SEED = -STAGES
"""The logit of a vertex that must never be seeded."""
NOISE_BITS = 12
_QUANTILES = (np.arange(1 << NOISE_BITS) + 0.5) / (1 << NOISE_BITS)
LOGISTIC_NOISE = np.round(LOGIT_UNIT * np.log(_QUANTILES / (1 - _QUANTILES))).astype(np.int32)
GAIN_UNIT = 1024
"""The mean reward of a vertex, in a gain."""
MOST_OPEN_ARCS = 2_000
"""An avalanche is followed no further once so many of its arcs have led to inactive vertices. A GPU thread must have
room to note them all."""


class Gauge(NamedTuple):
    """How a gain is measured. It is 0 for an active vertex, and otherwise the worth of the seed's avalanche."""

    worth: Amounts
    """Each vertex's reward in GAIN_UNITs. Empty if all are alike."""
    foresight: int
    """An arc that activates nobody adds this much, times the share that it gives of what its target lacks."""
    most_followed: int
    """An avalanche is followed for so many vertices."""


class Probes(NamedTuple):
    """One probe for each stream."""

    logits: Logits
    streams: Words
    need: int


class Findings(NamedTuple):
    gains: Amounts
    counts: Counts
    """For each vertex, the sum of its gains, and the number of probes that measured it."""
    stops: Amounts
    """For each probe, the key of the stage that was left out; -1 if all stages together fell short."""


@register_jitable
def drawn_key(stream: np.uint64, vertex: int | np.integer, logit: int, noise: Counts) -> int:
    # The complement is another stream, so a key says nothing about the vertex's threshold or acceptance.
    return min(logit + noise[draw(~stream, vertex) >> np.uint64(64 - NOISE_BITS)], STAGES - 1)
