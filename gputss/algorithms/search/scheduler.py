"""Sharing work among moves by what they have lately paid. Work is counted in steps of full length."""

from dataclasses import dataclass
from typing import NamedTuple

MEMORY = 0.7
"""The weight that a move's earlier turns keep when it is measured again."""
LEAST_SHARE = 0.05
"""Relative to the best move's. What does not pay now may pay later."""


class Prior(NamedTuple):
    first_turn: float
    """How much work the best move may do before this one is first tried."""
    hope: float
    """Seeds credited for a step's work. It decides the shares once nothing gains."""


@dataclass
class _Account:
    charged: float
    hope: float
    gain: float = 0.0
    work: float = 0.0

    @property
    def rate(self) -> float:
        return self.hope + self.gain / self.work if self.work else 0.0


class Scheduler:
    """Stride scheduling: the move charged least goes next, and a poor move is charged more for the same work."""

    def __init__(self, priors: dict[str, Prior]) -> None:
        self._accounts = {move: _Account(*prior) for move, prior in priors.items()}

    def next(self) -> str:
        return min(self._accounts, key=lambda move: self._accounts[move].charged)

    def record(self, move: str, gain: float, work: float) -> None:
        account = self._accounts[move]
        account.gain = MEMORY * account.gain + gain
        account.work = MEMORY * account.work + work
        share = (account.rate / max(other.rate for other in self._accounts.values())) ** 2
        account.charged += work / max(share, LEAST_SHARE)
