"""One writer to a folder at a time, also on file systems without `flock`."""

import logging
import os
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

RENEWAL_SECONDS = 2.0
LEASE_SECONDS = 30.0

log = logging.getLogger("gputss")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    def announce() -> None:
        log.warning("%s is in use by another process; waiting for it to finish", folder)

    with (
        _system_lock(folder / ".lock", announce)
        if _has_flock(folder / ".lock")
        else _lease(folder / ".lease", announce)
    ):
        yield


def _has_flock(path: Path) -> bool:
    """Left to itself, filelock would fall back on a marker that only its own host can reclaim."""
    try:
        import fcntl
    except ImportError:
        return True
    with open(path, "ab") as probe:
        try:
            fcntl.flock(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError | PermissionError)
    return True


@contextmanager
def _system_lock(path: Path, announce: Callable[[], None]) -> Iterator[None]:
    """The system frees it if this process dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        announce()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _lease(path: Path, announce: Callable[[], None]) -> Iterator[None]:
    """A file that its holder keeps changing. Waiters watch its content, so the hosts' clocks need not agree."""
    _take(path, announce)
    done = threading.Event()

    def renew() -> None:
        while not done.wait(RENEWAL_SECONDS):
            with suppress(OSError):
                path.write_text(secrets.token_hex(8))

    renewing = threading.Thread(target=renew, name="gputss-lease", daemon=True)
    renewing.start()
    try:
        yield
    finally:
        done.set()
        renewing.join()
        path.unlink(missing_ok=True)


def _take(path: Path, announce: Callable[[], None]) -> None:
    seen, since = None, 0.0
    while True:
        with suppress(FileExistsError), open(path, "x") as lease:
            lease.write(secrets.token_hex(8))
            return
        with suppress(FileNotFoundError):
            if (content := path.read_bytes()) != seen:
                if seen is None:
                    announce()
                seen, since = content, time.monotonic()
            elif time.monotonic() > since + LEASE_SECONDS:
                os.unlink(path)
                continue
        time.sleep(RENEWAL_SECONDS / 2)
