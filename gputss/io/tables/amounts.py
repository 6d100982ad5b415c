"""A column of numbers as people type them: with decimal commas, grouped thousands, currencies or percent signs.

Whether 1.200 is twelve hundred cannot be told from that cell, so the whole column is read in one notation.
"""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from ..files.input_file import InputFile
from .fields import is_missing
from .table import Number

_CURRENCY = (
    r"[A-Z]{0,2}[$€£¥₹₩₽₺₪₦₱₫฿]|(?i:usd|eur|gbp|jpy|chf|cad|aud|nzd|cny|rmb|inr|brl|mxn|sek|nok|dkk|pln|czk|zar|krw"
    r"|kr\.?|zł|rs\.?|euros?|dollars?)"
)
_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?)(?P<before>{_CURRENCY})?\s*(?P<digits>[-+]?[.,]?\d(?:[\d.,'\u2019\s]*\d)?\.?)(?:[.,]-)?"
    rf"(?P<exponent>[eE][-+]?\d{{1,3}})?\s*(?P<after>%|{_CURRENCY})?"
)
_NOTATIONS = {
    ".": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([,'\u2019\s]\d{2,3})*[,'\u2019\s]\d{3})(\.\d*)?"),
    ",": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([.'\u2019\s]\d{3})+)(,\d*)?"),
}
"""By their decimal mark."""
_LIKE_AN_AMOUNT = re.compile(r"=.+|\W*([A-Z]{3}\s*)?\W*\d[\d.,'\s]*(-\d{1,3})?\W*[^\W\d]*\W*")
_PLAIN = re.compile(r"(?![-+]?[1-9]\d{0,2}\.\d{3}$)[-+]?\d*\.?\d+([eE][-+]?\d{1,2})?")


def could_be_amounts(column: Sequence[str]) -> bool:
    """Even with gaps, words such as "free", or units that cannot be read."""
    filled = [text for text in column if not is_missing(text)]
    alike = sum(bool(_LIKE_AN_AMOUNT.fullmatch(text) or _AMOUNT.fullmatch(text)) for text in filled)
    return alike > 0 and alike >= len(filled) / 5


def read_amounts(
    file: InputFile, texts: Sequence[str], lines: Sequence[int], what: Callable[[int], str], delimiter: str
) -> tuple[np.ndarray, str]:
    """The numbers and their decimal mark. `what` says what the cell in a row should hold. Percentages become shares."""
    are_plain = all(isinstance(text, Number) or _PLAIN.fullmatch(text) for text in texts)
    if are_plain and np.isfinite(plain := np.array([float(text) for text in texts])).all():
        return plain, "."

    def fault(text: str, reason: str = "") -> Exception:
        at = texts.index(text)
        return file.error(f"expected {what(at)}, a number, but found {text[:40]!r}{reason}", lines[at])

    cells: dict[str, re.Match[str]] = {}
    for text in dict.fromkeys(texts):
        if (cell := _AMOUNT.fullmatch(text)) is None:
            raise fault(text)
        cells[text] = cell
    units = {_unit(cell): text for text, cell in cells.items() if cell["digits"].strip("0.,")}
    # People leave out the currency here and there, but 80 beside 90% may be either.
    if "%" not in units or all(_is_share(cell) for cell in cells.values() if not _unit(cell)):
        units.pop("", None)
    if len(units) > 1:
        first, second, *_ = units.values()
        raise fault(second, f", in another unit than {first[:40]!r}")
    marks = ["."] if any(isinstance(text, Number) and "." in text for text in texts) else list(_NOTATIONS)
    for text, cell in cells.items():
        fitting = [mark for mark in _NOTATIONS if _NOTATIONS[mark].fullmatch(cell["digits"])]
        if not (marks := [mark for mark in marks if mark in fitting]):
            raise fault(text, ", whose decimal mark is not that of the rows above" if fitting else "")
    open_to_doubt = [text for text, cell in cells.items() if re.search("[.,]", cell["digits"])] if marks[1:] else []
    if open_to_doubt:
        marks = [_likelier_mark(file, cells, open_to_doubt, lines[texts.index(open_to_doubt[0])], delimiter)]
    values = {text: _value(cell, marks[0]) for text, cell in cells.items()}
    for text in values:
        if not math.isfinite(values[text]):
            raise fault(text)
    return np.array([values[text] for text in texts], np.float64), marks[0]


def _unit(cell: re.Match[str]) -> str:
    return (cell["before"] or cell["after"] or "").upper()


def _is_share(cell: re.Match[str]) -> bool:
    return re.fullmatch(r"0*([.,]\d*)?", cell["digits"]) is not None


def _value(cell: re.Match[str], mark: str) -> float:
    digits = re.sub(rf"[^-\d{mark}]", "", cell["digits"]).replace(mark, ".")
    value = Decimal(digits + (cell["exponent"] or "")).scaleb(-2 * (cell["after"] == "%"))
    return -abs(float(value)) if cell["sign"] == "-" else float(value)


def _likelier_mark(
    file: InputFile, cells: dict[str, re.Match[str]], doubtful: list[str], line: int, delimiter: str
) -> str:
    """For a column in which every mark has three digits after it."""
    example = cells[doubtful[0]]
    digits, unit = example["digits"], _unit(example)
    written = "." if "." in digits else ","
    thousands, decimal = (f"{_value(example, mark):g}" for mark in (",." if written == "." else ".,"))
    if unit == "%" or example["exponent"]:
        return written
    if written == ",":
        likely = "." if delimiter == "," or unit in ("$", "£") else None
    else:
        # A program gives every number its three decimals, or else drops the zeros at the end.
        by_a_program = all(len(cell["digits"]) > 4 for cell in cells.values() if cell["digits"] != "0") or not any(
            cells[text]["digits"].endswith("0") for text in doubtful
        )
        likely = "." if by_a_program and delimiter != ";" and not unit else None
    if likely is None:
        grouped = digits + ("," if written == "." else ".") + "00"
        grouped = f'"{grouped}"' if delimiter == "," else grouped
        raise file.error(
            f"{doubtful[0]!r} could be {thousands} or {decimal}: write it as {grouped} or as {digits}0, "
            "which settles the whole column",
            line,
        )
    taken, other = (decimal, thousands) if likely == written else (thousands, decimal)
    file.note(f"read {doubtful[0]!r} on line {line} as {taken}, not {other}")
    return likely
