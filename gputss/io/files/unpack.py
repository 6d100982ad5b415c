"""Getting at a file's bytes, through any compression or archive, which is recognised by content."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import tarfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ...errors import InputError, MissingFileError

MAX_UNPACKED_BYTES = 16 << 30
MAX_EXPANSION = 500
"""Edge lists shrink some tenfold. Past SUSPECT_BYTES, a far higher ratio marks a decompression bomb."""
SUSPECT_BYTES = 16 << 20
MAX_NESTING = 4
CHUNK_BYTES = 16 << 20

_COMPRESSIONS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_PACKED_SUFFIX = re.compile(r"\.(gz|bz2|xz)$", re.IGNORECASE)
_NOT_A_GRAPH = re.compile(
    r"(^|/)(\.|__MACOSX|readme|licen[sc]e|citing|meta\.|ent\.)|\.(html?|md|pdf|json|bib|nodes)$|nodes?\.\w+$",
    re.IGNORECASE,
)
_EDGES = re.compile(r"edge|^out\.", re.IGNORECASE)
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError, RuntimeError)


def display_name(path: str | os.PathLike[str]) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def allowed_bytes(packed: int) -> int:
    return min(MAX_UNPACKED_BYTES, max(SUSPECT_BYTES, MAX_EXPANSION * packed))


def container_kind(data: bytes) -> str | None:
    """The format of a zip archive that is one document, and so is not unpacked."""
    names = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK\x03\x04") else []
    if "xl/workbook.xml" in names:
        return "excel"
    return "npz" if names and all(name.endswith(".npy") for name in names) else None


def check_archive(data: bytes, where: str) -> int:
    """Hold a zip archive that a library will unpack to the limit, and return that limit."""
    try:
        size = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except _DAMAGE as error:
        raise InputError(f"{where}: the packed file is truncated or damaged ({error})") from None
    if size > (allowed := allowed_bytes(len(data))):
        raise InputError(f"{where}: unpacks to more than the limit of {allowed:,} bytes")
    return allowed


def load_bytes(path: str | os.PathLike[str], member: str | None = None) -> tuple[bytes, str]:
    """The unpacked content of a file, or of standard input for ``-``, and the innermost file's name."""
    where = display_name(path)
    data, name = _read(path), os.path.basename(where)
    allowed = allowed_bytes(len(data))
    for _ in range(MAX_NESTING):
        try:
            opened = _open_layer(data, name, member, where)
            if opened is None:
                return data, name
            stream, name = opened
            data = _drain(stream, allowed, where)
        except _DAMAGE as error:
            raise InputError(f"{where}: the packed file is truncated or damaged ({error})") from None
    raise InputError(f"{where}: packed more than {MAX_NESTING - 1} layers deep")


def _read(path: str | os.PathLike[str]) -> bytes:
    try:
        if path == "-":
            return _drain(sys.stdin.buffer, MAX_UNPACKED_BYTES, "<stdin>")
        if os.path.getsize(path) > MAX_UNPACKED_BYTES:
            raise InputError(f"{path}: larger than the limit of {MAX_UNPACKED_BYTES >> 30} GiB")
        if Path(path).is_file():
            return Path(path).read_bytes()
        with open(path, "rb") as stream:
            return _drain(stream, MAX_UNPACKED_BYTES, os.fspath(path))
    except FileNotFoundError:
        raise MissingFileError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _drain(stream: IO[bytes], allowed: int, where: str) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(CHUNK_BYTES):
        if content.tell() + len(chunk) > allowed:
            raise InputError(f"{where}: unpacks to more than the limit of {allowed:,} bytes")
        content.write(chunk)
    return content.getvalue()


def _open_layer(data: bytes, name: str, member: str | None, where: str) -> tuple[IO[bytes], str] | None:
    for magic, opener in _COMPRESSIONS.items():
        if re.match(magic, data):
            return opener(io.BytesIO(data)), _PACKED_SUFFIX.sub("", name)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if container_kind(data):
            return None
        if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            raise InputError(f"{where}: this is a document that gputss does not read; save it as .xlsx or CSV")
        chosen = _choose([item.filename for item in archive.infolist() if not item.is_dir()], member, where)
        if archive.getinfo(chosen).file_size > MAX_UNPACKED_BYTES:
            raise InputError(f"{where}: {chosen} is larger than the limit of {MAX_UNPACKED_BYTES >> 30} GiB")
        return archive.open(chosen), PurePosixPath(chosen).name
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        with tarfile.open(fileobj=io.BytesIO(data)) as tape:
            chosen = _choose([item.name for item in tape if item.isfile()], member, where)
            return tape.extractfile(chosen) or io.BytesIO(), PurePosixPath(chosen).name
    return None


def _choose(names: list[str], member: str | None, where: str) -> str:
    fitting = [name for name in names if member in (name, PurePosixPath(name).name)]
    # The member may also be a sheet or a matrix inside the file.
    if member is None or (not fitting and any(name.endswith((".xlsx", ".npz", ".mat")) for name in names)):
        fitting = [name for name in names if not _NOT_A_GRAPH.search(name.removeprefix("./"))] or names
        if len(fitting) > 1:
            fitting = [name for name in fitting if _EDGES.search(PurePosixPath(name).name)]
    if len(fitting) != 1:
        listed = ", ".join(names[:12]) or "it is empty"
        raise InputError(
            f"{where}: cannot tell which file in the archive is the graph; name it with --member ({listed})"
        )
    return fitting[0]
