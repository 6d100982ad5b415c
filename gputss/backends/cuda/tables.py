"""Using cuDF without disturbing the rest of the process."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType


def import_cudf() -> ModuleType:
    """Its import gives CuPy an allocator with no pool, which waits for the device whenever it frees an array."""
    import cupy

    allocator = cupy.cuda.get_allocator()
    try:
        return importlib.import_module("cudf")
    finally:
        cupy.cuda.set_allocator(allocator)


@contextmanager
def cudf_on(number: int) -> Iterator[ModuleType]:
    from .opening import open_device

    with open_device(number).selected():
        yield import_cudf()
