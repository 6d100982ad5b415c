"""Where compiled kernels are kept between processes."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite import binding
from numba.core import codegen, serialize


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _folder_name() -> str:
    """Numba checks only a function's own file, and hosts with different CPUs may share a home folder."""
    sources = b"".join(source.read_bytes() for source in sorted(Path(__file__).parent.rglob("*.py")))
    cpu, features = numba.config.CPU_NAME or binding.get_host_cpu_name(), numba.config.CPU_FEATURES
    features = codegen.get_host_cpu_features() if features is None else features
    versions = f"numba{numba.__version__}-{sys.implementation.cache_tag}"
    return f"{_digest(sources)}-{cpu}-{_digest(features.encode())}-{versions}"


@cache
def cache_folder() -> Path | None:
    """A writable folder for these sources, this CPU and this Numba, or None if there is no such place."""
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("GPUTSS_CACHE")
    # Absolute, since the working folder may change.
    root = Path(chosen).expanduser().absolute() if chosen else platformdirs.user_cache_path("gputss")
    folder = root / "kernels" / _folder_name()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class CompiledFiles:
    """One file for each compiled form of a function, named after what it was compiled for.

    Numba numbers its files and lists them in an index, so two first runs at once can pair an entry with another's code.
    """

    def __init__(self, folder: Path, function: Callable[..., Any], form: str = "") -> None:
        self.folder, self.name = folder, f"{function.__module__}.{function.__qualname__}{form}"

    def _path(self, key: Any) -> Path:
        return self.folder / f"{self.name}-{_digest(repr(key).encode())}"

    def load(self, key: Any) -> Any:
        """None if it is missing or damaged. Damaged machine code would crash, so it is checked against a digest."""
        try:
            digest, _, content = self._path(key).read_bytes().partition(b"\n")
        except OSError:
            return None
        stored_key, code = pickle.loads(content) if digest == _digest(content).encode() else (None, None)
        return code if stored_key == key else None

    def save(self, key: Any, code: Any) -> None:
        content, draft = serialize.dumps((key, code)), self.folder / f"{os.urandom(8).hex()}.part"
        # A full disk must not stop a solve.
        with suppress(OSError):
            try:
                draft.write_bytes(_digest(content).encode() + b"\n" + content)
                draft.replace(self._path(key))
            finally:
                draft.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self.folder.glob(f"{self.name}-*"):
            path.unlink(missing_ok=True)


@contextmanager
def _cache_setting(folder: Path) -> Iterator[None]:
    """Numba reads it when a cache is made, so other packages keep their own."""
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = previous


def keep_compiled(dispatcher: Any, kind: type, form: str = "") -> None:
    """Give a CPU or CUDA dispatcher a cache of Numba's class `kind`, with our files in place of its own."""
    if not numba.config.DISABLE_JIT and (folder := cache_folder()) is not None:
        with _cache_setting(folder):
            dispatcher._cache = kind(dispatcher.py_func)
        dispatcher._cache._cache_file = CompiledFiles(folder, dispatcher.py_func, form)
