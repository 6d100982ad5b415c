"""What to tell a user about an edge table that was read as it stands, but may not be meant so."""

import re
import shlex

import numpy as np

from ..edges import Edges
from ..options import ReadOptions
from .columns import bare, is_measure, is_weight, listing
from .evidence import Sample
from .fields import is_missing, is_number

_ZERO = re.compile(r"-?0+([.,]0*)?([eE].*)?")
_NEGATIVE = re.compile(r"-[0.,]*[1-9]")
_THINGS = re.compile(
    "item|movie|film|product|book|song|track|artist|paper|article|group|event|tag|venue|business|club|course|company"
)
_PEOPLE = re.compile("user|customer|person|member|author|actor|student|reviewer")


def remarks_on(
    edges: Edges, sample: Sample, names: list[str], ends: tuple[int, int], options: ReadOptions
) -> list[str]:
    found = [
        None if options.weights else zero_weights(edges, sample, names, ends),
        None if options.bipartite else two_kinds(edges, names, ends),
        None if options.columns is not None else more_nominees(sample, names, ends),
        None if options.split is not None else lists_in_cells(edges),
    ]
    return [remark for remark in found if remark]


def zero_weights(edges: Edges, sample: Sample, names: list[str], ends: tuple[int, int]) -> str | None:
    """A table made from a matrix lists every pair, and marks those that are no edge with 0."""
    others = [at for at in range(min(ends), len(sample)) if at not in ends]
    headings = [*names, *[""] * len(sample)]
    all_pairs = 2 * len(edges.tails) >= len(edges.labels) * (len(edges.labels) - 1)
    named = [at for at in others if is_weight(re.split(r"[\W_]", headings[at])[-1]) or is_weight(headings[at])]
    unnamed = [at for at in others if not re.search("time|date|^t$|key", bare(headings[at]))]
    found = [
        at
        for at in named or (unnamed if all_pairs or len(others) == 1 else [])
        if all(map(is_number, sample[at])) and any(map(_ZERO.fullmatch, sample[at]))
    ]
    if not found:
        return None
    # Weights cannot be negative.
    usable = [shlex.quote(headings[at] or str(at + 1)) for at in found if not any(map(_NEGATIVE.match, sample[at]))]
    advice = f"; --weights {' or --weights '.join(usable)} drops them" if usable else ""
    return f"rows with the weight 0 in column {found[0] + 1} were read as edges{advice}"


def more_nominees(sample: Sample, names: list[str], ends: tuple[int, int]) -> str | None:
    """With a row for each person, other columns may name people too."""
    people = set(sample[ends[0]])
    if not names or len(people) < len(sample[ends[0]]):
        return None
    named = {at: {text for text in sample[at] if not is_missing(text)} for at in range(len(names)) if at not in ends}
    more = [at for at in named if len(named[at]) > 1 and named[at] <= people and sample[at] != sample[ends[0]]]
    if not (more := [at for at in more if names[at] and not is_measure(names[at])]):
        return None
    wanted = shlex.quote(",".join(names[at] or str(at + 1) for at in (*ends, *more)))
    return f"left out {listing(names, more)}, which may name vertices too; if so, give --columns {wanted}"


def lists_in_cells(edges: Edges) -> str | None:
    for label in edges.labels.tolist() if edges.labels.dtype == object else ():
        if isinstance(label, str) and (mark := re.search("[;|]", label)):
            return f"read {label[:60]!r} as one label; if it is several, give --split '{mark[0]}'"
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
