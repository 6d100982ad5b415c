"""Finding the two columns of a table that hold an edge's ends."""

import re
from collections.abc import Sequence

from ...errors import InputError
from ..options import Columns, Weights

_VERTEX = r"(node|vertex|user|id|name|label)"
_TAIL = re.compile(rf"{_VERTEX}*(source|src|from|start|origin|sender){_VERTEX}*|{_VERTEX}+[1a]")
_HEAD = re.compile(rf"{_VERTEX}*(target|tgt|dst|dest|destination|to|end|receiver){_VERTEX}*|{_VERTEX}+[2b]")
_WEIGHT = re.compile("(edge)?(weight|value|strength|count|freq|frequency|score)s?|edge|tie|link|w|n")
_ROW_NUMBER = re.compile(r"|id|index|edgeid|row|unnamed0")
_COLUMN_WORD = re.compile(
    rf"(the)?({_VERTEX}|ego|alter|person|people|friend|actor|author|coauthor|member|character|partner|contact|gene|protein"
    r"|interactor|follower|followee|followed|following|parent|child|citing|cited|head|tail|left|right|first|second"
    r"|item|movie|group|event|respondent|nominee|nominator|recipient|neighbou?r|var|col|column|who|whom)+s?[12ab]?"
)


def bare(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def recognised(names: Sequence[object]) -> tuple[int, int] | None:
    """The positions of a pair of customary names, such as Source and Target."""
    plain = [bare(name) for name in names]
    if "source" in plain and "target" in plain:
        return plain.index("source"), plain.index("target")
    tails, heads = ([at for at, name in enumerate(plain) if pattern.fullmatch(name)] for pattern in (_TAIL, _HEAD))
    return (tails[0], heads[0]) if tails and heads else None


def are_column_words(names: Sequence[object]) -> bool:
    """Whether these are words that head a column of vertices, such as ego and alter."""
    plain = [bare(name) for name in names]
    paired = len(plain) == 2 and plain[0][:-1] == plain[1][:-1] != "" and plain[0][-1] + plain[1][-1] == "12"
    return (paired and not plain[0].isdecimal()) or all(
        len(name) < 40 and _COLUMN_WORD.fullmatch(name) for name in plain
    )


def is_weight(name: object) -> bool:
    return _WEIGHT.fullmatch(bare(name)) is not None


def is_measure(name: object) -> bool:
    """Whether a column's name says that it holds no vertices."""
    return is_weight(name) or bare(name) in ("rating", "time", "timestamp", "date", "year", "type", "sign")


def requested(columns: Columns) -> list[str]:
    wanted = columns.split(",") if isinstance(columns, str) else list(columns or ())
    names = [str(column).strip() for column in wanted]
    if columns is not None and (len(names) != 2 or names[0] == names[1]):
        raise InputError(f"--columns takes two different names, or positions from 1, such as from,to; not {columns!r}")
    return names


def named(names: Sequence[object], columns: Columns) -> tuple[int, int] | None:
    """The positions of the requested names if both are there."""
    wanted, present = [name.lower() for name in requested(columns)], [str(name).strip().lower() for name in names]
    if wanted and all(name in present for name in wanted):
        return present.index(wanted[0]), present.index(wanted[1])
    return None


def by_position(columns: Columns) -> tuple[int, int] | None:
    wanted = requested(columns)
    if wanted and all(name.isdecimal() and len(name) < 9 and int(name) > 0 for name in wanted):
        return int(wanted[0]) - 1, int(wanted[1]) - 1
    return None


def choose(names: Sequence[object], columns: Columns, where: str) -> tuple[int, int]:
    """The columns that were asked for; else those with customary names; else the first two."""
    listed = ", ".join(map(str, names))
    if columns is not None:
        found = named(names, columns) or by_position(columns)
        if found is None or max(found) >= len(names):
            raise InputError(f"{where}: no columns {' and '.join(requested(columns))} among: {listed}")
        return found
    if len(names) < 2:
        raise InputError(f"{where}: an edge needs two columns, but there is only: {listed}")
    found = recognised(names)
    if found is None and len(names) == 3 and bare(names[0]) in ("", "unnamed0"):
        return 1, 2
    if found is None and len(names) > 2 and _ROW_NUMBER.fullmatch(bare(names[0])):
        raise InputError(f"{where}: cannot tell which of {listed} hold the vertices; name two with --columns")
    return found or (0, 1)


def type_column(names: Sequence[object]) -> int | None:
    """Gephi's column that says Directed or Undirected."""
    return next((at for at, name in enumerate(names) if bare(name) == "type"), None)


def weight_column(names: Sequence[object], ends: tuple[int, int], wanted: Weights, where: str) -> int:
    """The one asked for by name or position; else one with a customary name; else the first after the ends."""
    others = [at for at in range(len(names)) if at not in ends]
    if wanted is True:
        found = [at for at in others if bare(names[at]) == "weight"] or [at for at in others if is_weight(names[at])]
        unnamed = [at for at in others if at > min(ends) and not is_measure(names[at])]
        found = (
            found
            or [at for at in others if bare(names[at]) == "rating"]
            or unnamed[: len(unnamed) == 1 or not any(map(bare, names))]
        )
    else:
        found = [at for at in others if str(names[at]).strip().lower() == str(wanted).lower()]
        found = found or [at for at in others if str(at + 1) == str(wanted)]
    if not found:
        listed = ", ".join(str(name) or f"column {at + 1}" for at, name in enumerate(names))
        asked = "" if wanted is True else f" {wanted!r}"
        raise InputError(f"{where}: no column of weights{asked} among: {listed}; name it with --weights")
    return found[0]
