"""Reading lines of integers, the usual content of a large graph file."""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Bytes
from ...jit import lean_kernel

NEWLINE, SPACE, TAB, ZERO, QUOTE = b'\n \t0"'
HASH, PERCENT = b"#%"
IRREGULAR = -1


@lean_kernel
def scan_pairs(text: Bytes, delimiter: int, first: int, second: int, pairs: NDArray[np.int64]) -> int:
    """Put two columns of plain decimal integers into `pairs` and return the number of rows.

    The delimiter SPACE stands for any run of blanks. Blank lines and comment lines are skipped. For anything that
    needs judgement, such as quotes, leading zeros or rows of differing length, the answer is IRREGULAR.
    """
    position, rows, width = 0, 0, -1
    while position < len(text):
        column, skip = 0, text[np.uint64(position)] == HASH or text[np.uint64(position)] == PERCENT
        if skip and position + 1 < len(text) and ZERO <= text[position + 1] <= ZERO + 9:
            return IRREGULAR
        value, length, plain, closed = 0, 0, True, False
        while True:
            byte = text[np.uint64(position)] if position < len(text) else np.uint8(NEWLINE)
            position += 1
            blank = byte == SPACE or byte == TAB
            if skip:
                pass
            elif ZERO <= byte <= ZERO + 9:
                plain &= not closed and (length == 0 or value > 0)
                value, length = 10 * value + (np.int64(byte) - ZERO), length + 1
            elif byte == NEWLINE or byte == delimiter or (blank and delimiter == SPACE):
                if length or (delimiter != SPACE and (column or byte != NEWLINE)):
                    if column == first or column == second:
                        if not plain or not 0 < length < 19:
                            return IRREGULAR
                        pairs[np.int64(column == second), rows] = value
                    column += 1
                value, length, plain, closed = 0, 0, True, False
            elif blank:
                closed = length > 0
            elif byte == QUOTE:
                return IRREGULAR
            else:
                plain, length = False, length + 1
            if byte == NEWLINE:
                break
        if column:
            if column <= max(first, second) or (width >= 0 and column != width):
                return IRREGULAR
            rows, width = rows + 1, column
    return rows
