"""Finding the two columns of a table that hold an edge's ends."""

import re
from collections.abc import Iterable, Sequence
from itertools import product

from ...errors import InputError, suggestion
from ..options import Columns, Weights

_VERTEX = r"(node|vertex|user|id|name|label)"
_TAIL = re.compile(rf"{_VERTEX}*(source|src|from|start|origin|sender){_VERTEX}*|{_VERTEX}+[1a]")
_HEAD = re.compile(rf"{_VERTEX}*(target|tgt|dst|dest|destination|to|end|receiver){_VERTEX}*|{_VERTEX}+[2b]")
_PARTNERS = (
    ("from", "to"),
    *product(("source", "src", "origin"), ("target", "tgt", "dst", "dest", "destination")),
    ("sender", "receiver"),
    ("1", "2"),
    ("a", "b"),
)
_WEIGHT = re.compile("(edge)?(weight|value|strength|count|freq|frequency|score)s?|edge|tie|link|w|n")
_TIME = re.compile("(start|end)?(time|date)(stamp|time)?s?|year|onset|terminus")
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
    if "ego" in plain and "alter" in plain:
        return plain.index("ego"), plain.index("alter")
    tails, heads = ([at for at, name in enumerate(plain) if pattern.fullmatch(name)] for pattern in (_TAIL, _HEAD))
    # A column such as source, for where the data came from, must not take the place of user_a beside user_b.
    for (first, second), tail, head in product(_PARTNERS, tails, heads):
        if second.join(plain[tail].rsplit(first, 1)) == plain[head]:
            return tail, head
    # Such as hh_from and hh_to, but not date_from and date_to.
    stems = [name[:-4] for name in plain if name.endswith("from") and name[:-4] + "to" in plain]
    if not (tails and heads) and stems and not (_TIME.fullmatch(stems[0]) or stems[0] in ("valid", "active")):
        return plain.index(stems[0] + "from"), plain.index(stems[0] + "to")
    return (tails[0], heads[0]) if tails and heads else None


def are_surely_ends(names: Sequence[object]) -> bool:
    """Start and end may also be times if two more columns could hold the vertices."""
    found = recognised(names)
    return found is not None and not (len(names) > 3 and bare(names[found[0]]) == "start")


def are_column_words(names: Sequence[object]) -> bool:
    """Whether these are words that head a column of vertices, such as ego and alter."""
    plain = [bare(name) for name in names]
    paired = len(plain) == 2 and plain[0][:-1] == plain[1][:-1] != "" and plain[0][-1] + plain[1][-1] == "12"
    return (paired and not plain[0].isdecimal()) or all(
        len(name) < 40 and _COLUMN_WORD.fullmatch(name) for name in plain
    )


def names_people(name: object) -> bool:
    return _COLUMN_WORD.fullmatch(bare(name)[:40]) is not None or _words(name)[-1:] in (["id"], ["name"])


def _words(name: object) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)).lower())


def is_weight(name: object) -> bool:
    return _WEIGHT.fullmatch(bare(name)) is not None


def is_time(name: object) -> bool:
    return any(_TIME.fullmatch(word) for word in _words(name))


def is_measure(name: object) -> bool:
    """Whether a column's name says that it holds no vertices."""
    return is_weight(name) or is_time(name) or bare(name) in ("rating", "type", "sign", "age")


def column_words(names: Sequence[object], at: int) -> str:
    return f"column {str(names[at])!r}" if at < len(names) and str(names[at]) else f"column {at + 1}"


def listing(names: Sequence[object], among: Iterable[int] | None = None) -> str:
    chosen = range(len(names)) if among is None else among
    return ", ".join(repr(str(names[at])) if str(names[at]) else str(at + 1) for at in chosen)


def requested(columns: Columns, names: Sequence[object] = ()) -> list[str]:
    """Names or positions. A pattern such as ``friend*`` becomes the positions of those `names` that fit it."""
    given = columns.split(",") if isinstance(columns, str) else list(columns or ())
    wanted = [str(column).strip() for column in given]
    if columns is not None and (len(wanted) < 2 or len(set(wanted)) < len(wanted)):
        raise InputError(f"--columns takes two different names, or positions from 1, such as from,to; not {columns!r}")

    def fitting(pattern: str) -> list[str]:
        fits = re.compile(re.escape(pattern).replace(r"\*", r"[\d.]*" if numbered(pattern) else ".*"), re.IGNORECASE)
        return [f"#{at + 1}" for at, name in enumerate(names) if "*" in pattern and fits.fullmatch(str(name))]

    def numbered(pattern: str) -> bool:
        """Then friend* leaves out friend1_age."""
        return any(re.fullmatch(re.escape(pattern).replace(r"\*", r"\d+"), str(name), re.IGNORECASE) for name in names)

    return [column for pattern in wanted for column in fitting(pattern) or [pattern]]


def position(names: Sequence[object], wanted: str) -> int | None:
    """Of a column that is given by its name, in any case, or by its position from 1."""
    for spell in (str.strip, lambda text: text.strip().lower()):
        if spell(wanted) in (present := [spell(str(name)) for name in names]):
            return present.index(spell(wanted))
    number = wanted.removeprefix("#")
    return int(number) - 1 if number.isdecimal() and len(number) < 9 and 0 < int(number) <= len(names) else None


def required(names: Sequence[object], wanted: str, where: str) -> int:
    if (at := position(names, wanted)) is None:
        raise InputError(
            f"{where}: no column {wanted!r} among {listing(names)}{suggestion(wanted, list(map(str, names)))}"
        )
    return at


def positions(names: Sequence[object], columns: Columns, where: str) -> list[int]:
    wanted = requested(columns, names)
    found = [at for name in wanted if (at := position(names, name)) is not None]
    if not all(position(names, name) is not None for name in wanted):
        raise InputError(f"{where}: no columns {' and '.join(requested(columns))} among: {', '.join(map(str, names))}")
    return found


def named(names: Sequence[object], columns: Columns) -> bool:
    """Whether all the requested columns are there, and some by name."""
    wanted = requested(columns, names)
    return bool(wanted) and not by_position(columns) and all(position(names, name) is not None for name in wanted)


def by_position(columns: Columns) -> tuple[int, int] | None:
    wanted = requested(columns)
    if wanted and all(name.isdecimal() and len(name) < 9 and int(name) > 0 for name in wanted):
        return int(wanted[0]) - 1, int(wanted[1]) - 1
    return None


def choose(names: Sequence[object], columns: Columns, where: str, grouping: Sequence[str] = ()) -> tuple[int, int]:
    """The columns that were asked for; else those with customary names; else the first two, but for those of groups."""
    if columns is None and (groups := {position(names, name) for name in grouping} - {None}):
        others = [at for at in range(len(names)) if at not in groups]
        if len(others) > 2 and not recognised([names[at] for at in others]):
            raise InputError(
                f"{where}: cannot tell which of {listing(names, others)} hold the vertices; name two with --columns"
            )
        tail, head = choose([names[at] for at in others], None, where)
        return others[tail], others[head]
    listed = ", ".join(map(str, names))
    if columns is not None:
        wanted = requested(columns)
        # Numbers are names only if all of them are, as in a frame whose columns are 0 and 1.
        if (numbers := by_position(columns)) and len(wanted) == 2 and not set(wanted) <= set(map(str, names)):
            columns = [f"#{at + 1}" for at in numbers] if max(numbers) < len(names) else columns
        tail, head, *more = positions(names, columns, where)
        if more:
            raise InputError(f"{where}: an edge list has two columns of vertices, not {len(more) + 2}")
        return tail, head
    if len(names) < 2:
        raise InputError(f"{where}: an edge needs two columns, but there is only: {listed}")
    found = recognised(names)
    if found is None and len(names) == 3 and bare(names[0]) in ("", "unnamed0"):
        return 1, 2
    if found is None and len(names) > 2 and (_ROW_NUMBER.fullmatch(bare(names[0])) or any(map(is_measure, names[:2]))):
        raise InputError(f"{where}: cannot tell which of {listed} hold the vertices; name two with --columns")
    return found or (0, 1)


def weight_column(names: Sequence[object], ends: Sequence[int], wanted: Weights, where: str) -> int:
    """The one that was asked for; else the one with a customary name; else the only one that could be meant."""
    others = [at for at in range(len(names)) if at not in ends]
    if wanted is True:
        unnamed = [at for at in others if at > min(ends) and not is_measure(names[at])]
        found = (
            [at for at in others if bare(names[at]) == "weight"]
            or [at for at in others if is_weight(names[at])]
            or [at for at in others if bare(names[at]) == "rating"]
            # Without a header, formats agree that the weight comes first.
            or (unnamed if any(map(bare, names)) else unnamed[:1])
        )
    else:
        found = [at for at in others if at == position(names, str(wanted))]
    if len(found) > 1:
        raise InputError(f"{where}: the weights could be in {listing(names, found)}; name one with --weights NAME")
    if not found:
        listed = ", ".join(str(name) or f"column {at + 1}" for at, name in enumerate(names))
        asked = "" if wanted is True else f" {wanted!r}"
        advice = "name it with --weights NAME" if others else "--count-repeats counts the rows of each pair instead"
        raise InputError(f"{where}: no column of weights{asked} among: {listed}; {advice}")
    return found[0]
