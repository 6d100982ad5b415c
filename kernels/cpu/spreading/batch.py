"""What the two kernels for many cascades, `lanes` and `singly`, take and give."""

from typing import NamedTuple

from ...arrays import Amounts, Counts, Csr, Vertices, Words
from ...chance import Chance

ACTIVATED, ROUNDS, REWARD = range(3)
"""Columns of the outcomes."""


class Model(NamedTuple):
    graph: Csr
    threshold: Counts
    rewards: Amounts
    chance: Chance
    last_round: int


class Block(NamedTuple):
    """Cascade i is the trial ``streams[i]`` of the distinct ``seeds[first[i]:last[i]]``."""

    seeds: Vertices
    first: Amounts
    last: Amounts
    streams: Words


class Tally(NamedTuple):
    """Sums over the cascades. Empty arrays ask for nothing."""

    by_vertex: Amounts
    by_round: Amounts
