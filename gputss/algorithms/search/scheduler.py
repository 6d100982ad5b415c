"""Sharing work among moves by what they have lately paid."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

Move = TypeVar("Move", bound=Hashable)

MEMORY = 0.7
"""The weight that a move's earlier rounds keep when it is measured again."""
LEAST_SHARE = 0.04
"""Relative to the best move's. What does not pay now may pay later."""
HOPE = 0.1
"""Seeds credited to every round, so that moves that all gain nothing share the work."""


@dataclass
class _Account:
    charged: float
    gain: float = 0.0
    work: float = 0.0

    @property
    def rate(self) -> float:
        return self.gain / self.work if self.work else 0.0


class Scheduler(Generic[Move]):
    """Stride scheduling: the move charged least goes next, and a poor move is charged more for the same work."""

    def __init__(self, head_starts: dict[Move, float]) -> None:
        self._accounts = {move: _Account(charged) for move, charged in head_starts.items()}

    def next(self) -> Move:
        return min(self._accounts, key=lambda move: self._accounts[move].charged)

    def record(self, move: Move, gain: float, work: float) -> None:
        account = self._accounts[move]
        account.gain = MEMORY * account.gain + max(gain, 0) + HOPE
        account.work = MEMORY * account.work + work
        share = (account.rate / max(other.rate for other in self._accounts.values())) ** 2
        account.charged += work / max(share, LEAST_SHARE)
