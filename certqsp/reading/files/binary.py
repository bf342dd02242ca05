"""Which binary format a file has, and NumPy's two. Sizes are checked before any data is unpacked."""

import io
import re
import zipfile
from math import prod
from typing import TYPE_CHECKING

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import check_count
from certqsp.reading.files.unpacking import (
    MAX_MEMBERS,
    MAX_UNPACKED_BYTES,
    damaged,
    too_large_unpacked,
    too_many_members,
)
from certqsp.reading.statements import in_comments, is_among
from certqsp.reading.table import Group, Stored, Unread

if TYPE_CHECKING:
    from certqsp.reading.files.workbooks import Workbook

_HDF5 = b"\x89HDF\r\n\x1a\n"
_HDF5_OFFSETS = (0, *(512 << k for k in range(20)))  # a user block may come first, as in MATLAB v7.3
_MATLAB_V5 = (b"\0\1IM", b"\1\0MI")  # the version and the byte order, which end its header
_MATLAB_V5_OFFSET = 124
_COMMENTS = re.compile(rb"(?:\n(?:#[ -~]*+\n)++)?")  # after the array of a .npy file, where `save` says what it means


def read_binary(data: bytes) -> "Group | Stored | Workbook | None":
    """The content of a file in one of these formats, known by its first bytes; None for any other."""
    if data.startswith(b"\x93NUMPY"):
        with damaged(".npy"):
            array = _read_npy(data)
        if isinstance(array, Unread):
            raise InputError("the array holds pickled objects, which are never loaded; save it as floats")
        struct = _member(array) if array.read().dtype.names else None
        return Group({**array.attributes, **struct}) if isinstance(struct, dict) else array
    if data.startswith(b"PK\x03\x04"):
        with damaged(".npz or .xlsx"):
            return _read_zip(data)
    if any(data.startswith(_HDF5, offset) for offset in _HDF5_OFFSETS):
        from certqsp.reading.files.hdf5 import read_hdf5

        return read_hdf5(data)
    if data.startswith(_MATLAB_V5, _MATLAB_V5_OFFSET):
        from certqsp.reading.files.matlab import read_v5

        return read_v5(data)
    return None


def _read_npy(data: bytes) -> Stored | Unread:
    import numpy as np
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    version = npy.read_magic(stream)
    read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    shape, fortran, dtype = read_header(stream)
    if version == (3, 0) and dtype.names:  # It differs from 2.0 in that the names of fields are UTF-8.
        dtype.names = tuple(name.encode("latin-1").decode() for name in dtype.names)
    if dtype.hasobject:
        return Unread("an array of pickled objects")
    end = stream.tell() + prod(shape) * dtype.itemsize
    if min(shape, default=1) < 0 or end > len(data) or not _COMMENTS.fullmatch(data, end):
        check_count(prod(shape))
        raise InputError("damaged .npy file, or several arrays in one: its length does not match its header")
    array = np.frombuffer(memoryview(data)[stream.tell() : end], dtype).reshape(shape, order="F" if fortran else "C")
    return Stored(shape, lambda: array, _attributes(data[end:].decode()))


def _attributes(comments: str) -> dict[str, str]:
    said = in_comments(comments)
    others = [line[1:].strip() for line in comments.split("\n") if line and not is_among(line[1:], said)]
    return said | ({"comment": "; ".join(others)} if others else {})


def _read_zip(data: bytes) -> "Group | Workbook | None":
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
        is_npz = all(entry.filename.endswith(".npy") for entry in entries)
        if not is_npz and "xl/workbook.xml" not in archive.namelist():
            return None
        if len(entries) > MAX_MEMBERS:
            raise too_many_members()
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
            raise too_large_unpacked()
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise ValueError("it is not compressed as NumPy and Excel do it")
        parts = {}
        for entry in entries:
            with archive.open(entry) as stream:
                parts[entry.filename] = stream.read(entry.file_size)
    if is_npz:
        return Group({name.removesuffix(".npy"): _member(_read_npy(part)) for name, part in parts.items()})
    from certqsp.reading.files.workbooks import Workbook

    return Workbook(parts)


def _member(array: Stored | Unread) -> object:
    """Words, flags and structs are members as they are in JSON."""
    from certqsp.reading.objects.containers import as_members, unboxed

    if isinstance(array, Unread):
        return array
    plain = as_members(array.read()) or unboxed(array.read())
    return array if plain is array.read() else plain
