"""Faults of pyproject.toml that an editable install on one Python would hide."""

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


def test_every_extra_with_numba_cuda_holds_numpy_back():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    with_it = [needs for needs in extras.values() if any(need.startswith("numba-cuda") for need in needs)]
    assert len(with_it) == 3 and all("numpy<2.5" in needs for needs in with_it)
