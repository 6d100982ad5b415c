"""A step of probes on the device. Only the logits go up, and only each vertex's sum and count of gains come down."""

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Halt, Words
from ...kernels.cpu.spreading.batch import Tally
from ...kernels.cuda.bits import WORD_BITS, Trials
from ...kernels.cuda.gains import LARGE_TABLE, SMALL_TABLE, Notes, Tasks, list_tasks, measure
from ...kernels.cuda.stages import ENOUGH, Keying, keep_short, narrow, plant_stages
from ...kernels.probing import GAIN_UNIT, LOGISTIC_NOISE, STAGES, Findings, Gauge, Probes
from .device import Buffer, Device
from .pulling import Puller, widest_launch
from .resident import Resident

HALVINGS = STAGES.bit_length()
LARGE_TABLE_SHARE = 1 / 16
"""Of the blocks for small tables, that have large ones."""


class DeviceProber:
    """For a problem without a limit on rounds. Make and use it with the device current."""

    def __init__(self, device: Device, problem: NumberedProblem, gauge: Gauge) -> None:
        self.device, self.problem, self.resident = device, problem, Resident(device, problem)
        self.width = widest_launch(device, problem)
        self.puller = Puller(self.resident, self.width)
        self.kept = device.empty(self.puller.active.array.shape, np.uint32)
        worth = gauge.worth if len(gauge.worth) else np.full(1, GAIN_UNIT, np.int64)
        self.gauge = gauge._replace(worth=device.upload(worth).view)
        self.noise, self.required = device.views(LOGISTIC_NOISE, np.isin(np.arange(problem.size), problem.required))
        self.no_tally = Tally(*device.views(*np.zeros((2, 1), np.int64)))
        self.residuals, *lists = (device.empty((problem.size * WORD_BITS,), np.int64) for _ in range(3))
        self.lengths = [device.empty((1,), np.int64) for _ in lists]
        self.tasks = [Tasks(listed.view, length.view) for listed, length in zip(lists, self.lengths, strict=True)]
        blocks = 2 * device.multiprocessors
        self.notes = [
            self._notes(blocks, SMALL_TABLE),
            self._notes(max(int(blocks * LARGE_TABLE_SHARE), 1), LARGE_TABLE),
        ]

    def _notes(self, blocks: int, table: int) -> Notes:
        threads, empty = blocks * self.device.block_threads, self.device.empty
        keys, residuals = (empty((table, threads), np.int64).view for _ in range(2))
        return Notes(keys, residuals, empty((self.gauge.most_followed + 1, threads), np.uint32).view)

    def run(self, probes: Probes, halt: Halt) -> Findings:
        device, size, stops = self.device, self.problem.size, np.zeros(len(probes.streams), np.int64)
        keying = Keying(device.upload(probes.logits).view, self.noise, self.required)
        gains, counts = device.zeros((size,), np.int64), device.zeros((size,), np.int32)
        for first in range(0, len(stops), self.width):
            trials, brackets = self._seed(probes.streams[first : first + self.width], keying, probes.need, halt)
            for word in range(-(-trials.count // WORD_BITS)):
                if not halt[0]:
                    self._measure(trials, word, keying, brackets, gains, counts)
            stops[first : first + self.width] = device.download(brackets.array)[:, ENOUGH]
            if halt[0]:
                break
        return Findings(device.download(gains.array), device.download(counts.array), stops)

    def _seed(self, streams: Words, keying: Keying, need: int, halt: Halt) -> tuple[Trials, Buffer]:
        """Leave `kept` just short of the need. Returns the brackets too."""
        device, puller, kept = self.device, self.puller, self.kept.view
        trials, active = puller.draw(streams), puller.active.view
        brackets = device.upload(np.tile(np.array([-1, STAGES], np.int64), (len(streams), 1)))
        outcomes = device.empty((len(streams), 3), np.int64)
        self.kept.array.fill(0)
        # The last turn is for a bracket that closes at the top, which has no cascade yet.
        for _ in range(HALVINGS + 1):
            if halt[0]:
                break
            device.launch_wide(plant_stages, self.resident.draws, keying, brackets.view, kept, active, trials)
            puller.spread(trials, outcomes, self.no_tally, halt)
            device.launch_wide(keep_short, outcomes.view, need, brackets.view, self.problem.size, active, kept, trials)
            device.launch_wide(narrow, outcomes.view, need, brackets.view, trials.count)
        return trials, brackets

    def _measure(
        self, trials: Trials, word: int, keying: Keying, brackets: Buffer, gains: Buffer, counts: Buffer
    ) -> None:
        device, resident, residuals = self.device, self.resident, self.residuals.view
        for length in self.lengths:
            length.array.fill(0)
        state = resident.sources, resident.draws, keying, brackets.view, self.kept.view, trials
        device.launch_wide(list_tasks, *state, word, residuals, counts.view, self.tasks[0])
        for notes, tasks in zip(self.notes, self.tasks, strict=True):
            blocks = notes.keys.shape[1] // device.block_threads
            device.launch(
                measure, blocks, resident.graph, self.gauge, residuals, notes, tasks, self.tasks[1], gains.view
            )
