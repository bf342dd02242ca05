"""What a worker tells its parent through a pipe: its stages, and then its value or its error."""

import os
import pickle
import threading
from collections.abc import Callable
from typing import Any, Literal, Protocol

from certqsp.errors import InternalError
from certqsp.processes.pickling import dumps

Kind = Literal["stage", "alive", "value", "error", "died"]
Message = tuple[Kind, Any]

DIED: Message = ("died", None)
_HEADER_BYTES = 8  # for the length of a message
_CHUNK_BYTES = 2**20


class Worker(Protocol):
    """A process that runs one call."""

    def receive(self, seconds: float) -> Message | None:
        """Its next message, or None if there is none in that time."""

    def close(self) -> None:
        """Kill it, if it still runs."""


class Parent:
    """The worker's end of the pipe."""

    def __init__(self, pipe: int) -> None:
        self.pipe = pipe
        self.writing = threading.Lock()

    def send(self, kind: Kind, content: object = None) -> None:
        data = dumps((kind, content))
        view = memoryview(len(data).to_bytes(_HEADER_BYTES) + data)
        with self.writing:
            while view:
                view = view[os.write(self.pipe, view) :]

    def serve(self, call: Callable[[], object]) -> None:
        """Run the call, and send its stages and its outcome."""
        global _parent
        _parent = self
        try:
            self.send("value", call())
        except Exception as error:
            self.send("error", _portable(error))


_parent: Parent | None = None  # in a worker


def progress(stage: str) -> None:
    """Tell whoever watches this process what it is doing."""
    if _parent is not None:
        _parent.send("stage", stage)


def _portable(error: Exception) -> Exception:
    try:
        pickle.loads(dumps(error))
    except Exception:
        return InternalError(f"{type(error).__name__}: {error}")
    return error


def read_frame(pipe: int) -> bytes | None:
    """The bytes of the next message; None if the worker has gone."""
    header = _read(pipe, _HEADER_BYTES)
    return None if header is None else _read(pipe, int.from_bytes(header))


def decoded(frame: bytes | None) -> Message:
    return DIED if frame is None else pickle.loads(frame)


def _read(pipe: int, size: int) -> bytes | None:
    chunks = []
    while size:
        chunk = os.read(pipe, min(size, _CHUNK_BYTES))
        if not chunk:
            return None
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)
