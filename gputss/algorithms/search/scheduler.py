"""Sharing work among moves by what they have lately paid. Work is counted in steps of full length.

Gains grow rarer as a run goes on, so memory and hope are both measured against the work done so far.
"""

from dataclasses import dataclass
from typing import NamedTuple

FORGETTING = 3
"""A turn's weight falls with this power of the work done since the start."""
LEAST_SHARE = 0.05
"""Relative to the best move's. What does not pay now may pay later."""


class Prior(NamedTuple):
    first_turn: float
    """How much work the best move may do before this one is first tried."""
    hope: float
    """Seeds credited for as much work as has been done so far. It decides the shares once nothing gains."""


@dataclass
class _Account:
    charged: float
    hope: float
    gain: float = 0.0
    work: float = 0.0

    def rate(self, elapsed: float) -> float:
        return self.hope / elapsed + self.gain / self.work if self.work else 0.0


class Scheduler:
    """Stride scheduling: the move charged least goes next, and a poor move is charged more for the same work."""

    def __init__(self, priors: dict[str, Prior]) -> None:
        self._accounts = {move: _Account(*prior) for move, prior in priors.items()}
        self._elapsed = 0.0

    def next(self) -> str:
        return min(self._accounts, key=lambda move: self._accounts[move].charged)

    def retire(self, move: str) -> None:
        del self._accounts[move]

    def record(self, move: str, gain: float, work: float, least_share: float = 0) -> None:
        kept = (self._elapsed / (self._elapsed + work)) ** FORGETTING
        self._elapsed += work
        for other in self._accounts.values():
            other.gain, other.work = kept * other.gain, kept * other.work
        account = self._accounts[move]
        account.gain, account.work = account.gain + gain, account.work + work
        best = max(other.rate(self._elapsed) for other in self._accounts.values())
        account.charged += work / max((account.rate(self._elapsed) / best) ** 2, LEAST_SHARE, least_share)
