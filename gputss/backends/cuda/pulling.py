"""The host's side of kernels/cuda/pull.py: room for many trials with a bit each, and the loop over their rounds."""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Halt, Words
from ...kernels.cpu.spreading.batch import Tally
from ...kernels.cuda.bits import LISTED, MOST_WORDS, WORD_BITS, State, Trials, add_up, begin_rounds
from ...kernels.cuda.pull import MOST_PLANES, Sliced, end_round, pull, slice_thresholds
from .device import Buffer, Device
from .resident import Resident

ROUNDS_AT_ONCE = 8
"""They are queued together, and then the host waits to see whether the cascades have ended, or Ctrl-C has come."""
TRIALS_FOR_A_MULTIPROCESSOR = 10
BYTES_FOR_A_WORD = 4 * (3 + 3)
"""For each vertex: three states, and about as many planes."""


def can_slice(problem: NumberedProblem) -> bool:
    return not problem.weighted and int(problem.chance.most(problem.threshold).max()) < 1 << MOST_PLANES


def widest_launch(device: Device, problem: NumberedProblem) -> int:
    """In trials: a power of two that suits the device's multiprocessors, and takes at most half of its free memory."""
    wanted = device.multiprocessors * TRIALS_FOR_A_MULTIPROCESSOR // WORD_BITS
    room = device.free_bytes() // (2 * BYTES_FOR_A_WORD * problem.size)
    return WORD_BITS << (max(min(wanted, room, MOST_WORDS), 1).bit_length() - 1)


class Puller:
    """Make and use it with the device current."""

    def __init__(self, resident: Resident, width: int) -> None:
        self.resident, self.device, size = resident, resident.device, resident.problem.size
        self.words, empty = width // WORD_BITS, self.device.empty
        self.active, coming = (empty((size * self.words,), np.uint32) for _ in range(2))
        self._cleared = empty((size, 4), np.int32), empty((2, 2), np.int32), empty((2, MOST_WORDS), np.uint32)
        marks, self._lengths, moved = self._cleared
        lists = empty((2, size), np.uint32)
        self.state = State(self.active.view, coming.view, marks.view, lists.view, self._lengths.view, moved.view)
        self.sliced = self._room_for_thresholds()

    def _room_for_thresholds(self) -> Sliced:
        problem, device = self.resident.problem, self.device
        if not can_slice(problem):
            return Sliced(*device.views(np.zeros((1, 1), np.int32), np.zeros(1, np.uint32)))
        least, most = problem.chance.least(problem.threshold), problem.chance.most(problem.threshold)
        stored, planes = (np.frexp(each.astype(float))[1] for each in (most - least, most))
        layout = np.column_stack([np.cumsum(stored) - stored, stored, planes, least]).astype(np.int32)
        return Sliced(device.upload(layout).view, device.empty((int(stored.sum()) * self.words + 1,), np.uint32).view)

    def draw(self, streams: Words) -> Trials:
        """Take up new trials."""
        shift = ((len(streams) - 1) // WORD_BITS).bit_length()
        trials = Trials(self.device.upload(streams).view, len(streams), shift)
        if self.sliced.layout.shape[1] > 1:
            self.device.launch_wide(slice_thresholds, self.resident.draws, self.sliced, trials)
        return trials

    def spread(self, trials: Trials, outcomes: Buffer, tally: Tally, halt: Halt) -> None:
        """Run the cascades that `active` begins, and fill `outcomes`."""
        device, resident, state = self.device, self.resident, self.state
        for buffer in (*self._cleared, outcomes):
            buffer.array.fill(0)
        device.launch_wide(begin_rounds, state, trials, tally.by_round)
        for now in range(1, resident.problem.last_round + 1):
            device.launch_wide(pull, resident.sources, resident.draws, self.sliced, state, trials, now, tally.by_round)
            device.launch_wide(end_round, resident.graph, state, trials, now, outcomes.view)
            if now % ROUNDS_AT_ONCE == 0 and (halt[0] or not device.download(self._lengths.array)[~now & 1, LISTED]):
                break
        device.launch_wide(add_up, resident.rewards, resident.problem.size, state.active, trials, outcomes.view, tally)
