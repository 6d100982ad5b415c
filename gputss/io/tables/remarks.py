"""What to tell a user about an edge table that was read as it stands, but may not be meant so."""

import re

import numpy as np

from ..edges import Edges
from .columns import bare, is_weight
from .evidence import Sample
from .fields import is_number

_THINGS = re.compile(
    "item|movie|film|product|book|song|track|artist|paper|article|group|event|tag|venue|business|club|course|company"
)
_PEOPLE = re.compile("user|customer|person|member|author|actor|student|reviewer")


def zero_weights(sample: Sample, names: list[str], ends: tuple[int, int]) -> str | None:
    """A table made from a matrix lists every pair, and marks those that are no edge with 0."""
    named = [at for at, name in enumerate(names) if is_weight(name)]
    unnamed = [at for at in range(min(ends), len(sample)) if at not in ends] if len(sample) - min(ends) == 3 else []
    for at in named or [at for at in unnamed if not names or not re.search("time|date|^t$|key", bare(names[at]))]:
        if all(map(is_number, sample[at])) and any(
            re.fullmatch(r"-?0+([.,]0*)?([eE].*)?", text) for text in sample[at]
        ):
            return f"rows with the weight 0 in column {at + 1} were read as edges; --weights drops them"
    return None


def two_kinds(edges: Edges, names: list[str], ends: tuple[int, int]) -> str | None:
    if not names:
        return None
    first, second = (bare(names[end]) for end in ends)
    differ = any(_THINGS.search(one) and not _THINGS.search(other) for one, other in ((first, second), (second, first)))
    ids = first.endswith("id") and second.endswith("id") and bool(np.any(edges.tails == edges.heads))
    if (differ or (ids and bool(_PEOPLE.match(first)) != bool(_PEOPLE.match(second)))) and np.isin(
        edges.tails, edges.heads
    ).any():
        return (
            f"equal ids in {names[ends[0]]!r} and {names[ends[1]]!r} were read as one vertex; "
            "--bipartite keeps the two columns apart"
        )
    return None
