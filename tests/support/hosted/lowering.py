"""From a CUDA kernel to machine code for the host. It leans on private parts of numba-cuda."""

import ctypes
import itertools
import re
import subprocess
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from llvmlite import binding as llvm
from numba import cuda

REGISTERS = [f"{name}.{axis}" for name in ("tid", "ntid", "ctaid", "nctaid") for axis in "xyz"]
DECLARATIONS = "@place = external global [12 x i32]\ndeclare void @wait_at(i32)\ndeclare void @give_way()\n"
POINTER = r"ptr (%[\w.\-]+|%\"[^\"]+\")"


@cache
def runtime():
    with tempfile.TemporaryDirectory() as folder:
        source, built = Path(__file__).with_name("threads.c"), Path(folder, "threads.so")
        # The compiler must not assume which registers or memory a change of stack leaves alone.
        subprocess.run(
            ["gcc", "-O2", "-fno-ipa-ra", "-fno-ipa-pure-const", "-shared", "-fPIC", source, "-o", built], check=True
        )
        library = ctypes.CDLL(str(built))
    library.run_grid.argtypes = [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_int]
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    for name in ("place", "wait_at", "give_way", "touch"):
        llvm.add_symbol(name, ctypes.addressof(ctypes.c_char.in_dll(library, name)))
    return library


@contextmanager
def compiling_for(capability):
    """To compile, numba-cuda asks the current device for its capability, and then loads the code onto it."""
    device = SimpleNamespace(compute_capability=capability)
    with (
        patch("numba.cuda.dispatcher.get_current_device", lambda: device),
        patch("numba.cuda.cudadrv.devices.get_context", lambda *_: SimpleNamespace(device=device)),
        patch("numba.cuda.dispatcher._Kernel.bind", lambda kernel: None),
    ):
        yield


@cache
def _lowered(function, signature):
    with compiling_for((8, 0)):
        kernel = cuda.jit(function).compile(signature)
    return kernel.entry_name, tuple(kernel._codelibrary.llvm_strs)


def _for_the_host(code, barriers, deleted_barrier):
    def read_register(match):
        return f"load volatile i32, ptr getelementptr (i32, ptr @place, i64 {REGISTERS.index(match[1])})"

    def barrier(_):
        number = next(barriers)
        return "" if number == deleted_barrier else f"call void @wait_at(i32 {number})"

    code = "\n".join(
        line for line in code.splitlines() if not re.match(r'target |@"llvm\.used|!nvvm|declare .*llvm\.nvvm', line)
    )
    code = re.sub(r'call i32 @"llvm\.nvvm\.read\.ptx\.sreg\.([\w.]+)"\(\)', read_register, code)
    code = re.sub(r'call void @"llvm\.nvvm\.barrier0"\(\)', barrier, code)
    code = re.sub(r"(?m)^.* = atomicrmw ", r"call void @give_way()\n\g<0>", code)
    assert "llvm.nvvm." not in code and " asm " not in code, (
        "the host has no stand-in for one of this kernel's intrinsics"
    )
    # Blocks run one at a time, so shared memory can be an ordinary global.
    code = code.replace(" addrspace(3)", "").replace("addrspacecast", "bitcast")
    return llvm.parse_assembly(f"{code}\n{DECLARATIONS}")


def _entry(name, kinds):
    """A function that takes the kernel's arguments from an array of 64-bit words."""
    lines = [f'declare void @"{name}"({", ".join(kinds)})', "define void @entry(ptr %words) {"]
    for at, kind in enumerate(kinds):
        lines += [f"%at{at} = getelementptr i64, ptr %words, i64 {at}", f"%word{at} = load {kind}, ptr %at{at}"]
    values = ", ".join(f"{kind} %word{at}" for at, kind in enumerate(kinds))
    return llvm.parse_assembly("\n".join([*lines, f'call void @"{name}"({values})', "ret void", "}"]))


def _with_counting(module):
    """Report every read and write. An atomic is both."""
    code = str(module)
    for instruction, writes in (
        ("= load [^,]+,", 0),
        ("store [^\n]*,", 1),
        (r"= atomicrmw \w+", 0),
        (r"= atomicrmw \w+", 1),
    ):
        code = re.sub(
            rf"(?m)^ +(?:%\S+ |%\"[^\"]+\" )?{instruction} {POINTER},.*$",
            rf"  call void @touch(ptr \1, i32 {writes})\n\g<0>",
            code,
        )
    return llvm.parse_assembly(f"{code}\ndeclare void @touch(ptr, i32)\n")


@cache
def built(function, signature, counting=False, deleted_barrier=None):
    """The engine that holds the kernel's code, with `entry` in it. Barriers are numbered from 1."""
    runtime()
    (name, codes), barriers = _lowered(function, signature), itertools.count(1)
    module, *called = (_for_the_host(code, barriers, deleted_barrier) for code in codes)
    for other in called:
        module.link_in(other)
    module.link_in(_entry(name, [str(argument.type) for argument in module.get_function(name).arguments]))
    machine = llvm.Target.from_default_triple().create_target_machine(opt=2)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    # A GPU thread has no vector instructions, and each of its reads must be seen.
    tuning.loop_vectorization = tuning.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    engine = llvm.create_mcjit_compiler(_with_counting(module) if counting else module, machine)
    engine.finalize_object()
    return engine
