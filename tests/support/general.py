"""Random small problems that mix every option, and their plain solution in exact fractions."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np

import gputss


@dataclass
class GeneralCase:
    graph: nx.Graph
    threshold: list
    cost: list
    reward: list
    required: set
    forbidden: set
    options: dict

    def problem(self):
        return gputss.Problem(self.graph, required=self.required, forbidden=self.forbidden, **self.options)

    def rounds(self, seeds):
        when, sources = dict.fromkeys(seeds, 0), self.graph.pred if self.graph.is_directed() else self.graph.adj
        for now in range(1, 1 + self.options.get("max_rounds", len(self.graph))):
            new = [
                v
                for v in set(self.graph) - set(when)
                if sum(data["exact"] for u, data in sources[v].items() if u in when) >= self.threshold[v]
            ]
            if not new:
                break
            when.update(dict.fromkeys(new, now))
        return when

    def active(self, seeds):
        return set(self.rounds(seeds))

    def standing(self, seeds):
        """Less is better; None if the set is not valid."""
        seeds, budget, coverage = set(seeds), self.options.get("budget"), self.options.get("coverage")
        cost = sum(self.cost[v] for v in seeds)
        if (
            not self.required <= seeds
            or seeds & self.forbidden
            or (budget is not None and cost > Fraction(str(budget)))
        ):
            return None
        active = self.active(seeds)
        reward = sum(self.reward[v] for v in active)
        if budget is not None:
            return -reward, cost
        met = (
            len(active) == len(self.graph) if coverage is None else reward >= Fraction(str(coverage)) * sum(self.reward)
        )
        return (0, cost) if met else None

    def best(self):
        free = set(self.graph) - self.required - self.forbidden
        found = (
            self.standing({*self.required, *more}) for size in range(len(free) + 1) for more in combinations(free, size)
        )
        return min(filter(None, found), default=None)


def general_case(seed, size):
    generator = np.random.default_rng(seed)

    def maybe(chance=0.5):
        return bool(generator.random() < chance)

    def tenths(count, most):
        return [Fraction(int(value), 10) for value in generator.integers(0, most + 1, count)]

    directed, weighted = maybe(0.4), maybe()
    graph = nx.gnp_random_graph(size, min(generator.uniform(1, 5) / size, 1), seed=seed, directed=directed)
    for (_, _, data), weight in zip(graph.edges(data=True), tenths(graph.size(), 8), strict=True):
        data.update(weight=float(weight), exact=weight if weighted else 1)
    total = [(graph.in_degree if directed else graph.degree)(v, "exact") for v in graph]
    options = {"directed": directed, "weights": "weight" if weighted else None}
    if maybe(0.3):
        shares = tenths(size, 10)
        threshold, options["fractions"] = (
            [share * most for share, most in zip(shares, total, strict=True)],
            list(map(float, shares)),
        )
    elif maybe():
        threshold = [Fraction(most) / 2 for most in total]
    else:
        threshold = tenths(size, 12) if weighted else generator.integers(0, np.add(total, 2)).tolist()
        options["thresholds"] = list(map(float, threshold))
    cost, reward = (tenths(size, 30) if maybe(0.6) else [1] * size for _ in range(2))
    options.update(costs=list(map(float, cost)), rewards=list(map(float, reward)))
    required, forbidden = ({v for v in graph if maybe(0.15)} if maybe(0.4) else set() for _ in range(2))
    options.update(
        [{}, {"coverage": float(tenths(1, 10)[0])}, {"budget": float(tenths(1, 50)[0])}][generator.integers(3)]
    )
    return GeneralCase(graph, threshold, cost, reward, required, forbidden - required, options)
