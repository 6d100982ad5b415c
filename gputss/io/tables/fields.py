"""Splitting lines of text into fields, and telling the delimiter."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from ..files.input_file import InputFile

BLANKS = " "
"""The delimiter that stands for any run of spaces and tabs."""
DELIMITERS = ("\t", ";", ",", "|", BLANKS)
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
LONGEST_FIELD = 131_072
"""That of Python's csv module."""
LONGEST_SAMPLE = 2_000
"""The characters of a line that count toward its delimiter."""

MISSING = frozenset(["NA", "N/A", "NaN", "nan", "NULL", "null", "None", "<NA>"])
SPREADSHEET_ERROR = re.compile(r"#(N/A\b|NAME\?|(REF|VALUE|NUM|NULL|DIV/0|SPILL|CALC)!)")

_INTEGER = re.compile(r"[+-]?[0-9]+")
_NUMBER = re.compile(r"[+-]?([0-9][0-9.,]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_TOKEN = re.compile(r'"((?:[^"]|"")*+)"(?=\s|$)|(\S+)')
_NETWORKX_DATA = re.compile(r"[ \t]\{(\}|['\"])")
_PLAIN_COMMENT = re.compile(r"\s*(#+|%+|//)(\s|$|[-=*!#%])")


class Row(NamedTuple):
    line: int
    fields: list[str]
    text: str = ""
    """How the line begins, where that may mark it as a comment."""

    @property
    def filled(self) -> list[str]:
        return [field for field in self.fields if field]

    def at(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


def is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text) is not None


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_missing(text: str) -> bool:
    """Blank, or as R, Stata, SPSS and spreadsheets mark a gap."""
    return (
        text in MISSING
        or text in ("n/a", "na")
        or bool(re.fullmatch(r"[.-]*|\.[a-z]", text) or SPREADSHEET_ERROR.match(text))
    )


def is_marked(line: str) -> bool:
    return line.lstrip()[:1] in ("#", "%") and not SPREADSHEET_ERROR.match(line.lstrip())


def is_comment(line: str, marks: str | None) -> bool:
    """Whether a line is surely a comment. One like ``#python`` may begin with a label."""
    if marks is not None:
        return line.lstrip().startswith(tuple(marks))
    return _PLAIN_COMMENT.match(line) is not None


def has_content(line: str, marks: str | None) -> bool:
    return bool(line.strip().strip(",; \t")) and not is_comment(line, marks)


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        if '"' not in line and "{" not in line:
            return line.split()
        ends = _NETWORKX_DATA.split(line, maxsplit=1)[0]
        return [quoted.replace('""', '"') or plain for quoted, plain in _TOKEN.findall(ends)]
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else None
    except csv.Error:
        fields = None
    return [field.strip() for field in fields or line.split(delimiter)]


def detect_delimiter(file: InputFile, lines: list[str]) -> str:
    if given := given_delimiter(file):
        return given
    # Ties go to the earlier delimiter, since a tab is less likely than a comma to be part of a label.
    lines = [_NETWORKX_DATA.split(line[:LONGEST_SAMPLE], maxsplit=1)[0] for line in lines]
    best = max(DELIMITERS, key=lambda delimiter: _fitness(lines, delimiter))
    return best if any(_fitness(lines, best)) else BLANKS


def given_delimiter(file: InputFile) -> str | None:
    if (given := file.options.delimiter) is None:
        return None
    delimiter = DELIMITER_NAMES.get(given, given)
    if len(delimiter) != 1 or delimiter in '"\n' or not delimiter.isascii():
        raise file.error(f"--delimiter takes one character, 'tab' or 'space', not {given!r}")
    return delimiter


def _fitness(lines: list[str], delimiter: str) -> tuple[int, int, int]:
    """How many lines start with two integers, if most do; how many are split at all; and how many are split alike."""
    rows = [row for line in lines if len(row := split(line, delimiter)) > 1]
    numeric = [is_integer(row[0]) and is_integer(row[1]) for row in rows]
    if delimiter == BLANKS:
        # In "a b, c d" the blanks belong to the labels.
        rows = [row for row, plain in zip(rows, numeric, strict=True) if plain or not re.search("[,;|]", "".join(row))]
    alike = 0 if delimiter == BLANKS else max(Counter(map(len, rows)).values(), default=0)
    return sum(numeric) * (2 * sum(numeric) > len(lines)), min(len(rows), len(lines) * 3 // 4 or 1), alike
