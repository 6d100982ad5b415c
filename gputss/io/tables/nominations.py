"""Surveys, in which a person's row names others: in numbered columns, or several in a cell. For files and frames."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ...text import some_of
from .. import options
from ..files.input_file import InputFile
from . import columns
from .evidence import Sample, counts_up
from .fields import is_integer, is_missing, is_number
from .selecting import matches

SEPARATORS = (";", "|", ",", "\n", "/", " ")
_NOMINEE = re.compile("friend|alter|nomin|nom$|peer|choice|advi[cs]|contact|colleague|neighbo")


class Columns(NamedTuple):
    person: int
    nominees: list[int]


class Named(NamedTuple):
    pairs: list[tuple[str, str]]
    rows: list[int]
    """The row of each pair."""
    people: list[str]
    by_nobody: list[tuple[int, str]]
    """The names, with their rows, that no person is given for."""


def families(names: Sequence[object]) -> dict[str, list[int]]:
    """Columns whose names differ only in a number, by a pattern such as ``friend*``."""
    found = defaultdict(list)
    for at, name in enumerate(map(str, names)):
        for number in re.finditer(r"\.?\d+|(?<=\D)$", name) if len(name) < 200 else ():
            found[name[: number.start()] + "*" + name[number.end() :]].append(at)
    return {pattern: members for pattern, members in found.items() if len(members) > 1 and pattern != "*"}


def may_head(names: Sequence[object], wanted: options.Columns) -> bool:
    if wanted is None:
        # Nothing is read twice for a table such as time,node1,node2 or source,target,wave1,wave2.
        ends = set(columns.recognised(names) or ())
        others = [name for at, name in enumerate(names) if at not in ends and not columns.is_measure(name)]
        return bool(others) and any(
            (len(members) < len(names) or _lacks_person(names)) and not (ends and ends.isdisjoint(members))
            for members in families(names).values()
        )
    found = [columns.position(names, name) for name in columns.requested(wanted, names)]
    return len(found) > 2 and None not in found


def _lacks_person(names: Sequence[object]) -> bool:
    whole = [pattern for pattern, members in families(names).items() if len(members) == len(names) > 2]
    return any(_NOMINEE.search(pattern.lower()) for pattern in whole)


def is_header(first: list[str], body: list[list[str]], told: bool | None) -> bool:
    """For columns that were given by position."""
    later = {text for fields in body for text in fields}
    return not any(text in later or is_number(text) for text in first if text) if told is None else told


def find(names: Sequence[object], table: Sample, wanted: options.Columns, where: str) -> Columns | None:
    """None if the table is no survey."""
    if wanted is not None:
        person, *nominees = columns.positions(names, wanted, where)
        return Columns(person, nominees)
    if _lacks_person(names):
        raise InputError(f"{where}: no column says who names the people in {columns.listing(names)}; add one of ids")
    ends = set(columns.recognised(names) or ())
    fitting = {
        pattern: found
        for pattern, members in families(names).items()
        if not (ends and ends.isdisjoint(members)) and (found := _with_person(names, table, pattern, members))
    }
    if not fitting:
        return None
    (pattern, found), *others = fitting.items()
    people, gaps = table[found.person], any(is_missing(text) for at in found.nominees for text in table[at])
    once_each, is_plain = len(set(people)) == len(people), bool(_NOMINEE.search(pattern.lower()))
    # Two columns without a gap may be the ends of edges, beside a row's number or a third vertex.
    could_be_ends = len(found.nominees) == 2 and not gaps and not is_plain and (counts_up(people) or not once_each)
    if could_be_ends or (set(found.nominees) == ends and not gaps):
        named = {text for at in found.nominees for text in table[at]}
        # An edge's number would hardly be the label of nearly every vertex.
        if (
            once_each
            and named <= set(people)
            and 4 * len(named) > 3 * len(people) > 9
            and columns.bare(names[found.person])
            and not re.search("node|vertex", pattern.lower())
        ):
            pair = ",".join(_spelt(names, at) for at in found.nominees)
            raise InputError(
                f"{where}: a row may be a person who names two, or a numbered edge; "
                f"say which with --columns '{_spelt(names, found.person)},{pattern}' or --columns '{pair}'"
            )
        return None
    if others or not (once_each or is_plain):
        choices = [f"'{_spelt(names, each.person)},{pattern}'" for pattern, each in fitting.items()]
        raise InputError(f"{where}: a row names several people; say which with --columns {' or '.join(choices)}")
    return found


def _spelt(names: Sequence[object], at: int) -> str:
    return str(names[at]) or str(at + 1)


def _with_person(names: Sequence[object], table: Sample, pattern: str, members: list[int]) -> Columns | None:
    """The column of people that these columns name, if they do. Scores and a matrix repeat their values in a row."""
    rows = [[text for text in row if not is_missing(text)] for row in zip(*(table[at] for at in members), strict=True)]
    repeated = _repeated(rows)
    named = {text for row in rows for text in row} - repeated
    is_plain = bool(_NOMINEE.search(pattern.lower()))
    if (
        not named
        or len(repeated) > max(len(named) / 2, 1)
        or not (is_plain or (len(named) > 2 and len(members) != len(rows)))
    ):
        return None
    others = [at for at in range(len(names)) if at not in members and not columns.is_measure(names[at])]
    # An index may hold the nominees by chance, so among equals a column that is headed as people are comes first.
    others.sort(key=lambda at: (not columns.bare(names[at]), not columns.names_people(names[at])))
    shares = {at: len(named.intersection(table[at])) / len(named) for at in others}
    person = max(others, key=shares.__getitem__, default=None)
    if person is not None and shares[person] >= 0.5:
        return Columns(person, members)
    # In a study of personal networks, those who are named have no rows.
    return Columns(others[0], members) if is_plain and others and columns.names_people(names[others[0]]) else None


def _repeated(rows: Sequence[Sequence[str]]) -> set[str]:
    return {text for row in rows if len(set(row)) < len(row) for text, count in Counter(row).items() if count > 1}


def _parts(text: str, separator: str | None) -> list[str]:
    if not separator:
        return [text]
    if text[:1] + text[-1:] in ("[]", "{}", "()"):
        return [part.strip(" '\"") for part in text[1:-1].split(separator)]
    return [part.strip() for part in text.split(separator)]


def separator_of(first: Sequence[str], second: Sequence[str]) -> str | None:
    """A mark that splits the cells of one column into labels that the other has, and has only by themselves."""
    for lists, singles in ((set(second), set(first)), (set(first), set(second))):
        for mark in SEPARATORS:
            cells = [text for text in lists if mark in text]
            parts = {part for text in cells for part in _parts(text, mark) if part}
            # Blanks and slashes are common within names, so those need every part to be known.
            share = 1 if mark in " /" and not all(map(is_integer, parts)) else 0.5
            if len(parts) > 1 and len(parts & singles) >= share * len(parts) and singles.isdisjoint(cells):
                return mark
    return None


def read(file: InputFile, people: Sequence[str], cells: Sample, split: str | None) -> Named:
    missing = file.options.missing
    tails = [[part for part in _parts(text, split) if part and not matches(part, missing)] for text in people]
    respondents = {label for labels in tails for label in labels}
    heads = [[part for text in row for part in _parts(text, split)] for row in zip(*cells, strict=True)]
    # Codes for no answer name nobody who has a row, and are 0, negative or repeated in a row, as 99 may be.
    strangers = {text for row in heads for text in row} - respondents
    codes = {text for text in strangers if re.fullmatch(r"0+|-\d+", text)} | (strangers & _repeated(heads))
    gaps = {text for text in strangers if is_missing(text) or matches(text, missing)} | set(filter(is_number, codes))
    if unusual := sorted(text for text in gaps if not is_missing(text)):
        file.note(f"took {some_of(unusual)} for no answer")
    if unknown := sorted(strangers - gaps):
        file.note(
            f"{len(unknown):,} of those named have no row: {some_of(unknown)}; --missing names codes for no answer"
        )
    found = Named([], [], sorted(respondents), [])
    for at, (own, named) in enumerate(zip(tails, heads, strict=True)):
        named = [text for text in named if text not in gaps]
        found.by_nobody.extend((at, text) for text in named if not own)
        found.pairs.extend((tail, head) for tail in own for head in named)
        found.rows.extend([at] * (len(own) * len(named)))
    return found


def weight_column(names: Sequence[object], found: Columns, wanted: options.Weights, where: str) -> int:
    """A row's other numbers are about its person, unless one is named or headed as the weight."""
    if wanted is True and len(found.nominees) > 1 and not any(columns.bare(name) == "weight" for name in names):
        raise InputError(f"{where}: nominations have no weights; --count-repeats gives each the weight 1")
    return columns.weight_column(names, (found.person, *found.nominees), wanted, where)
