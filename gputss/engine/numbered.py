"""A problem as the algorithms see it: vertex numbers and whole units, and no labels.

A vertex activates once its active in-neighbours, or their weights, reach its threshold. A target set is a seed set
that meets the goal, which by default is to activate every vertex.

The search counts its *work* in place of timing it, so that runs repeat exactly. The unit is about one arc visited.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..goals import Everyone, Goal, Outcome, Standing
from ..kernels.arrays import NO_HALT, NO_LIMIT, NO_VERTICES, Amounts, Counts, Csr, Halt, Mask, Vertices
from ..kernels.chance import CERTAIN, Chance
from ..kernels.coins import Coins, coins_of
from ..kernels.cpu.adjacency import is_weighted
from ..kernels.cpu.bounds.exhaust import exhaust
from ..kernels.cpu.ranking import rank
from ..kernels.cpu.reducing.subgraph import induced
from ..kernels.cpu.spreading.batch import Model
from ..kernels.cpu.spreading.cascade import new_cascade
from ..kernels.cpu.spreading.decode import decode, decode_within
from ..kernels.cpu.spreading.rounds import new_rounds, spread_in_rounds
from ..kernels.cpu.terms import ALL_ONE, FORBIDDEN, Terms
from ..kernels.keys import Keys


@dataclass(frozen=True, eq=False)
class NumberedProblem:
    graph: Csr
    """Whom each vertex influences."""
    sources: Csr
    """Who influences each vertex."""
    threshold: Counts
    costs: Amounts = field(default_factory=ALL_ONE.copy)
    """What each vertex costs as a seed, or FORBIDDEN. Empty if all cost 1, and the same goes for `rewards`."""
    rewards: Amounts = field(default_factory=ALL_ONE.copy)
    goal: Goal = field(default_factory=Everyone)
    chance: Chance = CERTAIN
    """What random trials draw from. The methods here ignore it: they use `threshold`, and every seed accepts."""
    last_round: int = NO_LIMIT
    """The limit on rounds. Only a `TimedProblem` has one."""
    required: Vertices = field(default_factory=NO_VERTICES.copy)
    """Seeds that every answer holds. Their cost is already taken off the goal, and algorithms leave them out."""

    @property
    def terms(self) -> Terms:
        """The costs, rewards and goal, as kernels take them."""
        return Terms(self.costs, self.rewards, math.ceil(self.goal.need), self.goal.budget)

    @property
    def size(self) -> int:
        return len(self.threshold)

    @property
    def directed(self) -> bool:
        return self.graph.neighbours is not self.sources.neighbours

    @property
    def weighted(self) -> bool:
        return is_weighted(self.graph)

    @property
    def has_costs(self) -> bool:
        """Whether seeds differ in cost, or some are forbidden."""
        return len(self.costs) > 0

    @property
    def timed(self) -> bool:
        """Whether it has a limit on rounds."""
        return False

    @property
    def uncertain(self) -> bool:
        return len(self.chance.odds) > 0 or self.chance.draws_thresholds

    @property
    def model(self) -> Model:
        """What the kernels for many cascades take."""
        return Model(self.graph, self.threshold, self.rewards, self.chance, self.last_round)

    @cached_property
    def coins(self) -> Coins | None:
        """Those kernels toss these in the independent cascade model."""
        return coins_of(self.graph, self.chance.arc_odds) if len(self.chance.arc_odds) else None

    @property
    def plain(self) -> bool:
        """Whether it is classic Target Set Selection: the fewest seeds that activate everyone, without weights."""
        return self.goal.needs_everyone and not self.weighted and not self.has_costs

    @property
    def arrays(self) -> tuple[Csr, Csr, Counts]:
        """The first three arguments of most kernels."""
        return self.graph, self.sources, self.threshold

    @property
    def cascade_work(self) -> int:
        """Roughly the work of one cascade through the whole graph."""
        return len(self.graph.neighbours) + 4 * self.size

    @cached_property
    def priority(self) -> Keys:
        """What MDG ranks by: the out-degree for each unit of cost."""
        return self.per_cost(np.diff(self.graph.start))

    @cached_property
    def by_priority(self) -> Vertices:
        return rank(self.priority)

    @cached_property
    def allowed(self) -> Mask:
        """Whether an algorithm may seed each vertex: it is neither forbidden nor already required."""
        allowed = self.costs < FORBIDDEN if self.has_costs else np.ones(self.size, np.bool_)
        allowed[self.required] = False
        return allowed

    @property
    def candidates(self) -> Vertices:
        """The vertices that are `allowed`."""
        return np.flatnonzero(self.allowed).astype(np.uint32)

    def with_required(self, seeds: Vertices) -> Vertices:
        return np.concatenate([self.required, seeds])

    def per_cost(self, values: np.ndarray, vertices: Vertices | slice = slice(None)) -> Keys:
        """Each vertex's value over its cost. A free vertex counts as costing half a unit, so free ones still differ."""
        return (values / np.maximum(self.costs[vertices], 0.5) if self.has_costs else values).astype(np.float32)

    def within_budget(self, ranked: Vertices) -> Vertices:
        """The longest prefix that the budget pays for."""
        return ranked[np.cumsum(self.costs_of(ranked)) <= self.goal.budget]

    def affordable(self, ranked: Vertices) -> Vertices:
        """Each vertex in turn that what is left of the budget pays for."""
        costs, kept, left = self.costs_of(ranked), np.zeros(len(ranked), np.bool_), self.goal.budget
        while len(fitting := np.flatnonzero(~kept & (costs <= left))):
            taken = fitting[np.cumsum(costs[fitting]) <= left]
            kept[taken], left = True, left - int(costs[taken].sum())
        return ranked[kept]

    def best_within_budget(self, seeds: Vertices, worth: np.ndarray) -> Vertices:
        """Cut a set down to the budget. The seeds of most worth for their cost stay, and come first."""
        return self.within_budget(seeds[np.lexsort((-self.priority[seeds], -self.per_cost(worth, seeds)))])

    def costs_of(self, seeds: Vertices) -> np.ndarray:
        return self.costs[seeds] if self.has_costs else np.ones(len(seeds), np.int64)

    def cost(self, seeds: Vertices) -> int:
        return int(self.costs[seeds].sum()) if self.has_costs else len(seeds)

    def worth(self, vertices: np.ndarray) -> int:
        """The sum of their rewards."""
        return int(self.rewards[vertices].sum()) if len(self.rewards) else len(vertices)

    @property
    def total_reward(self) -> int:
        return int(self.rewards.sum()) if len(self.rewards) else self.size

    def active(self, seeds: Vertices) -> np.ndarray:
        return self.trace(seeds)[1]

    def reward(self, seeds: Vertices) -> int:
        """Of all that some seeds activate."""
        return self.worth(self.active(seeds))

    def standing(self, seeds: Vertices) -> Standing:
        return self.goal.standing(self.cost(seeds), lambda: self.reward(seeds))

    def trace(self, order: Vertices) -> tuple[Vertices, Vertices]:
        """Seed each vertex of `order` that is inactive in its turn; return the seeds and the activation order."""
        state, seeds = new_cascade(self.threshold), np.empty(len(order), np.uint32)
        size, active = decode(self.graph, self.threshold, order, state, seeds)
        return seeds[:size].copy(), state.trail[:active]

    def decode(self, order: Vertices) -> Vertices:
        """Go through an order of all vertices, and seed each that is inactive and affordable, until the goal is met."""
        if self.goal.needs_everyone and not self.has_costs:
            return self.trace(order)[0]
        state, seeds = new_cascade(self.threshold), np.empty(len(order), np.uint32)
        return seeds[: decode_within(self.graph, self.threshold, self.terms, order, state, seeds)].copy()

    def mdg_set(self) -> Vertices:
        return self.decode(self.by_priority)

    def complete(self, seeds: Vertices) -> Vertices:
        """A target set from any seed set: those of its seeds that the earlier ones leave inactive, and then MDG's."""
        return self.decode(np.concatenate([seeds, self.by_priority]))

    def residual(self, seeds: Vertices) -> Counts:
        """How much of its threshold each vertex still lacks once `seeds` have spread; 0 or less if it is active."""
        state = new_cascade(self.threshold)
        decode(self.graph, self.threshold, seeds, state, np.empty(len(seeds), np.uint32))
        return state.residual

    def rounds(self, seeds: Vertices) -> Counts:
        """The round in which each vertex activates, or NEVER."""
        state = new_rounds(self.threshold)
        spread_in_rounds(self.graph, self.threshold, seeds, self.last_round, state)
        return state.round

    def outcome(self, seeds: Vertices) -> Outcome:
        active = self.active(seeds)
        return Outcome(self.cost(seeds), self.worth(active), self.size - len(active))

    def accepts(self, seeds: Vertices) -> bool:
        """Whether they are a target set."""
        return self.costs_of(seeds).max(initial=0) < FORBIDDEN and self.goal.is_met(self.outcome(seeds))

    def exhaust(self, standing: Standing, work: int, halt: Halt) -> tuple[Vertices | None, bool]:
        """Enumerate seed sets. Returns the best one that beats `standing`, and whether `work` was enough to try all."""
        return exhaust(
            self.graph, self.threshold, self.terms, self.by_priority, -standing.forgone, standing.cost, work, halt
        )

    def for_pruning(self, seeds: Vertices) -> "NumberedProblem":
        """The problem that a prune of `seeds` must keep solving: under a budget, to lose none of their reward."""
        goal = self.goal.holding(lambda: self.reward(seeds))
        return self if goal is self.goal else replace(self, goal=goal)

    def after(self, seeds: Vertices = NO_VERTICES) -> tuple["NumberedProblem", Vertices]:
        """The problem that is left once `seeds` have spread, and its vertices' numbers in this one."""
        residual = self.residual(seeds)
        inactive = np.flatnonzero(residual > 0).astype(np.uint32)
        goal = self.goal.after(self.cost(seeds), self.worth(np.flatnonzero(residual <= 0)))
        return replace(self, goal=goal).restricted(inactive, residual), inactive

    def renumbered(self, order: Vertices, halt: Halt) -> "NumberedProblem":
        """The whole problem, with its vertices in another order. Its trials are other ones, of the same kind."""
        required = np.flatnonzero(np.isin(order, self.required)).astype(np.uint32)
        return replace(self.restricted(order, self.threshold, halt), chance=self.chance.of(order), required=required)

    def restricted(self, kept: Vertices, threshold: Counts, halt: Halt = NO_HALT) -> "NumberedProblem":
        """The problem on the vertices `kept`, renumbered in that order. `threshold` is in the old numbering.

        It has no uncertainty, since trials draw by a vertex's number. After `halt` it is incomplete and of no use.
        """
        graph = sources = induced(self.graph, kept, halt)
        if self.graph is not self.sources:
            sources = induced(self.sources, kept, halt)
            sources = sources if self.directed else sources._replace(start=graph.start, neighbours=graph.neighbours)
        costs, rewards = (amounts[kept] if len(amounts) else amounts for amounts in (self.costs, self.rewards))
        return replace(
            self,
            graph=graph,
            sources=sources,
            threshold=threshold[kept],
            costs=costs,
            rewards=rewards,
            chance=CERTAIN,
            required=NO_VERTICES,
        )
