"""Labels in a text file: when they are integers, and when two spellings may be one vertex."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from .edges import Edges, Numbers, from_codes, from_integers, label_array
from .files.input_file import InputFile
from .tables.fields import is_integer

_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,2})?")


def typed(texts: Sequence[str]) -> list[Any]:
    """Integers if every label prints back as it was typed, and otherwise all text."""
    try:
        numbers = [int(text) for text in texts]
    except ValueError:
        return list(texts)
    return numbers if all(str(number) == text for number, text in zip(numbers, texts, strict=True)) else list(texts)


def from_texts(file: InputFile, tails: Numbers, heads: Numbers, texts: Sequence[str]) -> Edges:
    """Edges from codes into `texts`."""
    labels = typed(texts)
    if not labels or not isinstance(labels[0], str):
        return from_codes(tails, heads, labels)
    words = [text for text in texts if not is_integer(text)]
    # A column that passed through floating point, as in numpy.savetxt, would double its vertices.
    if words and all(map(_is_whole, texts)):
        file.note(f"read labels such as {words[0]!r} as integers")
        values = label_array(int(Decimal(text)) for text in texts)
        return from_integers(values[tails], values[heads])
    if 0 < len(words) < min(3, len(texts) / 2):
        file.note(f"all labels were read as text, because {words[0]!r} is not an integer")
    _note_lookalikes(file, texts)
    return from_codes(tails, heads, labels)


def _is_whole(text: str) -> bool:
    return _FLOAT.fullmatch(text) is not None and abs(value := Decimal(text)) <= 2**53 and value == int(value)


def _note_lookalikes(file: InputFile, texts: Sequence[str]) -> None:
    seen = set(texts)
    for text in texts:
        plain = " ".join((text if text.isascii() else unicodedata.normalize("NFKC", text)).split())
        if plain != text and plain in seen:
            file.note(f"labels {text!a} and {plain!a} look alike but were read as two vertices")
            return
