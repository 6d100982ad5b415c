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


def leverage(out, threshold, seeds, window, damping):
    sources, when = sources_of(out), rounds(out, threshold, seeds)
    blame, price = [1.0] * len(out), [0.0] * len(out)
    for v in sorted(set(when) - set(seeds), key=when.get, reverse=True):
        weight = {u: exp(-abs(when[v] - 1 - when[u]) / window) for u in sources[v] if when[u] > 0}
        earlier = {u: value for u, value in weight.items() if when[u] < when[v]}
        for u, value in earlier.items():
            blame[u] += blame[v] * value / sum(earlier.values())
        price[v] = (blame[v] * min(when[v], 2 * window / (sum(weight.values()) + 1e-9))) ** damping
    values = []
    for v in range(len(out)):
        helpers = sorted(when[u] for u in sources[v])
        unseeded = helpers[threshold[v] - 1] + 1 if threshold[v] <= len(helpers) else len(out)
        values.append(sum(price[u] / (1 + exp((when[u] - unseeded) / window - 1)) for u in out[v]))
    return values


def urgencies(out, threshold, seeds):
    active, sources = closure(out, threshold, seeds), sources_of(out)
    left = {v: threshold[v] - sum(u in active for u in sources[v]) for v in range(len(out)) if v not in active}
    return {v: (0.01 + sum(1 / left[u] for u in out[v] if u in left)) * left[v] ** 0.75 for v in left}
