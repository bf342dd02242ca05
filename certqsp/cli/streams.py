"""The standard streams may be closed, full, broken or non-blocking. None of that may pass for a verdict."""

import io
import os
import sys
import time
from typing import Any, TextIO

from certqsp.errors import InputError

MAX_STDIN_BYTES = 2**28 + 1  # one more than the readers take, so that they can say so
RETRY_SECONDS = 0.01  # for a non-blocking stream that is not ready
_CHUNK_BYTES = 2**20


class OutputError(Exception):
    """Standard output failed, for the reason in `__cause__`."""


class _Guarded(io.RawIOBase):
    """After a failure it drops what it is given, so that Python's last flush does not change the status."""

    def __init__(self, raw: io.RawIOBase, *, reports_failure: bool) -> None:
        self.raw = raw
        self.reports_failure = reports_failure
        self.has_failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self.raw.fileno()

    def isatty(self) -> bool:
        return self.raw.isatty()

    def write(self, data: Any) -> int:
        while not self.has_failed:
            try:
                if (count := self.raw.write(data)) is not None:
                    return count
                time.sleep(RETRY_SECONDS)
            except OSError as error:
                self.has_failed = True
                if self.reports_failure:
                    raise OutputError(f"cannot write to standard output: {error.strerror}") from error
        return len(data)


def guard_streams() -> None:
    """From here on, a failure of standard output raises OutputError once, and one of standard error is ignored."""
    # A closed stream's number would go to the next file or pipe that is opened.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    sys.stdout = _guarded(sys.stdout, reports_failure=True)
    sys.stderr = _guarded(sys.stderr, reports_failure=False)


def _guarded(stream: TextIO | None, *, reports_failure: bool) -> TextIO:
    if stream is None:
        return io.StringIO()
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    raw = _Guarded(_unbuffered(stream), reports_failure=reports_failure)
    return io.TextIOWrapper(io.BufferedWriter(raw), stream.encoding, "backslashreplace", line_buffering=True)


def _unbuffered(stream: Any) -> io.RawIOBase:
    return getattr(stream.buffer, "raw", stream.buffer)


def read_stdin() -> bytes:
    """All of it. A buffered read would take a pause in a non-blocking pipe for its end."""
    if sys.stdin is None:
        raise InputError("standard input is closed")
    stream = _unbuffered(sys.stdin)
    data = bytearray()
    try:
        while len(data) < MAX_STDIN_BYTES and (chunk := stream.read(_CHUNK_BYTES)) != b"":
            if chunk is None:
                time.sleep(RETRY_SECONDS)
            else:
                data += chunk
    except OSError as error:
        raise InputError(f"cannot read standard input: {error.strerror}") from None
    return bytes(data)
