"""Delimited text as a table. The two quick ways to parse it apply only where the slow one has nothing more to say."""

import csv
import importlib
import logging
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from functools import cached_property
from importlib.util import find_spec
from io import BytesIO
from itertools import islice

import numpy as np

from ...backends.cuda.tables import cudf_on
from ...kernels.cpu.reading.scan import IRREGULAR, scan_pairs
from ..files.input_file import InputFile
from .fields import BLANKS, LONGEST_FIELD, Row, detect_delimiter, has_content, is_comment, is_marked, split
from .frame import factorized
from .table import SAMPLE_ROWS, TOP_ROWS, Columns, Table

LONGEST_RECORD = 50
"""In lines. Further on, a quote is taken to be a stray one while the layout is being worked out."""
KERNEL_BYTES, FRAME_BYTES, GPU_BYTES = 50_000, 3_000_000, 200_000_000
"""A smaller text is read before the scanner, pandas or a device has started."""

_CLOSED_FIELD = re.compile(r'(?:^|(?<=[,;\t| ]))"(?:[^"]|"")*+"')
_OPENING = re.compile(r'(?:^|[,;\t|] ?)"')

log = logging.getLogger("gputss")


def top_records(file: InputFile) -> dict[int, str]:
    """The first lines that have content, by number. The lines of one quoted field are joined."""
    marks, records = file.options.comments, {}
    lines = list(islice((item for item in file.lines() if has_content(item[1], marks)), TOP_ROWS))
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


class TextTable(Table):
    delimiter: str

    def __init__(self, file: InputFile, delimiter: str | None = None) -> None:
        self.file, self.records = file, top_records(file)
        unmarked = [text for text in self.records.values() if not is_marked(text)]
        self.delimiter = delimiter or detect_delimiter(file, unmarked or list(self.records.values()))

    @cached_property
    def top(self) -> list[Row]:
        return [Row(line, split(text, self.delimiter), text) for line, text in self.records.items()]

    def rows(self, first_line: int = 0, is_remark: Callable[[Row], bool] = lambda row: False) -> Iterator[Row]:
        """A quoted field may span lines."""
        file, marks, hashtag_noted = self.file, self.file.options.comments, False
        for number, line in (lines := file.lines(file.offset_of(first_line))):
            if is_comment(line, marks):
                continue
            row = Row(number, split(line, self.delimiter), line)
            if marks is None and is_remark(row):
                continue
            if marks is None and not hashtag_noted and is_marked(line):
                hashtag_noted, mark = True, line.lstrip()[0]
                file.note(
                    f"read line {number} as an edge though it starts with {mark}; --comments '{mark}' skips such lines"
                )
            if self.delimiter != BLANKS and '"' in line:
                row = row._replace(fields=self._quoted_fields(row, lines))
            if len(line) > LONGEST_FIELD and max(map(len, row.fields), default=0) > LONGEST_FIELD:
                raise file.error(f"a field is longer than the limit of {LONGEST_FIELD:,} characters", number)
            if any(row.fields):
                yield row

    def _quoted_fields(self, row: Row, rest: Iterator[tuple[int, str]]) -> list[str]:
        def feed() -> Iterator[str]:
            yield row.text + "\n"
            yield from (following + "\n" for _, following in rest)
            raise self.file.error("a quote is never closed: the file is truncated or malformed", row.line)

        try:
            return [
                field.strip() for field in next(csv.reader(feed(), delimiter=self.delimiter, skipinitialspace=True))
            ]
        except csv.Error:
            too_long = f"a field is longer than the limit of {LONGEST_FIELD:,} characters"
            raise self.file.error(f"a quote is never closed, or {too_long}", row.line) from None

    def sample(self, first_line: int) -> list[Row]:
        text, offset, found = self.file.text, self.file.offset_of(first_line), list[Row]()
        if text.count(b"\n", offset, offset + (1 << 20)) <= SAMPLE_ROWS:
            return list(islice(self.rows(first_line, lambda row: is_marked(row.text)), 4 * SAMPLE_ROWS))
        stride = (len(text) - offset) // SAMPLE_ROWS
        while offset < len(text):
            end = text.find(b"\n", offset) % (len(text) + 1)
            if has_content(line := text[offset:end].decode(), self.file.options.comments):
                found.append(Row(0, split(line, self.delimiter), line))
            offset = text.find(b"\n", max(end, offset + stride)) % (len(text) + 1) + 1
        return found

    def integer_pairs(self, first_line: int, ends: Sequence[int]) -> np.ndarray | None:
        """Two columns of plain integers, by the compiled scanner."""
        text, offset = self.file.text, self.file.offset_of(first_line)
        if len(text) - offset < KERNEL_BYTES or self.file.options.comments is not None:
            return None
        pairs = np.empty((2, text.count(b"\n", offset) + 1), np.int64)
        count = scan_pairs(np.frombuffer(text, np.uint8, offset=offset), ord(self.delimiter), ends[0], ends[1], pairs)
        return None if count == IRREGULAR else pairs[:, :count]

    def quick_columns(self, first_line: int, width: int, positions: Sequence[int]) -> Columns | None:
        options, size = self.file.options, len(self.file.text)
        devices: list[int | None] = [None] * (size >= FRAME_BYTES)
        if size >= GPU_BYTES and options.backend != "cpu" and find_spec("cudf"):
            devices.insert(0, options.device)
        if not devices or options.comments is not None:
            return None
        text = self.file.text[self.file.offset_of(first_line) :]
        count = text.count(b"\n") + (not text.endswith(b"\n"))
        odd_blanks = self.delimiter == BLANKS and (width > 2 or any(mark in text for mark in (b"\t", b"  ", b"\n ")))
        has_marks = any(mark in text for mark in (b'"', b"#", b"%", b"//"))
        if odd_blanks or has_marks or text.count(self.delimiter.encode()) != count * (width - 1):
            return None
        for device in devices:
            try:
                with nullcontext(importlib.import_module("pandas")) if device is None else cudf_on(device) as library:
                    frame = library.read_csv(BytesIO(text), sep=self.delimiter, header=None, dtype=str, na_filter=False)
                    found = {at: factorized(frame.iloc[:, at]) for at in positions}
                    # It must be freed on its own device.
                    del frame
            except Exception as error:
                # cuDF can be installed on a host with no GPU, and fails there in many ways.
                log.info("%s could not read the table: %s", "pandas" if device is None else "cuDF", error)
                continue
            is_clean = all(value and value == value.strip() for column in found.values() for value in column.values)
            if is_clean and all(len(column.codes) == count for column in found.values()):
                return Columns(found, np.arange(first_line, first_line + count, dtype=np.uint32))
        return None
