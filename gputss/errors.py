"""The errors that gputss raises. Each message is one line that names the cause."""

import difflib
import importlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

USE_FORBIDDEN = "; to keep a vertex from being a seed, list it in forbidden (--forbidden)"
USE_FRACTIONS = "; shares of the neighbours or of the in-weight go in fractions (--fractions)"


class GputssError(Exception):
    """The base of all errors that a user can put right.

    Examples
    --------
    >>> import gputss
    >>> issubclass(gputss.InputError, gputss.GputssError)
    True
    """


class InputError(GputssError, ValueError):
    """A graph, threshold, seed set or option that cannot be used.

    Examples
    --------
    >>> import gputss
    >>> gputss.verify([("a", "b"), ("b", "c")], ["z"])
    Traceback (most recent call last):
    gputss.errors.InputError: ... no vertex labelled 'z'...
    """


class MissingFileError(InputError, FileNotFoundError):
    """An input file that does not exist."""


class NewerFormatError(InputError):
    """A file that a later gputss wrote."""


class BackendError(GputssError, RuntimeError):
    """The backend that was asked for cannot run.

    Examples
    --------
    >>> import gputss
    >>> try:
    ...     result = gputss.solve("example", algorithm="brkga", iterations=1, backend="cuda")
    ... except gputss.BackendError:
    ...     result = gputss.solve("example", algorithm="brkga", iterations=1, backend="cpu")
    """


class AlgorithmError(GputssError, RuntimeError):
    """An algorithm of the user's own raised an exception, or gave no valid set.

    `result` has the best valid set that it had offered, or is None.

    Examples
    --------
    >>> import gputss
    >>> def broken(search):
    ...     search.offer(range(search.size))
    ...     1 / 0
    >>> try:
    ...     gputss.solve("example", algorithm=broken)
    ... except gputss.AlgorithmError as error:
    ...     print(error.result.size)
    499
    """

    result: Any = None
    """A `Result` with the best valid set that it had offered by then, if there is one."""


class StorageError(GputssError, OSError):
    """A file could not be written. Whatever was stored before is intact.

    Examples
    --------
    >>> import gputss
    >>> try:
    ...     gputss.write_result(gputss.solve("example", algorithm="mdg"), "no/such/folder/seeds.csv")
    ... except gputss.StorageError:
    ...     print("not written")
    not written
    """


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message about a misspelt word."""
    close = difflib.get_close_matches(str(word).lower(), list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


@contextmanager
def needing(module: str, extra: str, purpose: str) -> Iterator[None]:
    """If the block cannot import an optional dependency, say which extra brings it."""
    try:
        yield
    except ImportError as error:
        raise GputssError(f"{purpose} needs {module}: install gputss with its [{extra}] extra") from error


def require(module: str, extra: str, purpose: str) -> ModuleType:
    with needing(module, extra, purpose):
        return importlib.import_module(module)
