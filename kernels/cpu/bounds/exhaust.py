"""Trying every seed set that could beat a given one, for any goal."""

from typing import NamedTuple

import numpy as np

from ...arrays import Amounts, Counts, Csr, Halt, Vertices
from ...jit import lean_kernel
from ..spreading.cascade import Cascade, new_cascade, plant, restart, undo
from ..spreading.tentative import flood
from ..terms import Terms, amount, has_budget, needs_everyone, total_of

STEP_WORK = 16


class _Path(NamedTuple):
    """For each depth: the place in the order that is being tried, and the tail, reward and cost before it."""

    place: Amounts
    tail: Amounts
    reward: Amounts
    cost: Amounts


def exhaust(
    graph: Csr, threshold: Counts, terms: Terms, order: Vertices, reward: int, cost: int, work: int, halt: Halt
) -> tuple[Vertices | None, bool]:
    """The best set found that beats one of this reward and cost, and whether `work` was enough to try all."""
    path, best = _Path(*np.zeros((4, len(order) + 2), np.int64)), np.empty(len(order), np.uint32)
    if needs_everyone(terms):
        terms = terms._replace(reward=terms.reward[:0], need=len(threshold))
    size, complete = _exhaust(
        graph, threshold, terms, order, reward, cost, work, new_cascade(threshold), path, best, halt
    )
    return None if size < 0 else best[:size], complete


@lean_kernel
def _within_reach(graph: Csr, state: Cascade, tail: int, terms: Terms, rest: Vertices, left: int) -> tuple[int, int]:
    """The reward that all affordable vertices of `rest` would add together, and the work."""
    reached = tail
    for vertex in rest:
        if amount(terms.cost, vertex) <= left:
            reached = plant(state, vertex, reached)
    reached, work = flood(graph, state, tail, reached)
    gain = total_of(terms.reward, state.trail[tail:reached])
    undo(graph, state, tail, reached, reached)
    return gain, 2 * work


@lean_kernel
def _exhaust(
    graph: Csr,
    threshold: Counts,
    terms: Terms,
    order: Vertices,
    best_reward: int,
    best_cost: int,
    work: int,
    state: Cascade,
    path: _Path,
    best: Vertices,
    halt: Halt,
) -> tuple[int, bool]:
    budgeted = has_budget(terms)
    depth, size = 0, -1
    path.place[0], path.tail[0] = -1, restart(graph, threshold, state)
    path.reward[0] = total_of(terms.reward, state.trail[: path.tail[0]])
    most = path.reward[0] + _within_reach(graph, state, path.tail[0], terms, order, terms.budget)[0]
    # The state holds the seeds at the places of all smaller depths.
    while depth >= 0 and work > 0 and not halt[0]:
        tail, reward, cost = path.tail[depth], path.reward[depth], path.cost[depth]
        if budgeted:
            better = reward > best_reward or (reward == best_reward and cost < best_cost)
        else:
            better = reward >= terms.need and cost < best_cost
        if better:
            best_reward, best_cost, size = reward, cost, depth
            for level in range(depth):
                best[level] = order[path.place[level]]
        left = (terms.budget if budgeted and best_reward < most else best_cost - 1) - cost
        place = path.place[depth] + 1
        while place < len(order) and (state.residual[order[place]] <= 0 or amount(terms.cost, order[place]) > left):
            place += 1
        work -= STEP_WORK + place - path.place[depth]
        # While a budget leaves much out of reach, this test would seldom pay for itself.
        if place < len(order) and (not budgeted or 2 * best_reward > most):
            gain, spent = _within_reach(graph, state, tail, terms, order[place:], left)
            work -= spent
            if reward + gain < (best_reward if budgeted else terms.need):
                place = len(order)
        if place == len(order):
            depth -= 1
            if depth >= 0:
                undo(graph, state, path.tail[depth], tail, tail)
            continue
        reached, spent = flood(graph, state, tail, plant(state, order[place], tail))
        work -= 2 * spent
        path.place[depth] = place
        depth += 1
        path.place[depth], path.tail[depth] = place, reached
        path.reward[depth] = reward + total_of(terms.reward, state.trail[tail:reached])
        path.cost[depth] = cost + amount(terms.cost, order[place])
    return size, depth < 0
