"""Matrices that NumPy, SciPy and MATLAB save: .npz, .npy and .mat. Nothing is unpickled."""

import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import numpy as np

from ...errors import InputError
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import allowed_bytes, check_archive
from ..matrices import from_matrix
from ..objects import from_array

NPY_MAGIC, MAT_MAGIC = b"\x93NUMPY", b"MATLAB "
_COMPRESSED, _MAT_HEADER_BYTES = 15, 128


@contextmanager
def _parsing(file: InputFile) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        if "allow_pickle" in str(error):
            raise file.error("it holds pickled objects, which are never loaded; use scipy.sparse.save_npz") from None
        raise file.error(f"the file is truncated or damaged ({type(error).__name__}: {error})") from None


def read_numpy(file: InputFile) -> Edges:
    from scipy import sparse

    with _parsing(file):
        if file.data.startswith(NPY_MAGIC):
            return _edges(file, np.load(BytesIO(file.data), allow_pickle=False), 0)
        check_archive(file.data, file.where)
        stored = np.load(BytesIO(file.data), allow_pickle=False)
        if "format" in stored and "shape" in stored:
            file.check_declared(int(stored["shape"].max()))
            return _edges(file, sparse.load_npz(BytesIO(file.data)), 0)
        # Benchmark collections store a CSR matrix as NAME_data, NAME_indices, NAME_indptr and NAME_shape.
        prefixes = {key[:-7]: key[:-6] for key in stored if key.endswith("indptr") and key[:-6] + "shape" in stored}
        if not prefixes:
            found = {key: stored[key] for key in stored if file.options.member in (None, key)}
            return _edges(file, found[_choose(file, {key: value.shape for key, value in found.items()})], 0)
        shapes = {name: tuple(stored[prefix + "shape"].tolist()) for name, prefix in prefixes.items()}
        prefix = prefixes[name := _choose(file, shapes)]
        file.check_declared(max(shapes[name]))
        parts = tuple(stored[prefix + part] for part in ("data", "indices", "indptr"))
        return _edges(file, sparse.csr_array(parts, shapes[name]), 0)


def read_matlab(file: InputFile) -> Edges:
    from scipy import io

    if file.data.startswith(MAT_MAGIC + b"7.3"):
        raise file.error("MATLAB's version 7.3 is HDF5, which gputss does not read: save it with -v7")
    with _parsing(file):
        _check_compressed_size(file)
        found: dict[str, Any] = {}
        for name, value in io.loadmat(BytesIO(file.data)).items():
            # The SuiteSparse collection keeps its matrix in a structure, as Problem.A.
            parts = getattr(getattr(value, "dtype", None), "names", None)
            found |= {f"{name}.{part}": value[part].flat[0] for part in parts} if parts else {name: value}
        shapes = {
            key: value.shape for key, value in found.items() if getattr(value, "dtype", np.dtype(object)).kind in "biuf"
        }
        edges = _edges(file, found[_choose(file, shapes)], 1)
    file.note("rows are numbered from 1, as in MATLAB")
    return edges


def _check_compressed_size(file: InputFile) -> None:
    order, at, left = "<" if file.data[126:128] == b"IM" else ">", _MAT_HEADER_BYTES, allowed_bytes(len(file.data))
    while file.data.startswith(MAT_MAGIC) and at + 8 <= len(file.data):
        kind, size = struct.unpack_from(order + "II", file.data, at)
        packed, stream, at = file.data[at + 8 : at + 8 + size], zlib.decompressobj(), at + 8 + size
        while kind == _COMPRESSED and packed and not stream.eof:
            left -= len(stream.decompress(packed, 1 << 24))
            packed = stream.unconsumed_tail
            if left < 0:
                raise file.error(f"unpacks to more than the limit of {allowed_bytes(len(file.data)):,} bytes")


def _choose(file: InputFile, shapes: dict[str, tuple[int, ...]]) -> str:
    tables = [name for name, shape in shapes.items() if len(shape) == 2 and file.options.member in (None, name)]
    if len(tables) > 1:
        tables = [
            name
            for name in tables
            if shapes[name][0] > 1 and (shapes[name][0] == shapes[name][1]) != file.options.bipartite
        ]
    if len(tables) != 1:
        raise file.error(
            f"cannot tell which matrix is the graph; name it with --member ({', '.join(shapes) or 'none'})"
        )
    if len(shapes) > 1 and file.options.member is None:
        file.note(f"read the matrix {tables[0]!r}; --member chooses another")
    return tables[0]


def _edges(file: InputFile, matrix: Any, first_label: int) -> Edges:
    if isinstance(matrix, np.ndarray) and matrix.shape != (2, 2):
        return from_array(matrix, file.options, file.where, first_label)
    file.check_declared(max(matrix.shape))
    if hasattr(matrix, "check_format"):
        # SciPy's compiled code trusts the indices.
        matrix.check_format(full_check=True)
    return from_matrix(matrix, file.where, file.options, first_label)
