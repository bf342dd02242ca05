"""HDF5 files, which MATLAB's v7.3 files are too. No link is followed, and no data is read before it is chosen."""

import importlib
import io
import zlib
from functools import partial
from math import prod
from types import ModuleType
from typing import TYPE_CHECKING

from certqsp.algebra.limits import MAX_NESTING
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import too_deep
from certqsp.reading.files.hdf5_attributes import attribute, attributes, group_attributes, require_unscaled
from certqsp.reading.files.matlab import cell_array, char_rows
from certqsp.reading.files.unpacking import MAX_MEMBERS, MAX_TEXT, MAX_UNPACKED_BYTES, damaged, too_many_members
from certqsp.reading.messages import mebibytes
from certqsp.reading.objects.numpy_arrays import as_struct, plain_entries
from certqsp.reading.table import Group, Part, Stored, Unread

if TYPE_CHECKING:
    from h5py import Dataset, File, HLObject
    from h5py import Group as Folder
    from numpy import ndarray
MAX_CHUNKS = 2**14
_CHUNK_SLACK = 64  # bytes that other filters, such as a checksum, may add to a chunk
_NUMERIC = {"double", "single"} | {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}


def read_hdf5(data: bytes) -> Group:
    try:
        h5py = importlib.import_module("h5py")
    except ImportError:
        raise InputError("reading this file needs h5py: pip install 'certqsp[mat]'") from None
    with damaged("HDF5"):
        file = h5py.File(io.BytesIO(data), "r")
        return Group(_GroupWalk(h5py, file).members(), _user_block(data[: file.userblock_size]))


def _user_block(block: bytes) -> tuple[Part, ...]:
    text = block.strip(b"\0")[:MAX_TEXT].decode(errors="replace")
    return (Part("the user block", text),) if text and not text.startswith("MATLAB") else ()


class _GroupWalk:
    def __init__(self, h5py: ModuleType, file: "File") -> None:
        self.h5py = h5py
        self.file = file
        self.count = 0

    def members(self) -> dict[str, object]:
        return self.group(self.file, 0)

    def group(self, group: "Folder", depth: int) -> dict[str, object]:
        members: dict[str, object] = group_attributes(group)
        for name in group:
            if name in ("#refs#", "#subsystem#"):
                continue  # MATLAB keeps the contents of its cells there.
            if name in members:
                members[f"{name} (attribute)"] = members.pop(name)
            is_here = isinstance(group.get(name, getlink=True), self.h5py.HardLink)
            members[name] = self.item(group[name], depth + 1) if is_here else Unread("a link")
        return members

    def item(self, item: "HLObject", depth: int) -> object:
        self.count += 1
        if self.count > MAX_MEMBERS:
            raise too_many_members()
        if depth > MAX_NESTING:
            raise too_deep()
        kind = attribute(item, "MATLAB_class") if "MATLAB_class" in item.attrs else None
        if isinstance(item, self.h5py.Group):
            return self.group(item, depth) if kind in (None, "struct") else Unread("a MATLAB object")
        if not isinstance(item, self.h5py.Dataset) or item.shape is None or item.attrs.get("MATLAB_empty"):
            return None
        if item.is_virtual or item.external:
            return Unread("stored in another file")
        if self.h5py.check_ref_dtype(item.dtype) is self.h5py.Reference and item.size <= MAX_MEMBERS:
            cells = _values(item).ravel()
            return cell_array({k: self.item(self.file[cell], depth + 1) for k, cell in enumerate(cells, 1) if cell})
        if kind == "char" and item.size <= MAX_TEXT:
            return char_rows("".join(map(chr, _values(item).ravel())), item.shape[-1] if item.ndim > 1 else 1)
        if self.h5py.check_string_dtype(item.dtype) and item.size <= MAX_MEMBERS and item.dtype.itemsize <= MAX_TEXT:
            texts = plain_entries(_values(item))
            return texts[0] if len(texts) == 1 else texts
        if item.size == 1 and (kind == "logical" or item.dtype.kind == "b"):
            return bool(_values(item).item())
        if item.size == 1 and item.dtype.names and (struct := as_struct(_values(item))):
            return group_attributes(item) | struct
        return _array(item, kind)


def _array(item: "Dataset", kind: object) -> Stored | Unread:
    if kind not in (None, *_NUMERIC) or not (item.dtype.names or item.dtype.kind in "iufc"):
        return Unread("not an array of numbers")
    is_transposed = kind is not None
    shape = item.shape[::-1] if is_transposed else item.shape
    return Stored(shape, partial(_numbers, item, is_transposed), attributes(item))


def _numbers(item: "Dataset", is_transposed: bool) -> "ndarray":
    with damaged("HDF5"):
        require_unscaled(item)
        array = _values(item)
    if array.dtype.names == ("real", "imag"):
        array = array["real"] + 1j * array["imag"]
    return array.T if is_transposed else array


def _values(item: "Dataset") -> "ndarray":
    if item.size * item.dtype.itemsize > MAX_UNPACKED_BYTES:
        raise InputError(f"unpacked, the array passes the limit of {mebibytes(MAX_UNPACKED_BYTES)}")
    if item.chunks:
        _check_chunks(item)
    return item[...]


def _check_chunks(item: "Dataset") -> None:
    """HDF5 keeps a record for every chunk, and inflates one whatever size the header gives it."""
    count = prod(-(-length // chunk) for length, chunk in zip(item.shape, item.chunks))
    size = prod(item.chunks) * item.dtype.itemsize
    if count > MAX_CHUNKS or count * size > MAX_UNPACKED_BYTES:
        raise InputError("the chunks of the array pass the limit on their number or size")
    if item.compression == "gzip":
        for chunk in item.iter_chunks():
            corner = tuple(part.start for part in chunk)
            if item.id.get_chunk_info_by_coord(corner).byte_offset is None:
                continue  # It was never written, and holds the fill value.
            skipped_filters, packed = item.id.read_direct_chunk(corner)
            if (
                not skipped_filters
                and len(zlib.decompressobj().decompress(packed, size + _CHUNK_SLACK)) == size + _CHUNK_SLACK
            ):
                raise InputError("damaged HDF5 file: a chunk is larger than its header says")
