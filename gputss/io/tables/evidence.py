"""Evidence that two columns, which no name or option points to, are not the ends of edges."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np

from ..edges import Edges
from ..weights import as_float
from .columns import bare, is_measure
from .fields import is_integer, is_number

SELDOM = 0.1
"""Two columns that share no more than this part of their labels are as good as apart."""
SHARED_ENOUGH = 50
"""A sample of a large graph's two ends shares this many labels, though only a small part of them."""

_TIME = re.compile(r"1[0-9]{9}([0-9]{3})?(\.[0-9]+)?|[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}.*|[0-9]{1,2}[/:][0-9]{2}[/:].*")
_DECIMAL = re.compile(r"-?[0-9]*\.[0-9]*[1-9][0-9]*")
_WRAPPING = " ()[]{}<>'\":;,"

Sample = Sequence[Sequence[str]]
"""Columns of text, from rows all over the table."""


def doubt(edges: Edges, sample: Sample, names: Sequence[object], ends: tuple[int, int]) -> str | None:
    """Why `edges`, read from the columns `ends`, are probably not what the table means."""
    if len(edges.tails) < 2:
        return None
    first, second = (sample[end] for end in ends)
    rest = [at for at in range(ends[0], len(sample)) if at not in ends and _could_be_labels(sample[at])]
    rest = [at for at in rest if at >= len(names) or not is_measure(names[at])]
    is_tail, is_head = (np.bincount(end, minlength=len(edges.labels)) > 0 for end in (edges.tails, edges.heads))
    are_mostly_loops = 2 * np.sum(edges.tails == edges.heads) >= len(edges.tails)
    if min(len(sample), len(first)) > 2 and are_mostly_loops and len(edges.tails) > len(edges.labels):
        return "most rows would be loops, as in a matrix"
    if len(sample) > 3 and _are_spells(sample, names, ends):
        return f"columns {ends[0] + 1} and {ends[1] + 1} hold the times at which something starts and ends"
    if min(len(sample), len(first)) > 3 and {*first, *second} <= {"0", "1"}:
        return "the first columns hold only 0 and 1, as in a matrix"
    if _counts_rows(edges) and _is_row_number(first, second, [sample[at] for at in rest[:1]]):
        return f"column {ends[0] + 1} counts the rows"
    for few, other in (ends, ends[::-1]):
        for third in rest:
            if _are_layers(sample, few, other, third):
                pair = f"{min(other, third) + 1} and {max(other, third) + 1}"
                return f"column {few + 1} has few values, as layers or groups do, and columns {pair} share their labels"
    if np.mean(is_tail & is_head) > SELDOM:
        return None
    # In a weighted star or a table of ratings, small numbers meet the labels by chance.
    star = len(set(first)) == 1 and len(set(second)) == len(second)
    varied = all(map(is_integer, second)) and len(set(second)) > max(len(set(first)) // 2, 1)
    for left, right in combinations(sorted([*ends, *rest]), 2) if not star else ():
        if left == ends[0] and varied:
            continue
        if (left, right) != ends and _meet(sample[left], sample[right], min(len(set(first)), len(set(second)))):
            return f"columns {left + 1} and {right + 1} share their labels, and {ends[0] + 1} and {ends[1] + 1} do not"
    for end, other in (ends, ends[::-1]):
        measured = [text for text in sample[end] if _DECIMAL.fullmatch(text)]
        if (
            all(map(is_number, sample[end]))
            and 2 * len(measured) > len(first)
            and not any("." in text for text in sample[other])
        ):
            return f"column {end + 1} holds decimals, such as {measured[0]}"
    if not rest:
        return None
    if (
        len(set(second)) == 1
        and len(second) > 2
        and not is_number(second[0])
        and not all(map(is_number, sample[rest[0]]))
    ):
        return f"column {ends[1] + 1} always holds {second[0][:20]!r}"
    if all(map(_TIME.fullmatch, first[1:])) and not any(map(_TIME.fullmatch, second)):
        return f"column {ends[0] + 1} holds times"
    return None


def _are_layers(sample: Sample, few: int, other: int, third: int) -> bool:
    """Read with the column of few values, some rows would be loops. Read with the third, none is."""
    groups, left, right = (set(sample[at]) for at in (few, other, third))
    are_alike = 2 * len(left & right) >= len(left | right) and 3 * len(groups) <= 2 * min(len(left), len(right))
    has_loops = [any(map(str.__eq__, sample[other], sample[at])) for at in (few, third)]
    return are_alike and len(groups) > 1 and (has_loops[0] or len(sample) > 3) and not has_loops[1]


def _are_spells(sample: Sample, names: Sequence[object], ends: tuple[int, int]) -> bool:
    """Numbers or dates that never fall from one column to the other, beside two columns that share their labels."""
    first, second = (sample[end] for end in ends)
    if all(map(_TIME.fullmatch, (*first, *second))) and not all(map(is_integer, first)):
        return True
    if not all(map(is_number, (*first, *second))):
        return False
    timed = any(map(_DECIMAL.fullmatch, first)) or (len(names) > ends[0] and bare(names[ends[0]]) == "start")
    rest = [at for at in range(len(sample)) if at not in ends and not (at < len(names) and is_measure(names[at]))]
    return (
        timed
        and not any(as_float(start) > as_float(end) for start, end in zip(first, second, strict=True))
        and any(_meet(sample[left], sample[right], 0) for left, right in combinations(rest, 2))
    )


def stray_punctuation(tails: Sequence[str], heads: Sequence[str]) -> str | None:
    """A label that shows the fields to have been split out of some notation, as ``(0`` from ``(0, 1)``."""
    opened = [text for text in tails if text[:1] in "([{" and sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))]
    if 2 * len(opened) > len(tails):
        return opened[0]
    if set(tails).isdisjoint(heads) and {text.strip(_WRAPPING) for text in tails} & {
        text.strip(_WRAPPING) for text in heads
    }:
        return next(text for text in (*tails, *heads) if text != text.strip(_WRAPPING))
    return None


def counts_up(texts: Sequence[str]) -> bool:
    return all(is_integer(text) and len(text) < 19 for text in texts) and all(
        int(later) == int(text) + 1 for text, later in pairwise(texts)
    )


def _counts_rows(edges: Edges) -> bool:
    top = [str(label) for label in edges.labels[edges.tails[:200]]]
    return len(top) > 2 and counts_up(top) and np.bincount(edges.tails).max() == 1


def _is_row_number(first: Sequence[str], second: Sequence[str], third: Sample) -> bool:
    """A first column that counts may also be the children of a tree, or the stations of a path."""
    if not any(map(is_number, second)):
        # Numbered names are a list of vertices, or else the edges begin after the number.
        return not all(map(is_number, third[0])) if third else len(set(second)) == len(second)
    if not third or not all(map(is_integer, (*second, *third[0]))):
        return False
    weights = "0" not in third[0]
    path = all(counts_up(pair) for pair in zip(first[:-1], second[:-1], strict=True)) and not counts_up(third[0])
    return not (weights and (path or len(set(third[0])) == 1))


def _could_be_labels(column: Sequence[str]) -> bool:
    return all(column) and not any(is_number(text) and not re.fullmatch(r"-?\d+(\.0*)?", text) for text in column)


def _meet(left: Sequence[str], right: Sequence[str], expected: int) -> bool:
    """Whether two columns draw on one stock of labels, which is not far smaller than `expected`."""
    few, many = sorted((set(left), set(right)), key=len)
    alike = len(few) > 1 and len(few) >= 0.3 * max(len(many), expected) and list(left) != list(right)
    return alike and len(few & many) >= min(0.3 * len(few), SHARED_ENOUGH)
