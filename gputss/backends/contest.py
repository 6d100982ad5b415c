"""Choosing, piece by piece, whether the CPU or the GPU does some kind of work."""

import math

CPU, GPU = 0, 1
PATIENCE = 20
"""The side that is behind is tried again once the leader has worked so many times as long as its last try took."""


class Contest:
    """A side's first piece is not judged, since it pays for uploads, allocations and loading code.

    Work changes as a run goes on, so a try is compared only with the leader's piece just before it.
    """

    def __init__(self) -> None:
        self.leader = CPU
        self.pace = [math.inf, math.inf]
        """Each side's seconds for an item, in its last piece that was judged."""
        self._is_warm = [False, False]
        self._until_next_try = 0.0

    @property
    def has_begun(self) -> bool:
        return self.pace[CPU] < math.inf

    @property
    def next(self) -> int:
        """Who should take the next piece, if both can."""
        return 1 - self.leader if self.has_begun and self._until_next_try <= 0 else self.leader

    def record(self, side: int, seconds: float, items: int) -> None:
        if not self._is_warm[side]:
            self._is_warm[side] = True
            return
        self.pace[side] = max(seconds, 1e-9) / max(items, 1)
        if side == self.leader:
            self._until_next_try -= seconds
            return
        self._until_next_try = PATIENCE * seconds
        if self.pace[side] < self.pace[self.leader]:
            self.leader = side
