"""A run that has to compile its kernels."""

import pytest

INTERRUPTED = """
import logging, os, signal, gputss

def progress(now):
    if now.compiling and (now.size is not None) == {has_set} and not sent:
        sent.append(now.compiling)
        os.kill(os.getpid(), signal.SIGINT)

sent = []
try:
    result = gputss.solve("example", time_limit=600, threads=1, progress=progress)
    print(result.stopped_by, result.iterations)
except KeyboardInterrupt:
    print("nothing yet")
"""


@pytest.mark.parametrize(
    ("has_set", "expected"), [(False, "nothing yet"), pytest.param(True, "interrupt 0", marks=pytest.mark.thorough)]
)
@pytest.mark.thorough
def test_ctrl_c_ends_the_compiling(python, tmp_path, has_set, expected):
    outcome = python("-c", INTERRUPTED.format(has_set=has_set), GPUTSS_CACHE=str(tmp_path), NUMBA_CACHE_DIR="")
    assert outcome.out.strip() == expected and "compiling kernels" in outcome.err
    assert not list(tmp_path.rglob("*_sift*"))


@pytest.mark.thorough
def test_kernels_also_run_as_plain_python(python, write):
    path = write("".join(f"{vertex} {(vertex + step) % 30}\n" for vertex in range(30) for step in (1, 7)))
    arguments = "-m", "gputss", "solve", path, "--iterations", 1, "--threads", 1
    plain, compiled = (python(*arguments, NUMBA_DISABLE_JIT=setting) for setting in "10")
    assert plain.status == 0 and plain.out.splitlines()[-3:] == compiled.out.splitlines()[-3:]
