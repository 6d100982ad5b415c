"""An editable install finds every folder, so only this notices one that a wheel would lack."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_source_folder_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {
        ".".join((*prefix, *source.parent.relative_to(ROOT).parts))
        for top, prefix in (("gputss", ()), ("kernels", ("gputss",)))
        for source in (ROOT / top).rglob("*.py")
    }
    assert set(listed) == found
