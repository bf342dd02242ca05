"""MATLAB's v5 files, with their structs and cells.

SciPy's reader trusts the sizes and types that a file states, and a damaged file can crash the process.
Checking them takes the whole walk, so the numbers are taken on the way.
"""

import struct
import zlib
from collections.abc import Iterator
from math import prod

import numpy as np

from certqsp.algebra.limits import MAX_NESTING
from certqsp.reading.expressions.budget import too_deep
from certqsp.reading.files.unpacking import (
    MAX_MEMBERS,
    MAX_UNPACKED_BYTES,
    damaged,
    too_large_unpacked,
    too_many_members,
)
from certqsp.reading.meanings import read_term
from certqsp.reading.table import Group, Stored, Unread

# The codes of "MAT-File Format" (MathWorks): types of data elements, classes of arrays, and flags.
_MATRIX = 14
_COMPRESSED = 15
_NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_TEXT_WIDTHS = {1: 8, 2: 8, 16: 8, 4: 16, 17: 16, 18: 32}
_CELL = 1
_STRUCT = 2
_CHAR = 4
_SPARSE = 5
_OPAQUE = 17
_FLOAT_CLASSES = range(6, 8)
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX = 0x800
_LOGICAL = 0x200
_CLASS_MASK = 0xFF
_HEADER_BYTES = 128  # the last two tell the byte order

Elements = Iterator[tuple[int, bytes]]


def read_v5(data: bytes) -> Group:
    with damaged("MATLAB v5"):
        order = "<" if data[:_HEADER_BYTES].endswith(b"IM") else ">"
        return Group(_MatlabWalk(order).variables(data[_HEADER_BYTES:]))


def char_rows(text: str, rows: int) -> str | list[str]:
    """The text of a char array, or its rows if it has several. MATLAB stores it column by column."""
    return [text[k::rows].rstrip() for k in range(rows)] if 1 < rows <= len(text) else text


def cell_array(cells: dict[int, object]) -> object:
    """A list if the cells are labels of terms; else the members {1}, {2} and so on."""
    if len(cells) > 1 and all(isinstance(cell, str) and read_term(cell) for cell in cells.values()):
        return list(cells.values())
    return {f"{{{k}}}": cell for k, cell in cells.items()}


class _MatlabWalk:
    def __init__(self, order: str) -> None:
        self.order = order
        self.room = MAX_UNPACKED_BYTES
        self.count = 0

    def elements(self, data: bytes, padded: bool = True) -> Elements:
        """The type and content of each data element."""
        offset = 0
        while offset < len(data):
            kind, size = struct.unpack_from(self.order + "II", data, offset)
            start = offset + 8
            if kind >> 16:  # A small element has its size, type and content in eight bytes.
                size, kind = divmod(kind, 1 << 16)
                start = offset + 4
            if start + size > len(data):
                raise ValueError("it ends inside a variable")
            yield kind, data[start : start + size]
            offset = start + size
            offset += -offset % 8 if padded else 0

    def variables(self, data: bytes) -> dict[str, object]:
        found: dict[str, object] = {}
        for element in self.elements(data, padded=False):
            name, value = self.matrix(self.unpacked(*element), 0)
            if name in found:
                raise ValueError("two variables have one name")
            if name:  # What has none is MATLAB's own store of objects.
                found[name] = value
        return found

    def unpacked(self, kind: int, content: bytes) -> tuple[int, bytes]:
        if kind != _COMPRESSED:
            return kind, content
        inflater = zlib.decompressobj()
        content = inflater.decompress(content, self.room + 1)
        self.room -= len(content)
        if self.room < 0:
            raise too_large_unpacked()
        if not inflater.eof:
            raise ValueError("a compressed variable is cut short")
        return next(self.elements(content))

    def matrix(self, element: tuple[int, bytes], depth: int) -> tuple[str, object]:
        self.count += 1
        if self.count > MAX_MEMBERS:
            raise too_many_members()
        if depth > MAX_NESTING:
            raise too_deep()
        if element[0] != _MATRIX:
            raise ValueError("it holds something other than a variable")
        if not element[1]:
            return "", None
        parts = self.elements(element[1])
        (flags,) = struct.unpack_from(self.order + "I", next(parts)[1])
        if flags & _CLASS_MASK == _OPAQUE:
            return next(parts)[1].decode("latin-1"), Unread("a MATLAB object")
        shape = tuple(np.frombuffer(next(parts)[1], self.order + "u4").tolist())
        name = next(parts)[1].decode("latin-1")
        return name, self.value(flags, shape, parts, depth)

    def value(self, flags: int, shape: tuple[int, ...], parts: Elements, depth: int) -> object:
        kind = flags & _CLASS_MASK
        if flags & _LOGICAL:
            is_flag = kind in _NUMERIC_CLASSES and prod(shape) == 1
            return bool(self.numbers(*next(parts))[0]) if is_flag else Unread("true or false")
        if kind in _NUMERIC_CLASSES:
            return self.array(flags, shape, parts)
        if kind == _CHAR:
            return char_rows(self.text(*next(parts, (1, b""))), shape[0])
        if kind == _CELL:
            return cell_array({k: self.matrix(part, depth + 1)[1] for k, part in enumerate(parts, 1)})
        if kind == _STRUCT:
            return self.structs(prod(shape), parts, depth)
        return Unread("a sparse matrix" if kind == _SPARSE else "a MATLAB object")

    def array(self, flags: int, shape: tuple[int, ...], parts: Elements) -> Stored:
        stored = [self.numbers(*next(parts)) for _ in range(2 if flags & _COMPLEX else 1)]
        if any(len(part) != prod(shape) for part in stored):
            raise ValueError("a variable is not as long as its shape says")

        def read() -> np.ndarray:
            # MATLAB stores doubles that are whole numbers in the smallest integer type that holds them.
            array = stored[0].astype(float) if flags & _CLASS_MASK in _FLOAT_CLASSES else stored[0]
            if flags & _COMPLEX:
                array = array + 1j * stored[1].astype(float)
            return array.reshape(shape, order="F")

        return Stored(shape, read)

    def numbers(self, kind: int, content: bytes) -> np.ndarray:
        if kind not in _NUMBER_TYPES:
            raise ValueError("a numeric variable does not hold numbers")
        return np.frombuffer(content, self.order + _NUMBER_TYPES[kind])

    def text(self, kind: int, content: bytes) -> str:
        width = _TEXT_WIDTHS.get(kind, 8)
        ending = "le" if self.order == "<" else "be"
        return content.decode("utf-8" if width == 8 else f"utf-{width}-{ending}", errors="replace")

    def structs(self, count: int, parts: Elements, depth: int) -> dict[str, object]:
        """One struct, or an array of them under the names {1}, {2} and so on."""
        (width,) = struct.unpack(self.order + "I", next(parts)[1])
        packed = next(parts)[1]
        names = [packed[k : k + width].partition(b"\0")[0].decode("latin-1") for k in range(0, len(packed), width or 1)]
        if count > MAX_MEMBERS:
            raise too_many_members()
        found: dict[str, dict[str, object]] = {}
        for k in range(count if names else 0):
            found[f"{{{k + 1}}}"] = {name: self.matrix(next(parts), depth + 1)[1] for name in names}
        return found["{1}"] if len(found) == 1 else dict(found)
