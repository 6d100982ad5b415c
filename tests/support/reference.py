"""Plain, slow transcriptions that the kernels are tested against.

A graph here is a list of sets: `out[v]` holds the vertices that v influences.
"""

from fractions import Fraction
from itertools import combinations
from math import exp


def sources_of(out):
    return [{u for u in range(len(out)) if v in out[u]} for v in range(len(out))]


def rounds(out, threshold, seeds):
    """The round in which each vertex activates, for those that do."""
    sources, when, now = sources_of(out), dict.fromkeys(seeds, 0), 0
    while True:
        now += 1
        new = [v for v in range(len(out)) if v not in when and len(sources[v] & when.keys()) >= threshold[v]]
        if not new:
            return when
        when.update(dict.fromkeys(new, now))


def closure(out, threshold, seeds):
    return set(rounds(out, threshold, seeds))


def is_target_set(out, threshold, seeds):
    return len(closure(out, threshold, seeds)) == len(out)


def mdg(out, threshold, priority):
    seeds, covered = [], closure(out, threshold, [])
    while len(covered) < len(out):
        seeds.append(max((v for v in range(len(out)) if v not in covered), key=lambda v: (priority[v], -v)))
        covered = closure(out, threshold, covered | {seeds[-1]})
    return seeds


def reverse_mdg(out, threshold, seeds):
    kept = set(seeds)
    for v in sorted(range(len(out)), key=lambda v: (len(out[v]), v)):
        if v in kept and is_target_set(out, threshold, kept - {v}):
            kept.remove(v)
    return kept


def optimum(out, threshold):
    masks = [sum(1 << u for u in sources) for sources in sources_of(out)]
    everyone = (1 << len(out)) - 1
    for size in range(len(out) + 1):
        for seeds in combinations(range(len(out)), size):
            active, before = sum(1 << v for v in seeds), None
            while active != before:
                before = active
                active |= sum(1 << v for v, mask in enumerate(masks) if (mask & active).bit_count() >= threshold[v])
            if active == everyone:
                return size


def piece_optimum(out, threshold, members):
    """The seeds that `members` need with everything else active."""
    members, sources = list(members), sources_of(out)
    inner = [{members.index(u) for u in out[v] if u in members} for v in members]
    return optimum(inner, [threshold[v] - len(sources[v] - set(members)) for v in members])


def peel(out, threshold, park):
    """TSS, or MTS if `park`."""
    need, degree = list(threshold), [len(sources) for sources in sources_of(out)]
    left, parked, seeds = set(range(len(out))), set(), set()
    while left:
        free = [v for v in sorted(left) if need[v] == 0]
        short = [v for v in sorted(left - parked) if degree[v] < need[v]]
        if free or short:
            v = (free or short)[0]
            if not free:
                seeds.add(v)
            left.remove(v)
            for u in out[v] & left:
                need[u] = max(need[u] - 1, 0)
                degree[u] -= v not in parked
        else:
            v = max(sorted(left - parked), key=lambda v: Fraction(need[v], degree[v] * (degree[v] + 1)))
            (parked.add if park else left.remove)(v)
            for u in out[v] & left:
                degree[u] -= 1
    return seeds


def splitmix(stream, counter):
    mask = (1 << 64) - 1
    word = (stream + counter * 0x9E3779B97F4A7C15) & mask
    word = ((word ^ (word >> 30)) * 0xBF58476D1CE4E5B9) & mask
    word = ((word ^ (word >> 27)) * 0x94D049BB133111EB) & mask
    return word ^ (word >> 31)


def history(out, weight, threshold, planted, repairs=()):
    """The order of activation, each vertex's round, its round if unseeded, and who came before it."""
    order, when, unseeded, before = [], {}, {}, [[] for _ in out]
    lacking, told = list(threshold), 0
    first = [*planted, *(v for v in range(len(out)) if threshold[v] <= 0)]
    for seeds in [first, *([seed] for seed in repairs)]:
        now = when[order[-1]] if order else 0
        for seed in seeds:
            if seed not in when:
                order.append(seed)
                when[seed] = now
        while told < len(order):
            u, told = order[told], told + 1
            for v in sorted(out[u]):
                if v not in unseeded:
                    lacking[v] = max(lacking[v], 1) - weight(u, v)
                    before[v].append(u)
                    if lacking[v] <= 0:
                        unseeded[v] = when[u] + 1
                        if v not in when:
                            order.append(v)
                            when[v] = when[u] + 1
    return order, when, unseeded, before


def leverage(out, weight, threshold, planted, repairs, smoothing):
    order, when, unseeded, before = history(out, weight, threshold, planted, repairs)
    others = [v for v in order if v not in {*planted, *repairs} and threshold[v] > 0]
    window = smoothing.window * (1 + max(when.values(), default=0)) ** 0.5

    def recency(gap):
        return max(exp(-max(gap, 0) / window), 1e-6)

    blame, saving, shares = [1.0] * len(out), [0.0] * len(out), {}
    for v in reversed(others):
        recent = {u: recency(min(when[v] - 1 - when[u], smoothing.horizon)) for u in before[v][-8:]}
        shares[v] = {u: value / sum(recent.values()) for u, value in recent.items()}
        for u, share in shares[v].items():
            blame[u] += blame[v] * share
        wait = min(when[v], 1 / (1e-6 + sum(value for u, value in recent.items() if when[u] > 0)))
        saving[v] = (blame[v] * wait**2) ** smoothing.damping
    for v in others:
        saving[v] += smoothing.inherited * sum(share * saving[u] for u, share in shares[v].items())
    return [
        sum(saving[v] * (recency(when[v] - unseeded[u]) if u in unseeded else 1) for v in out[u] if v in when)
        for u in range(len(out))
    ]


def urgencies(out, threshold, seeds):
    active, sources = closure(out, threshold, seeds), sources_of(out)
    left = {v: threshold[v] - sum(u in active for u in sources[v]) for v in range(len(out)) if v not in active}
    return {v: (0.01 + sum(1 / left[u] for u in out[v] if u in left)) * left[v] ** 0.75 for v in left}
