"""Probes on the CPU. Each thread takes an equal share of them."""

import numpy as np

from ..engine.numbered import NumberedProblem
from ..engine.workers import Workers
from ..kernels.arrays import Halt
from ..kernels.cpu.robust import probe, timely_probe
from ..kernels.probing import Findings, Gauge, Probes


class CpuProber:
    full_launch = 1

    def __init__(self, problem: NumberedProblem, gauge: Gauge, workers: Workers) -> None:
        self.problem, self.gauge, self.workers = problem, gauge, workers
        self.work = 0
        self._rooms: dict[int, probe.Room | timely_probe.Room] = {}

    def run(self, probes: Probes, halt: Halt) -> Findings:
        shares = np.array_split(probes.streams, min(self.workers.count, len(probes.streams)))
        done = self.workers.map(
            lambda index: self._run_share(index, probes._replace(streams=shares[index]), halt), range(len(shares))
        )
        self.work += max(work for _, work in done)
        first, *others = parts = [found for found, _ in done]
        for found in others:
            np.add(first.gains, found.gains, out=first.gains)
            np.add(first.counts, found.counts, out=first.counts)
        return first._replace(stops=np.concatenate([found.stops for found in parts]))

    def _run_share(self, index: int, probes: Probes, halt: Halt) -> tuple[Findings, int]:
        problem, size = self.problem, self.problem.size
        found = Findings(np.zeros(size, np.int64), np.zeros(size, np.int32), np.zeros(len(probes.streams), np.int64))
        if index not in self._rooms:
            self._rooms[index] = self._new_room()
        arguments = problem.model, problem.required, self.gauge, probes
        if isinstance(room := self._rooms[index], probe.Room):
            return found, probe.probe(*arguments, room, found, halt)
        return found, timely_probe.timely_probe(*arguments, room, found, halt)

    def _new_room(self) -> probe.Room | timely_probe.Room:
        if self.problem.timed:
            return timely_probe.new_room(self.problem.model, self.problem.sources, self.gauge)
        return probe.new_room(self.problem.model, self.gauge)
