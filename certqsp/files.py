"""Writing files: whole, or not at all."""

import contextlib
import json
import os
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from typing import Any

from certqsp.errors import InputError

Path = str | os.PathLike[str]
Identity = tuple[int, int]  # a device and an inode

_STANDARD_INPUT = 0
_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_withheld: ContextVar[dict[str, bytes] | None] = ContextVar("withheld", default=None)


def require_writable(path: Path, inputs: Iterable[object] = ()) -> None:
    """Fail now rather than after a long search. Of the `inputs`, those that name a file must not be overwritten."""
    with _explained(path):
        if _is_replaced(path):
            scratch = _scratch_beside(os.path.realpath(path))
            try:
                open(scratch, "xb").close()
            finally:
                _remove(scratch)
    target = identity(path)
    if target is not None and target in map(_input_identity, inputs):
        raise InputError(f"writing {os.fspath(path)!r} would overwrite the input")


def identity(file: Path | int) -> Identity | None:
    """What all the names of one regular file share. None if there is no such file."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _input_identity(source: object) -> Identity | None:
    if not isinstance(source, str | os.PathLike):
        return None
    return identity(_STANDARD_INPUT if source == "-" else source)


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and rename, so that a failure or an interrupt leaves what was there."""
    if (waiting := _withheld.get()) is None:
        write_together({os.fspath(path): data})
    else:
        waiting[os.fspath(path)] = data


@contextlib.contextmanager
def withheld() -> Iterator[dict[str, bytes]]:
    """Collects what `write_whole` is given, for the caller to write together with files of its own."""
    waiting: dict[str, bytes] = {}
    token = _withheld.set(waiting)
    try:
        yield waiting
    finally:
        _withheld.reset(token)


def write_together(files: Mapping[str, bytes]) -> None:
    """Write all the files whole, or change none. A pipe or a device cannot be restored, so the renames wait for it."""
    with contextlib.ExitStack() as scratches:
        staged = {}
        for path, data in files.items():
            with _explained(path):
                if _is_replaced(path):
                    staged[path] = _stage(os.path.realpath(path), data, scratches)
        for path, data in files.items():
            if path not in staged:
                with _explained(path), open(path, "wb") as stream:
                    stream.write(data)
        with contextlib.ExitStack() as undo:
            for path, scratch in staged.items():
                with _explained(path):
                    target = os.path.realpath(path)
                    if len(staged) > 1:
                        undo.callback(_restore, target, _back_up(target, scratches))
                    os.replace(scratch, target)
            undo.pop_all()


def _stage(target: str, data: bytes, scratches: contextlib.ExitStack) -> str:
    """The name of a new file beside the target, with the data and with the target's permissions."""
    scratch = _scratch_beside(target)
    scratches.callback(_remove, scratch)
    with open(scratch, "xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if os.path.exists(target):
        os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
    return scratch


def _back_up(target: str, scratches: contextlib.ExitStack) -> str | None:
    """A second name for what the target holds now; None if it does not exist."""
    if not os.path.exists(target):
        return None
    backup = _scratch_beside(target)
    scratches.callback(_remove, backup)
    try:
        os.link(target, backup)
    except OSError:  # Some file systems have no hard links.
        import shutil

        shutil.copy2(target, backup)
    return backup


def _restore(target: str, backup: str | None) -> None:
    if backup is None:
        _remove(target)
    else:
        with contextlib.suppress(OSError):  # The failure that led here is the one to report.
            os.replace(backup, target)


def _remove(path: str) -> None:
    with contextlib.suppress(OSError):
        os.unlink(path)


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {os.fspath(path)!r}: {getattr(error, 'strerror', None) or error}") from None


def _is_replaced(path: Path) -> bool:
    """False for a pipe or a device, which is written in place. Raises OSError if the path can take no file."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise OSError("it is a folder")
    folder = os.path.dirname(os.path.realpath(path))
    try:
        status = os.stat(path)
    except (FileNotFoundError, NotADirectoryError):
        if not os.path.isdir(folder):
            raise OSError("its folder does not exist") from None
        return True
    # A rename would replace a read-only file, and the superuser has access to any.
    if not os.access(path, os.W_OK) or not status.st_mode & _WRITE_BITS:
        raise OSError("it is read-only")
    if not stat.S_ISREG(status.st_mode):
        return False
    around = os.stat(folder)
    if around.st_mode & stat.S_ISVTX and os.geteuid() not in (0, status.st_uid, around.st_uid):
        raise OSError("in this folder, only its owner may replace it")
    return True


def _scratch_beside(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".certqsp-{os.urandom(6).hex()}.tmp")


def system_name(name: str) -> str:
    """A file's name as this system takes it. Where the locale lacks one of its letters, its bytes are UTF-8."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode())
    return name


def proof_bytes(proof: dict[str, Any]) -> bytes:
    """A proof as JSON, with a line for each key and each list of numbers."""
    return "".join([*_layout(proof, "\n"), "\n"]).encode("ascii")


def _layout(value: object, new_line: str) -> Iterator[str]:
    if isinstance(value, dict) and value:
        entries = [(f"{json.dumps(key)}: ", item) for key, item in value.items()]
        opening, closing = "{", "}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        entries = [("", item) for item in value]
        opening, closing = "[", "]"
    else:
        yield json.dumps(value)
        return
    for k, (label, item) in enumerate(entries):
        yield f"{',' if k else opening}{new_line} {label}"
        yield from _layout(item, new_line + " ")
    yield new_line + closing
