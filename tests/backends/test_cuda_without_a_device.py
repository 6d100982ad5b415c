"""All that can be proved about the CUDA backend with no GPU: it is simulated, compiled and assembled."""

import os
import re
import subprocess
from importlib.metadata import PackageNotFoundError, files
from pathlib import Path
from queue import SimpleQueue
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from numba import boolean, float32, int32, int64, uint32, uint64

from gputss.algorithms import lookup
from gputss.algorithms.settings import Settings
from gputss.batch import local
from gputss.batch.executor import Failed

SIMULATOR = {"NUMBA_ENABLE_CUDASIM": "1"}
NEED_A_REAL_DEVICE = {"test_rows_beyond_two_to_the_31_elements", "test_cudf_and_cupy_objects"}
SIGNATURES = {
    "population.make_keys": (
        float32[:, ::1],
        *[int32[::1]] * 3,
        float32[::1],
        uint64[::1],
        float32[::1],
        float32[:, ::1],
    ),
    "population.pack": (uint32[:, ::1], uint64[:, ::1]),
    "population.unpack": (uint64[:, ::1], uint32[:, ::1]),
    **{
        f"propagate.propagate{suffix}": (
            *[uint32[::1]] * 2,
            *[need[::1]] * 2,
            *[int64[::1]] * 2,
            int64[:, ::1],
            uint32[::1],
            *[int64[::1]] * 2,
            uint64[::1],
            need[:, ::1],
            uint32[:, ::1],
            int64[:, ::1],
            *[int64[::1]] * 2,
            boolean,
            boolean,
            int64,
        )
        for suffix, need in (("", int32), (" with weights", int64))
    },
}


@pytest.mark.thorough
def test_the_device_tests_pass_under_the_simulator(python, tmp_path):
    tests, report = map(Path(__file__).with_name, ("test_cuda.py", "test_device_calls.py")), tmp_path / "report.xml"
    outcome = python("-m", "pytest", *tests, "-q", "-p", "no:cacheprovider", "--junitxml", report, **SIMULATOR)
    assert outcome.status == 0, outcome.out
    cases = list(ElementTree.parse(report).iter("testcase"))
    skipped = {case.get("name") for case in cases if case.find("skipped") is not None}
    assert skipped <= NEED_A_REAL_DEVICE and len(cases) > len(skipped)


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


def test_every_kernel_has_a_signature_here():
    folder = Path(local.__file__).parents[1] / "kernels" / "cuda"
    found = {
        f"{file.stem}.{name}"
        for file in folder.glob("*.py")
        for name in re.findall(r"@device_kernel\ndef (\w+)", file.read_text())
    }
    assert found == {name.split()[0] for name in SIGNATURES}


@pytest.mark.parametrize("capability", [(7, 5), pytest.param((8, 0), marks=pytest.mark.quick), (9, 0)])
def test_kernels_assemble_without_spills_or_float64(ptxas, capability, tmp_path, monkeypatch):
    from numba import cuda

    from gputss.kernels.cuda import population, propagate

    # To compile a function that a kernel calls, Numba asks the current device for its capability and nothing else.
    monkeypatch.setattr(
        "numba.cuda.dispatcher.get_current_device", lambda: SimpleNamespace(compute_capability=capability)
    )
    for name, signature in SIGNATURES.items():
        module, function = name.split()[0].split(".")
        kernel = getattr({"population": population, "propagate": propagate}[module], function)
        ptx, _ = cuda.compile_ptx(kernel.py_func, signature, cc=capability)
        assert ".f64" not in ptx and "fma." not in ptx, name
        (tmp_path / "kernel.ptx").write_text(ptx)
        command = [
            ptxas,
            "-v",
            "-arch=sm_{}{}".format(*capability),
            tmp_path / "kernel.ptx",
            "-o",
            tmp_path / "kernel.cubin",
        ]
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
