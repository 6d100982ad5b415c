"""The rows of delimited text, and samples of them."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice

from ..files.input_file import InputFile
from .fields import BLANKS, LONGEST_FIELD, Row, has_content, is_comment, is_marked, split

TOP_LINES = 200
SPREAD_LINES = 5_000
LONGEST_RECORD = 50
"""In lines. Further on, a quote is taken to be a stray one while the layout is being worked out."""

_CLOSED_FIELD = re.compile(r'(?:^|(?<=[,;\t| ]))"(?:[^"]|"")*+"')
_OPENING = re.compile(r'(?:^|[,;\t|] ?)"')


def top_records(file: InputFile) -> dict[int, str]:
    """The first lines that have content, by number. The lines of one quoted field are joined."""
    marks, records = file.options.comments, {}
    lines = list(islice((item for item in file.lines() if has_content(item[1], marks)), TOP_LINES))
    while lines:
        (number, text), *lines = lines
        for count in range(min(len(lines), LONGEST_RECORD) + 1):
            joined = "\n".join([text, *(line for _, line in lines[:count])])
            if '"' not in joined or not _OPENING.search(_CLOSED_FIELD.sub("_", joined)):
                text, lines = joined, lines[count:]
                break
        if not re.fullmatch(r'"?sep=."?', text):
            records[number] = text
    return records


def rows(
    file: InputFile, delimiter: str, offset: int = 0, is_remark: Callable[[str], bool] = lambda line: False
) -> Iterator[Row]:
    """The rows that are not blank or comments. A quoted field may span lines."""
    marks, lines, hashtag_noted = file.options.comments, file.lines(offset), False
    for number, line in lines:
        if is_comment(line, marks) or (marks is None and is_remark(line)):
            continue
        if marks is None and not hashtag_noted and is_marked(line):
            hashtag_noted = True
            mark = line.lstrip()[0]
            file.note(
                f"read line {number} as an edge though it starts with {mark}; --comments '{mark}' skips such lines"
            )
        if delimiter != BLANKS and '"' in line:
            fields = _quoted_fields(file, delimiter, number, line, lines)
        else:
            fields = split(line, delimiter)
        if len(line) > LONGEST_FIELD and max(map(len, fields), default=0) > LONGEST_FIELD:
            raise file.error(f"a field is longer than the limit of {LONGEST_FIELD:,} characters", number)
        if any(fields):
            yield Row(number, fields)


def _quoted_fields(
    file: InputFile, delimiter: str, number: int, line: str, rest: Iterator[tuple[int, str]]
) -> list[str]:
    def feed() -> Iterator[str]:
        yield line + "\n"
        yield from (following + "\n" for _, following in rest)
        raise file.error("a quote is never closed: the file is truncated or malformed", number)

    try:
        return [field.strip() for field in next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        raise file.error(
            f"a quote is never closed, or a field is longer than the limit of {LONGEST_FIELD:,} characters", number
        ) from None


def spread_rows(file: InputFile, delimiter: str, offset: int) -> list[list[str]]:
    """The fields of lines from all over the text; of every line, if there are few."""
    text = file.text
    found: list[list[str]] = []
    stride = (len(text) - offset) // SPREAD_LINES if text.count(b"\n", offset, offset + (1 << 20)) > SPREAD_LINES else 0
    while offset < len(text) and len(found) < 4 * SPREAD_LINES:
        end = text.find(b"\n", offset) % (len(text) + 1)
        if has_content(line := text[offset:end].decode(), file.options.comments):
            found.append(split(line, delimiter))
        offset = text.find(b"\n", max(end, offset + stride)) % (len(text) + 1) + 1
    return found
