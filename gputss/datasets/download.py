"""Fetching a file, whole and checked, or not at all."""

import logging
import sys
from pathlib import Path

from ..errors import InputError, StorageError

TIMEOUT_SECONDS = 30


def download(url: str, path: Path, sha256: str | None = None) -> None:
    import pooch

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"cannot make {path.parent}: {error.strerror}; set GPUTSS_CACHE to another folder") from None
    pooch.get_logger().setLevel(logging.WARNING)
    downloader = pooch.HTTPDownloader(progressbar=sys.stderr.isatty(), timeout=TIMEOUT_SECONDS)
    try:
        pooch.retrieve(url, sha256, path.name, path.parent, downloader=downloader)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot download {url} ({error}); fetch it elsewhere and save it as {path}") from None
