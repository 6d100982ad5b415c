"""A digest of a user's function, which changes when the function is edited. A batch folder knows its runs by it.

It covers the function's source and its arguments, and whatever the function names in the user's own code: helper
functions, classes and settings. The rest of the script may change freely. Installed libraries count by name alone.
"""

import ast
import hashlib
import inspect
import os
import site
import sys
import sysconfig
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from numbers import Number
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

CHANGING_METHODS = frozenset({"add", "append", "clear", "extend", "insert", "pop", "setdefault", "update"})


def digest(function: Any) -> str:
    return hashlib.sha256("\n".join(_Walk(function).words(function)).encode(errors="replace")).hexdigest()[:16]


def own_modules(function: Any) -> set[str]:
    """The names of the top-level modules that a function needs and that are not installed."""
    walk = _Walk(function)
    list(walk.words(function))
    return {package for package in map(_package_of, walk.seen.values()) if _is_outside_libraries(package)}


@cache
def _library_folders() -> tuple[str, ...]:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return tuple(f"{folder}{os.sep}" for folder in (*folders, Path(__file__).parents[2]))


def is_library_file(path: str) -> bool:
    return path.startswith((*_library_folders(), "<frozen"))


def _package_of(item: Any) -> str:
    module = item.__name__ if isinstance(item, ModuleType) else getattr(item, "__module__", None)
    return str(module).partition(".")[0]


def _is_outside_libraries(package: str) -> bool:
    file = getattr(sys.modules.get(package), "__file__", None)
    return file is not None and not is_library_file(file)


class _Walk:
    def __init__(self, function: Any) -> None:
        self.own_package = _package_of(function.func if isinstance(function, partial) else function)
        """It counts as the user's own even if it is installed."""
        self.seen: dict[int, Any] = {}

    def is_own(self, item: Any) -> bool:
        package = _package_of(item)
        return package in (self.own_package, "__main__") or _is_outside_libraries(package)

    def words(self, item: Any) -> Iterator[str]:
        """Text that stands for an object, and is the same in every process."""
        if item is None or isinstance(item, Number | str | bytes | range | PurePath | np.generic):
            yield repr(item)
        elif isinstance(item, tuple | list):
            yield f"{len(item)} items"
            if isinstance(item, tuple) or self._is_new(item):
                for part in item:
                    yield from self.words(part)
        elif isinstance(item, set | frozenset):
            yield from sorted(" ".join(self.words(part)) for part in item)
        elif self._is_new(item):
            yield from self._compound_words(item)

    def _is_new(self, item: Any) -> bool:
        is_new = id(item) not in self.seen
        # Holding the object keeps its id from being used again.
        self.seen[id(item)] = item
        return is_new

    def _compound_words(self, item: Any) -> Iterator[str]:
        if isinstance(item, Mapping):
            yield from self.words(list(item.items()))
        elif hasattr(item, "__array__") and not isinstance(item, type):
            array = np.asarray(item)
            yield from self.words(array.tolist() if array.dtype == object else hashlib.sha256(array.tobytes()).digest())
        elif isinstance(item, partial):
            yield from self.words((item.func, item.args, item.keywords))
        elif isinstance(item, MethodType):
            yield from self.words((item.__func__, item.__self__))
        elif isinstance(item, CodeType):
            yield from self.words((item.co_code, item.co_names, item.co_consts))
        elif isinstance(item, property):
            yield from self.words(item.fget)
        elif isinstance(item, FunctionType) and self.is_own(item):
            yield from self._function_words(item)
        elif isinstance(item, type) and self.is_own(item):
            members = {name: value for name, value in vars(item).items() if callable(value) or name[:2] != "__"}
            yield from self.words((_source(item), item.__bases__, members))
        elif isinstance(item, type | ModuleType | FunctionType):
            yield item.__name__
        elif (wrapped := inspect.getattr_static(item, "__wrapped__", None)) is not None:
            # A decorated function, such as one that Numba compiles.
            yield from self.words(item.__wrapped__ if inspect.isdatadescriptor(wrapped) else wrapped)
        elif self.is_own(type(item)):
            yield from self.words((type(item), getattr(item, "__dict__", None)))
        else:
            yield str(getattr(item, "__name__", type(item).__name__))

    def _function_words(self, function: FunctionType) -> Iterator[str]:
        # The file may have been edited since it was imported, so the compiled code counts beside its source.
        source, code = _source(function), function.__code__
        yield from self.words((source, code, function.__defaults__, function.__kwdefaults__))
        named = {name: function.__globals__[name] for name in _names_in(code) if name in function.__globals__}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):
                named[name] = cell.cell_contents
        changed = _changed_names(source)
        for name in sorted(named):
            if name in changed and not isinstance(named[name], ModuleType | type):
                yield from self.words(type(named[name]))
                continue
            yield from self.words(named[name])
            if isinstance(module := named[name], ModuleType) and self.is_own(module):
                yield from self.words([vars(module).get(member) for member in sorted(_names_in(code))])


def _source(item: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(item))
    except (OSError, TypeError, SyntaxError):
        return ""


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _changed_names(source: str) -> set[str]:
    """The outer variables that a function writes to, such as a log or a cache. Only their types count."""
    changed: set[str] = set()
    with suppress(SyntaxError):
        for node in ast.walk(ast.parse(source)):
            is_method = isinstance(node, ast.Attribute) and node.attr in CHANGING_METHODS
            if isinstance(node, ast.Global | ast.Nonlocal):
                changed.update(node.names)
            elif isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.value, ast.Name):
                changed.update([node.value.id] if is_method or isinstance(node.ctx, ast.Store) else [])
    return changed
