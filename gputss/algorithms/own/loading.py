"""Finding the function that ``module:function`` names."""

import importlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from ...errors import InputError, suggestion
from .calling import described


def load_function(reference: str) -> Callable[..., Any]:
    """The module is an installed one, one in the working folder, or the path of a .py file."""
    place, _, name = reference.rpartition(":")
    module = _imported(place)
    if not callable(function := getattr(module, name, None)):
        known = [other for other, value in vars(module).items() if callable(value)]
        raise InputError(f"{place} has no function {name!r}{suggestion(name, known)}")
    return function


def _imported(place: str) -> ModuleType:
    folder, name, path = os.getcwd(), place, Path(place).absolute()
    if is_file := place.endswith(".py"):
        if not path.is_file():
            raise InputError(f"{place}: no such file")
        folder, name = str(path.parent), path.stem
    sys.path.insert(0, folder)
    try:
        importlib.invalidate_caches()
        module = importlib.import_module(name)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
            raise InputError(f"no module {name!r} is installed or in the working folder") from None
        raise InputError(f"cannot import {place}: {described(error)}") from error
    finally:
        sys.path.remove(folder)
    if is_file and not (module.__file__ and path.samefile(module.__file__)):
        raise InputError(f"{place}: another module is already named {name!r}; rename the file")
    return module
