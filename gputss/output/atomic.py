"""Writing a file so that readers see all of it or none of it."""

import os
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import StorageError

UNFINISHED_SUFFIX = ".tmp"


def write_atomically(path: str | os.PathLike[str], content: str | Iterable[bytes]) -> None:
    """Write text, or a stream of bytes. On any failure an existing file is left as it was."""
    chunks = [content.encode()] if isinstance(content, str) else content
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device must not be renamed over.
            with open(target, "wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(target.resolve(), chunks)
    except OSError as error:
        raise StorageError(f"cannot write {path}: {error.strerror or error}") from error


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    temporary = target.with_name(f".{secrets.token_hex(8)}{UNFINISHED_SUFFIX}")
    try:
        with open(temporary, "xb") as stream:
            stream.writelines(chunks)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise


def check_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, and not after an hour of solving."""
    target = Path(path)
    if target.is_dir():
        raise StorageError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise StorageError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise StorageError(f"cannot write {path}: permission denied")
