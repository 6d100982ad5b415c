"""Algorithms of the user's own: plain functions that take a `Search`. docs/own-algorithms.md has the contract."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...engine.run import Run
from ...errors import InputError
from ...problem import Problem
from ..algorithm import Algorithm
from .calling import call
from .digest import digest
from .loading import load_function
from .search import Search

__all__ = ["OwnAlgorithm", "Search", "from_function", "load_function"]


@dataclass(frozen=True)
class OwnAlgorithm(Algorithm):
    find: Callable[..., Any]
    """The user's function."""

    def execute(self, run: Run, problem: Problem, given: Mapping[str, Any]) -> None:
        call(self.find, self.name, run, problem)


def from_function(function: Callable[[Search], Any]) -> Algorithm:
    name = _name_of(function)
    try:
        inspect.signature(function).bind(None)
    except TypeError as error:
        raise InputError(f"the algorithm {name} must take one argument, a gputss.Search: {error}") from None
    except ValueError:
        # Compiled functions do not always tell their signature.
        pass
    return OwnAlgorithm(
        function,
        iterative=True,
        uses_gpu=True,
        takes_initial=True,
        depends_on_threads=True,
        refuses=frozenset(),
        name=name,
        source=f"function {digest(function)}",
    )


def _name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, partial):
        return _name_of(function.func)
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")
