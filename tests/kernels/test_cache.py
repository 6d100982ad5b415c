from concurrent.futures import ThreadPoolExecutor

import numba
import pytest

from gputss.kernels import cache
from gputss.kernels.jit import kernel


@pytest.mark.quick
@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [(numba.config, "CPU_NAME", "other"), (numba.config, "CPU_FEATURES", "+sse2"), (numba, "__version__", "0.1")],
)
def test_another_cpu_or_numba_gets_another_folder(monkeypatch, owner, name, value):
    here = cache._folder_name()
    monkeypatch.setattr(owner, name, value)
    assert cache._folder_name() != here


def test_writers_at_once_never_mix_up_their_code(tmp_path):
    def save_and_load(key):
        cache.CompiledFiles(tmp_path, save_and_load).save(key, f"code for {key}")
        return cache.CompiledFiles(tmp_path, save_and_load).load(key)

    keys = [number % 20 for number in range(400)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(save_and_load, keys)) == [f"code for {key}" for key in keys]
    assert len(list(tmp_path.iterdir())) == 20


@pytest.mark.parametrize("damage", [lambda content: content[:-3], lambda content: content.replace(b"code", b"cope")])
def test_a_damaged_file_is_a_miss(tmp_path, damage):
    files = cache.CompiledFiles(tmp_path, print)
    files.save("key", "code")
    (path,) = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert files.load("key") is None


@pytest.mark.thorough
def test_first_runs_at_once_fill_the_cache_and_compiling_is_announced_once(python, tmp_path):
    def run(_=None):
        return python("-m", "gputss", "solve", "example", "-a", "mdg", NUMBA_CACHE_DIR=str(tmp_path))

    with ThreadPoolExecutor(2) as pool:
        first, later = list(pool.map(run, range(2))), run()
    assert max(outcome.err.count("compiling") for outcome in first) == 1 and later.err == ""
    assert [outcome.out.splitlines()[1:] for outcome in first] == [later.out.splitlines()[1:]] * 2


def test_it_works_with_nowhere_to_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "below"))
    monkeypatch.setattr(cache, "cache_folder", cache.cache_folder.__wrapped__)
    assert cache.cache_folder() is None and kernel(lambda number: number + 1)(1) == 2
