"""A problem in device memory. Make and use it with the device current."""

from functools import cached_property

import numpy as np

from ...engine.numbered import NumberedProblem
from ...kernels.arrays import Csr
from ...kernels.chance import CERTAIN_ODDS, fixed
from ...kernels.coins import GROUP, ODDS, TARGET
from ...kernels.cuda.model import Arcs, Draws
from ...kernels.cuda.push import Pushing
from .device import Device

ONE = np.ones(1, np.int64)


class Resident:
    """Each part is uploaded when it is first needed."""

    def __init__(self, device: Device, problem: NumberedProblem) -> None:
        self.device, self.problem = device, problem

    @cached_property
    def graph(self) -> Arcs:
        return self._arcs(self.problem.graph)

    @cached_property
    def sources(self) -> Arcs:
        return self.graph if self.problem.sources is self.problem.graph else self._arcs(self.problem.sources)

    @cached_property
    def draws(self) -> Draws:
        chance = self.problem.chance
        return self._draws(chance.rules if chance.draws_thresholds else fixed(self.problem.threshold).rules)

    @cached_property
    def rewards(self) -> np.ndarray:
        return self.device.upload(self.problem.rewards if len(self.problem.rewards) else ONE).view

    @cached_property
    def pushing(self) -> Pushing:
        problem = self.problem
        if not (coins := problem.coins):
            return Pushing(self.graph, self.draws, self.rewards, False, problem.last_round)
        slots = coins.first_group * np.uint32(GROUP), coins.slots[:, TARGET], coins.slots[:, ODDS].astype(np.int64)
        draws = self._draws(fixed(np.ones_like(problem.threshold)).rules)
        return Pushing(Arcs(*self.device.views(*slots)), draws, self.rewards, True, problem.last_round)

    def _arcs(self, graph: Csr) -> Arcs:
        return Arcs(*self.device.views(*graph[:2], graph[-1] if self.problem.weighted else ONE))

    def _draws(self, rules: np.ndarray) -> Draws:
        odds, quantiles = self.problem.chance.odds, self.problem.chance.quantiles
        return Draws(*self.device.views(rules, quantiles, odds if len(odds) else CERTAIN_ODDS * ONE))
