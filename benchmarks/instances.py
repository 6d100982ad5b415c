"""The list of instances, and getting their files."""

import csv
import gzip
import hashlib
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from gputss import InputError

LIST = Path(__file__).with_name("instances.csv")


class Instance(NamedTuple):
    name: str
    set: str
    layout: str
    """How `layouts.py` makes a problem of it."""
    published: int | None
    published_bound: int | None
    peer: int | None
    """What another solver found here. These three are quoted, and a table that shows one says from where."""
    file: str
    """In the data folder. Empty if the graph is generated."""
    source: str
    url: str
    """Empty if the source has it only in another form, or at no known address."""
    sha256: str
    """Of the content, without any gzip around it."""


def all_instances() -> dict[str, Instance]:
    found = {}
    for row in csv.DictReader(LIST.read_text().splitlines()):
        figures = {name: int(row[name]) if row[name] else None for name in ("published", "published_bound", "peer")}
        found[row["name"]] = Instance(**row | figures)
    return found


def content_of(path: Path) -> bytes:
    data = path.read_bytes()
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


def file_of(instance: Instance, folder: Path) -> Path:
    """Downloaded if need be, and checked."""
    path = folder / instance.file
    if path.exists():
        _check(instance, path, path)
    elif instance.url:
        _download(instance, path)
    else:
        raise InputError(
            f"{path} is missing, and cannot be downloaded: get {instance.name} from {instance.source}, and save it "
            f"there in the layout {instance.layout!r} that docs/benchmarks.md describes"
        )
    return path


def _download(instance: Instance, path: Path) -> None:
    from gputss.datasets.download import download

    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        try:
            download(instance.url, fetched := Path(scratch, path.name))
        except InputError as error:
            raise InputError(str(error).replace(str(fetched), str(path))) from None
        _check(instance, fetched, instance.url)
        if path.suffix == ".gz":
            fetched.write_bytes(gzip.compress(content_of(fetched)))
        shutil.move(fetched, path)


def _check(instance: Instance, path: Path, origin: object) -> None:
    found = hashlib.sha256(content_of(path)).hexdigest()
    if found != instance.sha256:
        raise InputError(
            f"{origin} is not the listed copy of {instance.name}: its SHA-256 is {found}. "
            f"To use it all the same, put that into {LIST.name}"
        )
