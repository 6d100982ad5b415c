"""How kernels are compiled and where the result is cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all kernel sources, or None if there is no such place.

    Numba checks only a function's own file, so its cache goes stale when a callee changes.
    """
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("GPUTSS_CACHE")
    root = Path(chosen) if chosen else platformdirs.user_cache_path("gputss")
    folder = root / "kernels" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _compile(function: Function, **options: Any) -> Function:
    folder = cache_folder()
    previous = numba.config.CACHE_DIR
    # Numba reads this setting while decorating, so other packages keep their own.
    numba.config.CACHE_DIR = str(folder)
    try:
        decorate = numba.njit(nogil=True, cache=folder is not None, error_model="numpy", no_cfunc_wrapper=True, **options)
        return cast(Function, decorate(function))
    finally:
        numba.config.CACHE_DIR = previous


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function, _nrt=True)


def lean_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, without atomic reference counts on its arrays."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A lean kernel that is pasted into its callers, for loop bodies where a call would cost too much."""
    return _compile(function, _nrt=False, forceinline=True)
