"""Propagating many cascades on the device, by pulling or by pushing. Both give the same numbers."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...engine.backend import Cascades, add_to
from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Amounts, Halt
from ...kernels.cpu.spreading.batch import ACTIVATED, Block, Tally
from ...kernels.cuda.bits import WORD_BITS, plant_sets
from ...kernels.cuda.push import push
from .device import Buffer, Device
from .pulling import Puller, can_slice, widest_launch
from .resident import Resident

PUSHING_BYTES = 12
"""For each vertex and cascade: a residual and a queue slot."""
LEAST_PULLED_SHARE = 1 / 64
"""Pulling begins with every vertex, so cascades that reach a smaller share of them are pushed."""


class DeviceSpreader:
    """Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem) -> None:
        self.device, self.problem, self.resident = device, problem, Resident(device, problem)
        self.width = widest_launch(device, problem)
        self._can_pull = can_slice(problem) and not problem.coins
        self._are_large = True

    @cached_property
    def _puller(self) -> Puller:
        return Puller(self.resident, self.width)

    def spread(self, cascades: Cascades, tally: Tally, halt: Halt) -> Iterator[Amounts]:
        """The outcomes, launch by launch. `tally` holds just the cascades that have been given out."""
        device, done = self.device, 0
        seeds = device.upload(cascades.sets.seeds).view
        while done < cascades.number and not halt[0]:
            pulls = self._can_pull and self._are_large and cascades.number - done >= WORD_BITS
            room = device.free_bytes() // (2 * PUSHING_BYTES * self.problem.size)
            part = cascades.part(done, done + (self.width if pulls else max(min(self.width, room), 1)))
            block = Block(seeds, *device.views(part.sets.first, part.sets.last, part.streams))
            outcomes = device.zeros((part.number, 3), np.int64)
            sums = [device.zeros((max(len(each), 1),), np.int64) for each in tally]
            (self._pull if pulls else self._push)(part, block, outcomes, Tally(*(each.view for each in sums)), halt)
            found = device.download(outcomes.array)
            if len(tally.by_round):
                add_to(tally, [device.download(each.array) for each in sums])
            self._are_large = found[:, ACTIVATED].mean() >= LEAST_PULLED_SHARE * self.problem.size
            done += part.number
            yield found

    def _pull(self, part: Cascades, block: Block, outcomes: Buffer, tally: Tally, halt: Halt) -> None:
        puller, longest = self._puller, int((part.sets.last - part.sets.first).max())
        trials = puller.draw(part.streams)
        puller.active.array.fill(0)
        self.device.launch_wide(plant_sets, self.resident.draws, block, longest, puller.active.view, trials)
        puller.spread(trials, outcomes, tally, halt)

    def _push(self, part: Cascades, block: Block, outcomes: Buffer, tally: Tally, halt: Halt) -> None:
        shape, kinds = (part.number, self.problem.size), (self.problem.threshold.dtype.type, np.uint32)
        residuals, queues = (self.device.empty(shape, kind).view for kind in kinds)
        self.device.launch(push, part.number, self.resident.pushing, block, residuals, queues, outcomes.view, tally)
