"""Labels in a text file: when they are integers, and when two spellings may be one vertex."""

import re
import shlex
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from ..errors import InputError
from .edges import Edges, Numbers, encode, from_codes, from_integers, label_array
from .files.input_file import InputFile
from .tables.fields import LONGEST_FIELD, MISSING, SPREADSHEET_ERROR, is_integer

_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?")
_ROUNDED = re.compile(r"[0-9]([.,][0-9]{1,14})?[Ee]\+[1-9][0-9]")
LONGEST_NUMBER = 1_000


def typed(texts: Sequence[str]) -> list[Any]:
    """Integers if every label prints back as it was typed, and otherwise all text."""
    try:
        numbers = [int(text[:LONGEST_NUMBER]) for text in texts]
    except ValueError:
        return list(texts)
    return numbers if all(str(number) == text for number, text in zip(numbers, texts, strict=True)) else list(texts)


def from_texts(
    file: InputFile, tails: Numbers, heads: Numbers, texts: Sequence[str], lines: Numbers | None = None
) -> Edges:
    """Edges from codes into `texts`. `lines` are those of the edges, if they are known."""

    def line_of(text: str) -> int | None:
        rows = np.flatnonzero((tails == texts.index(text)) | (heads == texts.index(text)))
        return int(lines[rows[0]]) if lines is not None and len(rows) else None

    labels = typed(texts := list(map(str, texts)))
    if not labels or not isinstance(labels[0], str):
        return from_codes(tails, heads, labels)
    _check_texts(file, texts, line_of)
    words = [text for text in texts if not is_integer(text)]
    # A column that passed through floating point, as in numpy.savetxt, would double its vertices.
    if words and all(map(_is_whole, texts)):
        file.note(f"read labels such as {words[0]!r} as integers")
        values = label_array(int(Decimal(text)) for text in texts)
        return from_integers(values[tails], values[heads])
    if 0 < len(words) < min(3, len(texts) / 2):
        file.note(f"all labels were read as text, because {words[0]!r} is not an integer")
    return from_codes(tails, heads, labels)


def from_pairs_of_text(file: InputFile, pairs: Iterable[tuple[str, str]], others: Sequence[str]) -> Edges:
    """`others` are vertices too, with or without an edge. They are read after the pairs."""
    tails, heads, texts = encode(end for pair in pairs for end in pair)
    return from_texts(file, tails, heads, list(dict.fromkeys([*texts, *others])))


def relabelled(edges: Edges, attribute: str, where: str) -> Edges:
    if attribute not in edges.attributes:
        known = ", ".join(map(str, edges.attributes)) or "none"
        raise InputError(f"{where}: no vertex attribute {attribute!r} to take labels from (it has: {known})")
    names = edges.attributes[attribute]
    owner: dict[Hashable, Hashable] = {}
    for label, name in zip(edges.labels.tolist(), names, strict=True):
        if name is None or not isinstance(name, Hashable):
            raise InputError(f"{where}: vertex {label!r} has no {attribute!r} that can be its label")
        if name in owner:
            raise InputError(f"{where}: vertices {owner[name]!r} and {label!r} have the same {attribute}, {name!r}")
        owner[name] = label
    return replace(edges, labels=label_array(typed(names) if all(isinstance(name, str) for name in names) else names))


def hidden_names(edges: Edges) -> str | None:
    """An attribute that names each vertex otherwise than its label does."""
    for attribute, names in edges.attributes.items():
        if re.fullmatch("(?i)(v_|node_?|shared.)?(name|label|title)", str(attribute)) and all(
            isinstance(name, str) for name in names
        ):
            if list(names) == [str(label) for label in edges.labels]:
                return None
            if len(set(names)) == len(names):
                return attribute
    return None


def _check_texts(file: InputFile, texts: Sequence[str], line_of: Callable[[str], int | None]) -> None:
    longest = max(texts, key=len)
    if len(longest) > (LONGEST_NUMBER if is_integer(longest) else LONGEST_FIELD):
        raise file.error(
            f"the field {longest[:20]!r}... has {len(longest):,} characters, which is over the limit", line_of(longest)
        )
    for text in sorted(text for text in texts if text in MISSING or text == "." or SPREADSHEET_ERROR.match(text)):
        place = f", first on line {line}" if (line := line_of(text)) else ""
        file.note(
            f"read {text!r} as the label of a vertex{place}; if it marks a gap, give --missing {shlex.quote(text)}"
        )
    if rounded := next((text for text in texts if "+" in text and _ROUNDED.fullmatch(text)), None):
        file.note(f"labels such as {rounded} were rounded by a spreadsheet, which may have merged different vertices")


def _is_whole(text: str) -> bool:
    return _FLOAT.fullmatch(text) is not None and abs(value := Decimal(text)) <= 2**53 and value == int(value)


def on_labels(labels: np.ndarray) -> list[str]:
    """Those that may be two spellings of one vertex, or codes for no answer."""
    if labels.dtype != object:
        negative = labels[labels < 0]
        nines = labels[np.isin(labels, 10 ** np.arange(2, 10) - 1)]
        far_out = nines[nines > 2 * labels.max(initial=0, where=~np.isin(labels, nines))]
        codes = ",".join(map(str, [*negative[: 3 * (len(negative) <= 3)], *far_out])) if len(labels) > 4 else ""
        return [f"read {codes} as a vertex; if it stands for no answer, give --missing={codes}"] * bool(codes)
    seen: dict[str, str] = {}
    for text in (label for label in labels.tolist() if isinstance(label, str)):
        plain = " ".join((text if text.isascii() else unicodedata.normalize("NFKC", text)).split())
        if (other := seen.setdefault(plain.casefold().rstrip("."), text)) != text:
            how = "differ only in case" if other.casefold() == text.casefold() else "look alike"
            return [f"labels {other!a} and {text!a} {how} but were read as two vertices"]
    return []
