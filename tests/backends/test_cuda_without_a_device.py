"""With no GPU, the kernels are compiled, assembled and cached, and the host code is simulated."""

import os
import re
import subprocess
from importlib.metadata import PackageNotFoundError, files
from pathlib import Path
from queue import SimpleQueue

import pytest

from gputss.algorithms import lookup
from gputss.algorithms.settings import Settings
from gputss.backends.cuda import selfcheck
from gputss.batch import local
from gputss.batch.executor import Failed

SIMULATOR = {"NUMBA_ENABLE_CUDASIM": "1"}


@pytest.mark.thorough
def test_the_calls_to_cupy_pass_under_the_simulator(python):
    tests = Path(__file__).with_name("test_device_calls.py")
    outcome = python("-m", "pytest", tests, "-q", "-p", "no:cacheprovider", **SIMULATOR)
    assert outcome.status == 0 and "skipped" not in outcome.out, outcome.out


@pytest.mark.thorough
def test_doctor_checks_and_times_a_simulated_device(python):
    outcome = python("-m", "gputss", "doctor", **SIMULATOR)
    assert re.search(r"simulator\nself-check +passed\nspeed .* cpu [\d,.]+, cuda [\d,.]+", outcome.out)
    assert "Warning" not in outcome.err


def test_a_batch_spreads_its_runs_over_the_gpus(monkeypatch):
    events = SimpleQueue()
    monkeypatch.setattr(local, "_gpus", lambda: 2)
    monkeypatch.setattr(local, "execute_run", lambda problem, settings, *rest: Failed(f"device {settings.device}"))
    executor = local.LocalExecutor(events, workers=2, threads=1, every_gpu=True)
    used = set()
    for key in "ab":
        executor.submit(key, None, Settings(lookup("brkga")))
        used.add(events.get().outcome.cause)
    executor.close()
    assert used == {"device 0", "device 1"}


@pytest.fixture(scope="module")
def ptxas():
    try:
        files("numba-cuda")
        return next(file.locate() for file in files("nvidia-cuda-nvcc") if file.name == "ptxas")
    except PackageNotFoundError:
        assert not os.environ.get("GPUTSS_REQUIRE_CUDA_COMPILER")
        pytest.skip("needs the CUDA compiler from the [dev] extra")


@pytest.mark.hosted
@pytest.mark.parametrize("capability", [(7, 5), pytest.param((8, 0), marks=pytest.mark.quick), (9, 0)])
def test_the_self_check_runs_every_kernel_and_all_assemble_without_spills_or_float64(host, ptxas, capability, tmp_path):
    from hosted.lowering import compiling_for
    from numba import cuda

    selfcheck._agrees.clear()
    selfcheck.checked_gpu(0)
    sources = "".join(file.read_text() for file in (Path(local.__file__).parents[1] / "kernels" / "cuda").glob("*.py"))
    assert {kernel.__name__ for kernel, *_ in host.launches} == set(re.findall(r"@device_kernel\ndef (\w+)", sources))
    for kernel, signature in {launch[:2] for launch in host.launches}:
        with compiling_for(capability):
            ptx, _ = cuda.compile_ptx(kernel.py_func, signature, cc=capability)
        assert ".f64" not in ptx and "fma." not in ptx, kernel
        (tmp_path / "kernel.ptx").write_text(ptx)
        command = [ptxas, "-v", "-arch=sm_{}{}".format(*capability), tmp_path / "kernel.ptx", "-o", tmp_path / "cubin"]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        assert set(re.findall(r"(\d+) bytes (?:spill|stack frame)", report)) == {"0"}, report


COMPILE_WITHOUT_LOADING = """
from types import SimpleNamespace
from numba import uint32, uint64
from numba.cuda import codegen, dispatcher
from numba.cuda.cudadrv import devices, runtime

device = SimpleNamespace(compute_capability=(8, 0))
dispatcher.get_current_device = lambda: device
devices.get_context = lambda *_: SimpleNamespace(device=device)
runtime.runtime.get_version = lambda: (13, 0)
dispatcher._Kernel.bind = lambda kernel: kernel._codelibrary.get_asm_str()
from gputss.kernels.cuda.population import unpack

kernel = unpack.compile((uint64[:, ::1], uint32[:, ::1]))
print(sum(unpack.stats.cache_hits.values()), ".entry" in kernel._codelibrary.get_asm_str())
"""


@pytest.mark.thorough
def test_a_second_process_takes_a_device_kernel_from_the_cache(ptxas, python, tmp_path):
    outcomes = [python("-c", COMPILE_WITHOUT_LOADING, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    assert [outcome.out for outcome in outcomes] == ["0 True\n", "1 True\n"], outcomes
