"""Further sets for a problem, found by solving it again with some of the known seeds forbidden."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace

import numpy as np

from .errors import InputError
from .kernels.arrays import Vertices
from .problem import Problem
from .result import Alternative, Result

Solver = Callable[[Problem, Vertices, int], Result | None]
"""Takes a problem, seeds to begin with, and how many more solves are planned. It gives None once there is no time."""
SOLVES_FOR_EACH = 2
"""Unless the algorithm is exact, so many solves are made for each further set."""


def further_results(
    problem: Problem, first: Result, count: int, disjoint: bool, exact: bool, solve: Solver
) -> list[Result]:
    """`first` and up to `count` - 1 others, the best first. None holds all the seeds of a better one."""
    found = [
        first,
        *(_disjoint(problem, first, count, solve) if disjoint else _overlapping(problem, first, count, exact, solve)),
    ]
    kept: list[Result] = []
    for result in sorted(found, key=lambda result: result.rank):
        if (result.goal_met or not kept) and not any(set(other.target_set) <= set(result.target_set) for other in kept):
            kept.append(result)
    return kept[:count]


def _chosen(problem: Problem, result: Result) -> Vertices:
    return np.setdiff1d(problem.graph.numbers_of(result.target_set), problem.required)


def _without(problem: Problem, seeds: frozenset[int], start: Vertices, solves: int, solve: Solver) -> Result | None:
    """None also if no set meets the goal without them."""
    forbidden = problem.graph.labels_of(np.union1d(problem.forbidden, np.array(list(seeds), np.uint32)))
    with suppress(InputError):
        result = solve(problem.replace(forbidden=forbidden), start[~np.isin(start, list(seeds))], solves)
        return result if result and len(_chosen(problem, result)) else None
    return None


def _disjoint(problem: Problem, result: Result | None, count: int, solve: Solver) -> Iterator[Result]:
    used: frozenset[int] = frozenset()
    for left in range(count - 1, 0, -1):
        assert result is not None
        used |= set((seeds := _chosen(problem, result)).tolist())
        if (result := _without(problem, used, seeds, left, solve)) is None:
            return
        yield result


def _overlapping(problem: Problem, first: Result, count: int, exact: bool, solve: Solver) -> Iterator[Result]:
    """Best-first branching, after Lawler (Management Science 1972).

    Each waiting branch forbids one more seed of a known set. That cannot improve the optimum, so that set's rank bounds
    the branch, and the one with the best bound is solved next. Unless the algorithm is exact, the bound is a guess.
    """
    order, tried = itertools.count(), set()
    known = {frozenset(first.target_set): first.rank}
    waiting: list[tuple[tuple[float, ...], int, frozenset[int], Vertices]] = []

    def branch(result: Result, without: frozenset[int]) -> None:
        seeds = _chosen(problem, result)
        # A seed of low degree is the likeliest to have a stand-in.
        by_degree = seeds[np.argsort(problem.stated.priority[seeds], kind="stable")]
        for seed in by_degree[: None if exact else SOLVES_FOR_EACH * count].tolist():
            if (more := without | {seed}) not in tried:
                tried.add(more)
                heapq.heappush(waiting, (result.rank, next(order), more, seeds))

    branch(first, frozenset())
    left = SOLVES_FOR_EACH * (count - 1)
    while waiting and (exact or left > 0) and sum(rank <= waiting[0][0] for rank in known.values()) < count:
        *_, without, seeds = heapq.heappop(waiting)
        if result := _without(problem, without, seeds, max(left, SOLVES_FOR_EACH), solve):
            known[frozenset(result.target_set)] = result.rank
            branch(result, without)
            yield result
        left -= 1


def with_alternatives(base: Result, results: list[Result]) -> Result:
    """`base`, with the first of the results as its set and all of them as its alternatives."""
    names = [item.name for item in fields(Alternative)]
    alternatives = [Alternative(**{name: getattr(result, name) for name in names}) for result in results]
    best = results[0]
    if best is not base:
        own = {name: getattr(best, name) for name in (*names, "activation", "goal_met", "choosing_reward")}
        base = replace(base, **own, history=[*base.history, (base.seconds, best.value)], proved_share=None)
    return replace(base, alternatives=alternatives)
