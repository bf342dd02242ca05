"""The attributes of HDF5 files as plain words, flags and numbers, in whichever form they were stored."""

from typing import TYPE_CHECKING

import numpy as np

from certqsp.errors import InputError
from certqsp.reading.messages import quote
from certqsp.reading.names import role
from certqsp.reading.objects.numpy_arrays import plain_entries
from certqsp.reading.table import Unread

if TYPE_CHECKING:
    from h5py import HLObject

_FLAGS = ("ascending", "descending", "reduced")  # C and Fortran write them as 0 and 1
_UNSCALED = {"scale_factor": 1, "add_offset": 0}  # netCDF's names
_PRINTABLE = range(32, 127)
_UNREAD = Unread("an attribute")


def attributes(item: "HLObject") -> dict[str, object]:
    """All but MATLAB's own. The fields of a compound one are attributes too."""
    found: dict[str, object] = {}
    for name in item.attrs:
        if not name.startswith(("MATLAB_", "H5PATH")):
            value = attribute(item, name)
            fields = value if isinstance(value, dict) else {name: value}
            for key, field in fields.items():
                is_taken = key != name and (key in item.attrs or key in found)
                found[f"{name} {key}" if is_taken else key] = field
    return found


def group_attributes(group: "HLObject") -> dict[str, object]:
    """They stand among the group's members, where a list of numbers is no rival unless its name makes it one."""
    found = attributes(group)
    for name, value in found.items():
        is_numbers = isinstance(value, list) and not all(isinstance(entry, str) for entry in value)
        if is_numbers and role(name) in (None, "remark"):
            found[name] = _UNREAD
    return found


def attribute(item: "HLObject", name: str) -> object:
    stored = item.attrs.get_id(name)
    if stored.shape is None:
        return None
    return _plain(name, np.asarray(item.attrs[name]), stored.dtype)


def _plain(name: str, array: np.ndarray, dtype: np.dtype) -> object:
    if dtype.names and array.size == 1:
        return {field: _plain(field, array[field], dtype[field]) for field in dtype.names}
    entries = plain_entries(array)
    if dtype.metadata and (members := dtype.metadata.get("enum")):
        words = {code: word for word, code in members.items()}
        entries = [words.get(code, code) for code in entries]
    elif _is_spelt_out(array):
        entries = [array.tobytes().decode()]
    if not all(isinstance(entry, str | int | float | complex) for entry in entries):
        return _UNREAD
    entries = [entry.strip("\0 ") if isinstance(entry, str) else entry for entry in entries]
    if len(entries) != 1:
        return entries
    return bool(entries[0]) if name.lower() in _FLAGS and entries[0] in (0, 1) else entries[0]


def _is_spelt_out(array: np.ndarray) -> bool:
    """Whether it is one text, with an entry for each letter."""
    if array.dtype.itemsize != 1 or array.dtype.kind not in "Siu" or array.size < 2:
        return False
    letters = array.tobytes().rstrip(b"\0")
    return letters[:2].isalpha() and all(letter in _PRINTABLE for letter in letters) and bool(letters.strip(b"xyzXYZ"))


def require_unscaled(item: "HLObject") -> None:
    for name, neutral in _UNSCALED.items():
        if name in item.attrs and attribute(item, name) != neutral:
            raise InputError(f"the attribute {quote(name)} says that the numbers are packed; save them unpacked")
