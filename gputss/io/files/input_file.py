"""A file being read: its text, the user's options, and the one way to report on it."""

import codecs
import json
import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from typing import Any

import numpy as np

from ...errors import InputError
from ...graph import check_size
from ..options import ReadOptions
from .unpack import display_name, load_bytes

DEEPEST = 200
"""The nesting of JSON, XML and GML."""
MOST_UNLISTED = 5_000_000
"""A file may declare this many more vertices than it has bytes."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class InputFile:
    data: bytes
    where: str
    inner_name: str
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    unit: str = "line"

    @classmethod
    def open(cls, path: str | os.PathLike[str], options: ReadOptions) -> "InputFile":
        data, inner_name = load_bytes(path, options.member)
        return cls(data, display_name(path), inner_name, options)

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self.where}{'' if line is None else f', {self.unit} {line}'}: {message}")

    def note(self, message: str) -> None:
        self.notes.append(message)

    def disagree(self, declared: int, found: int, noun: str, line: int | None = None) -> None:
        """Report that a declared count is not met."""
        message = f"declares {declared:,} {noun} but holds {found:,}"
        if self.options.check_counts:
            cause = "it is truncated or the count is wrong" if found < declared else "the count is wrong"
            raise self.error(f"{message}: {cause} (--ignore-counts reads it as it is)", line)
        self.note(message)

    def integer(self, field: str, what: str, line: int) -> int:
        if not (field.isascii() and field.isdecimal() and len(field) < 19):
            raise self.error(f"expected {what}, a whole number, but found {field[:40]!r}", line)
        return int(field)

    def number(self, field: str, what: str, line: int | None) -> float:
        """A finite number. A comma with no point may be the decimal mark, unless it could group thousands."""
        try:
            if math.isfinite(
                value := float(field if re.search(r"[1-9]\d{0,2},\d{3}$", field) else field.replace(",", "."))
            ):
                return value
        except ValueError:
            pass
        raise self.error(f"expected {what}, a number, but found {field[:40]!r}", line)

    def check_declared(self, vertices: int, edges: int = 0) -> None:
        """Call it before allocating anything for declared counts."""
        check_size(vertices, edges, self.where)
        if vertices > MOST_UNLISTED + len(self.data):
            raise self.error(
                f"declares {vertices:,} vertices in {len(self.data):,} bytes, "
                f"over the limit of {MOST_UNLISTED:,} more vertices than bytes"
            )

    def json(self) -> Any:
        marks = np.frombuffer(re.sub(rb'"(?:[^"\\]|\\.)*+"|[^"\[\]{}]+', b"", self.text), np.uint8)
        if np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0) > DEEPEST:
            raise self.error(f"the JSON is nested deeper than the limit of {DEEPEST}")
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            raise self.error(f"the JSON is truncated or malformed ({error.msg})", error.lineno) from None
        except ValueError:
            raise self.error("the JSON holds a number of thousands of digits") from None

    @property
    def verbatim(self) -> bytes:
        """The content as UTF-8, with its own line ends."""
        return self._as_utf8().removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")

    @cached_property
    def text(self) -> bytes:
        """The content as UTF-8 with plain line feeds."""
        text = self.verbatim
        if codecs.BOM_UTF8 in text:
            # Files joined end to end keep their marks.
            text = text.replace(codecs.BOM_UTF8, b"")
        if b"\r" in text:
            text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if (position := text.find(b"\0")) >= 0:
            raise self.error(
                "holds binary data, so it is damaged or in no format that gputss reads", _line_at(text, position)
            )
        return text

    def lines(self, offset: int = 0) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends, from a byte offset on."""
        stream = BytesIO(self.text)
        stream.seek(offset)
        for number, line in enumerate(stream, _line_at(self.text, offset)):
            yield number, line.decode().removesuffix("\n")

    def offset_of(self, line: int) -> int:
        stream = BytesIO(self.text)
        for _ in range(line - 1):
            stream.readline()
        return stream.tell()

    def _as_utf8(self) -> bytes:
        encoding = self.options.encoding or _marked_encoding(self.data)
        if encoding is None and self.data.isascii():
            return self.data
        try:
            return self.data.decode(encoding or "utf-8").encode()
        except LookupError:
            raise self.error(f"unknown encoding {encoding!r}") from None
        except UnicodeDecodeError as error:
            line = _line_at(self.data, error.start)
            if encoding is not None:
                raise self.error(f"not valid {encoding} ({error.reason}); name the right --encoding", line) from None
        self.note(f"line {line} is not UTF-8, so labels were read as Windows-1252; --encoding names another code page")
        # Five bytes have no meaning in that code page. Escapes keep labels that differ in them apart.
        return self.data.decode("cp1252", "backslashreplace").encode()


def _line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero in every other byte.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
