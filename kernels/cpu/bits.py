"""Operations on the bits of a word, and on the SIMD lanes that those bits stand for.

Each is a plain function, which says what it does, and a compiled form. LLVM lowers the vector types to whatever the CPU
has: one instruction with AVX-512, and several without.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

ONE = np.uint64(1)


def popcount(word: Any) -> int:
    return (int(word) % (1 << 64)).bit_count()


def lowest_bit(word: Any) -> int:
    """The position of the lowest bit that is set."""
    return (int(word) & -int(word)).bit_length() - 1


def lanes_of(values: np.ndarray) -> int:
    """How many of these values are worked on at once: a cache line of bytes, or two of 64-bit numbers."""
    return 64 if values.itemsize == 1 else 16


def subtract_lanes(values: np.ndarray, first: int, mask: np.uint64, amount: int) -> np.uint64:
    """Take `amount` off the values from `first` on that `mask` names. Returns the mask of those now 0 or less."""
    met = 0
    for lane in range(lanes_of(values)):
        if (int(mask) >> lane) & 1:
            values[int(first) + lane] -= amount
            met |= int(values[int(first) + lane] <= 0) << lane
    return np.uint64(met)


@intrinsic
def _ctpop(typing_context: Any, word: Any) -> Any:
    return types.int64(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


@intrinsic
def _cttz(typing_context: Any, word: Any) -> Any:
    return types.int64(word), lambda context, builder, signature, arguments: builder.cttz(
        arguments[0], ir.IntType(1)(1)
    )


@intrinsic
def _masked_subtract(typing_context: Any, values: Any, first: Any, mask: Any, amount: Any) -> Any:
    lanes = lanes_of(np.empty(0, str(values.dtype)))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row_type, flags_type = ir.VectorType(context.get_value_type(values.dtype), lanes), ir.IntType(lanes)
        data = context.make_array(values)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], first, types.intp)
        address = builder.bitcast(builder.gep(data, [offset]), row_type.as_pointer())
        flags = builder.bitcast(builder.trunc(arguments[2], flags_type), ir.VectorType(ir.IntType(1), lanes))
        zeros, index = ir.Constant(row_type, None), ir.IntType(32)
        one_lane = builder.insert_element(zeros, context.cast(builder, arguments[3], amount, values.dtype), index(0))
        every_lane = builder.shuffle_vector(one_lane, zeros, ir.Constant(ir.VectorType(index, lanes), None))
        row = builder.sub(builder.load(address, align=1), builder.select(flags, every_lane, zeros))
        builder.store(row, address, align=1)
        compare = builder.icmp_signed if values.dtype.signed else builder.icmp_unsigned
        met = builder.bitcast(compare("<=", row, zeros), flags_type)
        return builder.and_(builder.zext(met, ir.IntType(64)), arguments[2])

    return types.uint64(values, first, types.uint64, amount), generate


@overload(popcount, inline="always")
def _popcount(word):  # type: ignore[no-untyped-def]
    return lambda word: _ctpop(word)


@overload(lowest_bit, inline="always")
def _lowest_bit(word):  # type: ignore[no-untyped-def]
    return lambda word: _cttz(word)


@overload(lanes_of, inline="always")
def _lanes_of(values):  # type: ignore[no-untyped-def]
    lanes = lanes_of(np.empty(0, str(values.dtype)))
    return lambda values: lanes


@overload(subtract_lanes, inline="always")
def _subtract_lanes(values, first, mask, amount):  # type: ignore[no-untyped-def]
    return lambda values, first, mask, amount: _masked_subtract(values, first, mask, amount)
