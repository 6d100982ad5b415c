"""How CPU kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial, update_wrapper
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from .cache import keep_compiled

Function = TypeVar("Function", bound=Callable[..., Any])


class _QuickCache(FunctionCache):
    """Loads compiled code without first importing the whole compiler, which takes half a second."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except AttributeError:
            # A Numba release without that private method.
            return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        # Numba first checks that it can write, and a full disk must not stop a solve.
        with suppress(OSError):
            super().save_overload(sig, data)


class _Kernel:
    """A function in two compiled forms: one for calls from Python, and one for calls from other kernels.

    The second lacks the code that unpacks Python objects, which is slow to compile.
    """

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        update_wrapper(self, function)
        self._dispatcher = partial(
            numba.njit, function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
        )
        self._outer = self._dispatcher()
        keep_compiled(self._outer, _QuickCache)

    @cached_property
    def _inner(self) -> Any:
        keep_compiled(inner := self._dispatcher(no_cpython_wrapper=True), _QuickCache, ".inner")
        return inner

    @property
    def _numba_type_(self) -> Any:
        """What Numba takes this object for, when a kernel names it."""
        return self._inner._numba_type_

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._outer(*arguments, **keywords)


def _compile(function: Function, **options: Any) -> Function:
    return function if numba.config.DISABLE_JIT else cast(Function, _Kernel(function, **options))


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function, _nrt=True)


def lean_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, without atomic reference counts on its arrays."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A lean kernel that is pasted into its callers, for loop bodies where a call would cost too much."""
    return _compile(function, _nrt=False, forceinline=True)
