"""What to tell a user about a table that was read as it stands, but may not be meant so."""

import re
import shlex

import numpy as np

from ...reading import GROUP, NOMINEE, PERSON, SOURCE, TARGET, UNUSED, Reading
from ..edges import Edges
from ..options import ReadOptions
from .columns import bare, column_words, is_measure, is_weight, listing
from .evidence import Sample
from .fields import is_missing, is_number

_ZERO = re.compile(r"-?0+([.,]0*)?([eE].*)?")
_NEGATIVE = re.compile(r"-[0.,]*[1-9]|(-|neg|negative)$")
_THINGS = re.compile(
    "item|movie|film|product|book|song|track|artist|paper|article|group|event|tag|venue|business|club|course|company"
)
_PEOPLE = re.compile("user|customer|person|member|author|actor|student|reviewer")


def on_columns(reading: Reading, sample: Sample, options: ReadOptions) -> list[str]:
    """Every unused column is named, and so is one that seems to hold several networks."""
    unused = [at for at in reading.having(UNUSED) if reading.names[at] or any(sample[at])]
    found = [f"left out column{'s' * (len(unused) > 1)} {listing(reading.names, unused)}"]
    found = found if unused else []
    return found + [remark for at in unused if (remark := _pooled(reading, sample, at, options))][:3]


def _pooled(reading: Reading, sample: Sample, at: int, options: ReadOptions) -> str | None:
    name, ends = reading.names[at], reading.having(SOURCE, TARGET, PERSON)
    is_amount = (is_weight(name) or bare(name) in ("rating", "sign") or not name) and at > max(ends)
    if is_amount and all(is_number(text) or is_missing(text) for text in sample[at]):
        return None
    # Groups that are kept apart may each have their own labels.
    apart = [sample[group] for group in reading.having(GROUP)]
    members = {
        (label, *rest, group)
        for end in ends
        for label, group, *rest in zip(sample[end], sample[at], *apart, strict=True)
    }
    groups, recurring = list(dict.fromkeys(sample[at])), len(members) - len({member[:-1] for member in members})
    if not recurring or not 1 < len(groups) <= max(len(sample[at]) / 2, 2):
        return None
    column = name or str(at + 1)
    return (
        f"{column_words(reading.names, at)} splits the rows into groups in which labels recur, and these were pooled; "
        f"--where {shlex.quote(f'{column}={groups[0]}')} keeps one, and --by {shlex.quote(column)} takes each by itself"
    )


def on_pairs(edges: Edges, reading: Reading, sample: Sample, options: ReadOptions) -> list[str]:
    found = [
        None if options.weights else _doubtful_weights(edges, reading, sample),
        None if options.bipartite else _two_kinds(edges, reading),
        None if options.columns is not None else _more_nominees(reading, sample),
        None if options.split is not None else _lists_in_cells(edges),
    ]
    return [remark for remark in found if remark]


def _doubtful_weights(edges: Edges, reading: Reading, sample: Sample) -> str | None:
    """A table made from a matrix lists every pair, and marks those that are no edge with 0."""
    names = reading.names
    others = [at for at in reading.having(UNUSED) if at > min(reading.having(SOURCE, TARGET))]
    all_pairs = 2 * len(edges.tails) >= len(edges.labels) * (len(edges.labels) - 1)
    named = [at for at in others if is_weight(re.split(r"[\W_]", names[at])[-1]) or is_weight(names[at])]
    unnamed = [at for at in others if not re.search("time|date|^t$|key", bare(names[at]))]
    for at in unnamed:
        if (
            any(map(_NEGATIVE.match, sample[at])) and not all(map(is_missing, filter(_NEGATIVE.match, sample[at])))
        ) or "+" in sample[at]:
            return (
                f"rows that are negative in {column_words(names, at)} were read as edges too; --where keeps some rows"
            )
    likely = named or (unnamed if all_pairs or len(others) == 1 else [])
    if not (
        found := [at for at in likely if all(map(is_number, sample[at])) and any(map(_ZERO.fullmatch, sample[at]))]
    ):
        return None
    advice = " or ".join(f"--weights {shlex.quote(names[at] or str(at + 1))}" for at in found)
    return f"rows with the weight 0 in column {found[0] + 1} were read as edges; {advice} drops them"


def _more_nominees(reading: Reading, sample: Sample) -> str | None:
    """With a row for each person, other columns may name people too."""
    names, ends = reading.names, reading.having(SOURCE, TARGET, NOMINEE)
    if len(people := set(sample[ends[0]])) < len(sample[ends[0]]):
        return None
    named = {at: {text for text in sample[at] if not is_missing(text)} for at in reading.having(UNUSED)}
    more = [at for at in named if len(named[at]) > 1 and named[at] <= people and sample[at] != sample[ends[0]]]
    if not (more := [at for at in more if names[at] and not is_measure(names[at])]):
        return None
    wanted = shlex.quote(",".join(names[at] or str(at + 1) for at in (*ends, *more)))
    return f"{listing(names, more)} may name vertices too; if so, give --columns {wanted}"


def _lists_in_cells(edges: Edges) -> str | None:
    for label in edges.labels.tolist() if edges.labels.dtype == object else ():
        if isinstance(label, str) and (mark := re.search("[;|\n]", label)):
            return f"read {label[:60]!r} as one label; if it is several, give --split {mark[0]!r}"
    return None


def _two_kinds(edges: Edges, reading: Reading) -> str | None:
    names = [reading.names[end] for end in reading.having(SOURCE, TARGET)]
    first, second = map(bare, names)
    differ = bool(_THINGS.search(first)) != bool(_THINGS.search(second))
    ids = first.endswith("id") and second.endswith("id") and bool(np.any(edges.tails == edges.heads))
    differ |= ids and bool(_PEOPLE.match(first)) != bool(_PEOPLE.match(second))
    if not differ or not np.isin(edges.tails, edges.heads).any():
        return None
    return (
        f"equal ids in {names[0]!r} and {names[1]!r} were read as one vertex; --bipartite keeps the two columns apart"
    )
