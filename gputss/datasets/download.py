"""Fetching a file, whole or not at all."""

from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError, StorageError
from ..io.files.atomic import write_atomically

TIMEOUT_SECONDS = 30


def download(url: str, path: Path) -> None:
    from http.client import HTTPException
    from urllib.request import urlopen

    from tqdm import tqdm

    def chunks() -> Iterator[bytes]:
        try:
            with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
                expected, received = int(response.headers.get("Content-Length") or 0), 0
                with tqdm(total=expected or None, desc=path.name, unit="B", unit_scale=True, disable=None) as bar:
                    while chunk := response.read(1 << 16):
                        received += len(chunk)
                        bar.update(len(chunk))
                        yield chunk
            if received < expected:
                raise HTTPException(f"it broke off after {received:,} of {expected:,} bytes")
        except (OSError, HTTPException, ValueError) as error:
            raise InputError(f"cannot download {url} ({error}); fetch it elsewhere and save it as {path}") from None

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"cannot make {path.parent}: {error.strerror}; set GPUTSS_CACHE to another folder") from None
    write_atomically(path, chunks())
