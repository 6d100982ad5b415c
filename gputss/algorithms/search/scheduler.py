"""Sharing the work among the moves, by what each has lately gained for its work. Work is counted in steps here.

This is stride scheduling. Each move has an account, and the one that has been charged least goes next. A move that
pays poorly is charged more for the same work, so its turns come more rarely.
"""

from dataclasses import dataclass
from typing import NamedTuple

from .parameters import Scheduling


class Prior(NamedTuple):
    """What is expected of a move before it is tried."""

    first_turn: float
    """How much work the best move may do before this one's first turn."""
    hope: float
    """The seeds that it is assumed to gain if it works as long as the search has so far.

    Once no move gains anything, their hopes alone decide their shares.
    """


@dataclass
class _Account:
    charged: float
    hope: float
    gain: float = 0.0
    work: float = 0.0
    """These two are sums over its turns, in which older turns count for less."""

    def rate(self, elapsed: float) -> float:
        """The seeds that it is expected to gain in a step."""
        return self.hope / elapsed + self.gain / self.work if self.work else 0.0


class Scheduler:
    def __init__(self, priors: dict[str, Prior], parameters: Scheduling) -> None:
        self.parameters = parameters
        self._accounts = {move: _Account(*prior) for move, prior in priors.items()}
        self._elapsed = 0.0

    def next(self) -> str | None:
        """The move whose turn it is, or None if all have retired."""
        return min(self._accounts, key=lambda move: self._accounts[move].charged, default=None)

    def retire(self, move: str) -> None:
        del self._accounts[move]

    def record(self, move: str, gain: float, work: float, least_share: float = 0) -> None:
        """Book a turn. A move's share of the work, relative to the best move's, is the square of their rates' ratio."""
        # Gains grow rarer as a run goes on, so memory is measured against all the work so far.
        kept = (self._elapsed / (self._elapsed + work)) ** self.parameters.forgetting
        self._elapsed += work
        for other in self._accounts.values():
            other.gain *= kept
            other.work *= kept
        account = self._accounts[move]
        account.gain += gain
        account.work += work
        best_rate = max(other.rate(self._elapsed) for other in self._accounts.values())
        share = (account.rate(self._elapsed) / best_rate) ** 2
        account.charged += work / max(share, self.parameters.least_share, least_share)
