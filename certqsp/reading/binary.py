"""NumPy's .npy and MATLAB's .mat files. Sizes are checked before any data is unpacked."""

import importlib
import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import Any

from certqsp.algebra.limits import MAX_COEFFICIENTS
from certqsp.errors import InputError
from certqsp.reading.arrays import check_shape, read_array
from certqsp.reading.budget import Budget
from certqsp.reading.messages import clip, located, quote, quote_all
from certqsp.reading.table import Table

MAX_UNPACKED_BYTES = 32 * MAX_COEFFICIENTS
MAX_CHUNKS = 2**14
_HDF5 = b"\x89HDF\r\n\x1a\n"
_NUMERIC = {"double", "single"} | {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}
_V5_MATRIX, _V5_COMPRESSED = 14, 15
_V5_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_V5_NUMERIC_CLASSES = range(6, 16)


def read_binary(data: bytes, budget: Budget) -> Table | None:
    """The array in a file of one of these formats, known by its first bytes; None for any other."""
    if data.startswith(b"\x93NUMPY"):
        kind, read = ".npy", _read_npy
    elif _HDF5 in (data[:8], data[512:520]):
        kind, read = "MATLAB v7.3", _read_v73
    elif data[124:128] in (b"\0\1IM", b"\1\0MI"):
        kind, read = "MATLAB v5", _read_v5
    else:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            array, name, others = read(data)
    except InputError:
        raise
    except Exception as error:  # The libraries raise errors of many classes on damaged files.
        raise InputError(f"damaged {kind} file: {clip(str(error) or type(error).__name__, 100)}") from None
    if name is None:
        return read_array(array, budget)
    with located(f"variable {quote(name)}"):
        table = read_array(array, budget)
    note = f"variable {quote(name)}" + (f", ignoring {quote_all(others)}" if others else "")
    return replace(table, header=[name] * (len(table.columns) == 1), notes=(note,))


def _extra(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InputError(f"reading this file needs {package}: pip install 'certqsp[mat]'") from None


def _read_npy(data: bytes) -> tuple[Any, str | None, list[str]]:
    import numpy as np
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, fortran, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("the array holds pickled objects, which are never loaded; save it as floats")
    check_shape(shape)
    if min(shape, default=1) < 0 or len(data) - stream.tell() != prod(shape) * dtype.itemsize:
        raise InputError("damaged .npy file, or several arrays in one: its length does not match its header")
    return (
        np.frombuffer(data, dtype, offset=stream.tell()).reshape(shape, order="F" if fortran else "C"),
        None,
        [],
    )


def _choose(shapes: dict[str, tuple[int, ...]], names: list[str]) -> str:
    """The one numeric variable; single numbers beside it do not count."""
    candidates = [name for name, shape in shapes.items() if prod(shape) > 1] or list(shapes)
    if not candidates:
        raise InputError("the file holds no numeric array" + (f", only {quote_all(names)}" if names else ""))
    if len(candidates) > 1:
        raise InputError(f"several arrays ({quote_all(candidates)}); save only the one with the coefficients")
    with located(f"variable {quote(candidates[0])}"):
        check_shape(shapes[candidates[0]])
    return candidates[0]


def _read_v73(data: bytes) -> tuple[Any, str | None, list[str]]:
    h5py = _extra("h5py")
    with h5py.File(io.BytesIO(data), "r") as file:
        names = [name for name in file if not name.startswith("#")]
        shapes = {}
        for name in names:
            if isinstance(file.get(name, getlink=True), h5py.HardLink) and isinstance(file[name], h5py.Dataset):
                item = file[name]
                kind = item.attrs.get("MATLAB_class", "double")
                numeric = item.dtype.kind in "iufc" or item.dtype.names == ("real", "imag")
                if numeric and (kind.decode() if isinstance(kind, bytes) else kind) in _NUMERIC:
                    shapes[name] = (0,) if item.attrs.get("MATLAB_empty") else item.shape[::-1]
        name = _choose(shapes, names)
        item = file[name]
        if item.is_virtual or item.external or item.dtype.itemsize > 32:
            raise InputError(f"variable {quote(name)} is not stored as plain numbers in this file")
        if item.chunks:
            _check_chunks(item)
        array = item[...].T
    if array.dtype.names:
        array = array["real"] + 1j * array["imag"]
    return array, name, [other for other in names if other != name]


def _check_chunks(item: Any) -> None:
    """HDF5 keeps a record for every chunk, and inflates one whatever size the header gives it."""
    count = prod(-(-length // chunk) for length, chunk in zip(item.shape, item.chunks))
    size = prod(item.chunks) * item.dtype.itemsize
    if count > MAX_CHUNKS or count * size > MAX_UNPACKED_BYTES:
        raise InputError("the chunks of the array pass the limit on their number or size")
    if item.compression == "gzip":
        for chunk in item.iter_chunks():
            skipped_filters, packed = item.id.read_direct_chunk(tuple(part.start for part in chunk))
            if not skipped_filters and len(zlib.decompressobj().decompress(packed, size + 64)) == size + 64:
                raise InputError("damaged MATLAB v7.3 file: a chunk is larger than its header says")


def _read_v5(data: bytes) -> tuple[Any, str | None, list[str]]:
    matlab = _extra("scipy.io")
    plain = _unpack_v5(data)
    listed = [entry for entry in matlab.whosmat(io.BytesIO(plain)) if not entry[0].startswith("__")]
    names = [name for name, _, _ in listed]
    if len(set(names)) < len(names):
        raise InputError("damaged MATLAB v5 file: two variables have one name")
    name = _choose({name: shape for name, shape, kind in listed if kind in _NUMERIC}, names)
    array = matlab.loadmat(io.BytesIO(plain), variable_names=[name])[name]
    # MATLAB stores doubles that are whole numbers in the smallest integer type that holds them.
    if array.dtype.kind in "iu" and (name, array.shape, "double") in listed:
        array = array.astype(float)
    return array, name, [other for other in names if other != name]


def _elements(data: bytes, order: str, padded: bool) -> Iterator[tuple[int, bytes]]:
    """The type and content of each v5 data element."""
    offset = 0
    while offset < len(data):
        kind, size = struct.unpack_from(order + "II", data, offset)
        start = offset + 8
        if kind >> 16:
            kind, size, start = kind & 0xFFFF, kind >> 16, offset + 4
        if start + size > len(data):
            raise InputError("damaged MATLAB v5 file: it ends inside a variable")
        yield kind, data[start : start + size]
        offset = start + size
        offset += -offset % 8 if padded else 0


def _unpack_v5(data: bytes) -> bytes:
    """The file without compression. SciPy trusts the sizes and types that a file states, so check them."""
    order = "<" if data[126:128] == b"IM" else ">"
    parts, room = [data[:128]], MAX_UNPACKED_BYTES
    for kind, content in _elements(data[128:], order, padded=False):
        if kind == _V5_COMPRESSED:
            inflater = zlib.decompressobj()
            content = inflater.decompress(content, room + 1)
            if len(content) <= room:
                if not inflater.eof:
                    raise InputError("damaged MATLAB v5 file: a compressed variable is cut short")
                kind, content = next(_elements(content, order, padded=True))
        room -= len(content) + 1024
        if room < 0:
            raise InputError(f"unpacked, the file passes the limit of {MAX_UNPACKED_BYTES >> 20} MiB")
        if kind != _V5_MATRIX:
            raise InputError("damaged MATLAB v5 file: it holds something other than a variable")
        fields = _elements(content, order, padded=True)
        (flags,) = struct.unpack_from(order + "I", next(fields)[1])
        if flags & 0xFF in _V5_NUMERIC_CLASSES:
            types = [field for _, (field, _) in zip(range(5), fields)]
            if len(types) != (4 if flags & 0x800 else 3) or not _V5_NUMBER_TYPES.issuperset(types[2:]):
                raise InputError("damaged MATLAB v5 file: a numeric variable does not hold numbers")
        parts += [struct.pack(order + "II", kind, len(content)), content]
    return b"".join(parts)
