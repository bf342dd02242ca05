"""Writing files: whole, or not at all."""

import contextlib
import json
import os
import stat
from typing import Any

from certqsp.errors import InputError

Path = str | os.PathLike[str]


def require_writable(path: Path) -> None:
    """Fail now rather than after a long search."""
    folder = os.path.dirname(os.path.abspath(path))
    if os.path.isdir(path) or not os.fspath(path):
        raise InputError(f"cannot write {os.fspath(path)!r}: it is a folder")
    if not os.path.isdir(folder):
        raise InputError(f"cannot write {os.fspath(path)!r}: its folder does not exist")


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and rename, so that a failure or an interrupt leaves what was there."""
    require_writable(path)
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".certqsp-{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            with open(path, "wb") as stream:
                stream.write(data)
            return
        with open(scratch, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(scratch, target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)!r}: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(scratch)


def proof_bytes(proof: dict[str, Any]) -> bytes:
    """A proof as JSON, with a line for each key and each list of numbers."""
    return (_layout(proof, "") + "\n").encode("ascii")


def _layout(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value)
