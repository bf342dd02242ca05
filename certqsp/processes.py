"""Work in child processes: to use a second core, and to stop a call that FLINT would not interrupt."""

import contextlib
import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from certqsp.errors import InternalError, UndecidedError

T = TypeVar("T")
U = TypeVar("U")

CAN_FORK = hasattr(os, "fork")
_report_to: int | None = None  # in a child, the pipe to its parent


def progress(stage: str) -> None:
    """Tell whoever watches this process what it is doing."""
    if _report_to is not None:
        _send(_report_to, ("stage", stage))


def _send(pipe: int, message: tuple[str, Any]) -> None:
    data = pickle.dumps(message)
    view = memoryview(len(data).to_bytes(8) + data)
    while view:
        view = view[os.write(pipe, view) :]


def _receive(pipe: int, size: int) -> bytes:
    parts = []
    while size:
        parts.append(os.read(pipe, min(size, 2**20)))
        if not parts[-1]:
            raise InternalError("a worker process died; it may have run out of memory")
        size -= len(parts[-1])
    return b"".join(parts)


class Child(Generic[T]):
    """A call running in a forked process, which is killed, with its own children, on leaving the `with`."""

    def __init__(self, call: Callable[[], T]) -> None:
        self.leads_group = _report_to is None
        self.pipe, writer = os.pipe()
        parent, self.pid = os.getpid(), os.fork()
        if self.pid == 0:
            try:
                self._serve(call, writer, parent)
            finally:
                os._exit(0)
        os.close(writer)

    def _serve(self, call: Callable[[], T], writer: int, parent: int) -> None:
        global _report_to
        _report_to = writer
        os.close(self.pipe)
        if self.leads_group:
            os.setpgid(0, 0)
        if sys.platform == "linux":
            import ctypes

            ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG: do not outlive a killed parent
        if os.getppid() != parent:
            return
        try:
            _send(writer, ("value", call()))
        except Exception as error:
            _send(writer, ("error", error))

    def __enter__(self) -> "Child[T]":
        return self

    def __exit__(self, *_: object) -> None:
        if self.leads_group:
            with contextlib.suppress(OSError):
                os.killpg(self.pid, signal.SIGKILL)
        with contextlib.suppress(OSError):
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.pipe)

    def result(self, timeout: float | None = None, watch: Callable[[str], None] | None = None) -> T:
        """Wait for the call's value. `watch` gets its latest stage ten times a second."""
        start, stage = time.monotonic(), ""
        while timeout is None or time.monotonic() - start < timeout:
            if select.select([self.pipe], [], [], min(0.1, timeout or 0.1))[0]:
                kind, content = pickle.loads(_receive(self.pipe, int.from_bytes(_receive(self.pipe, 8))))
                if kind == "value":
                    return content
                if kind == "error":
                    raise content
                stage = content
            if watch:
                watch(stage)
        raise out_of_time(timeout, stage)


def out_of_time(timeout: float, stage: str = "") -> UndecidedError:
    return UndecidedError(f"the time limit of {timeout:g} s ran out" + (f" while {stage}" if stage else ""))


def supervised(call: Callable[[], T], timeout: float | None, watch: Callable[[str], None] | None = None) -> T:
    """The value of the call, or UndecidedError after `timeout` seconds. Ctrl-C ends the wait at once."""
    if CAN_FORK:
        with Child(call) as child:
            return child.result(timeout, watch)
    import multiprocessing

    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(call).get(timeout)
        except multiprocessing.TimeoutError:
            raise out_of_time(timeout or 0) from None


def both(first: Callable[[], T], second: Callable[[], U], *, heavy: bool) -> tuple[T, U]:
    """Two calls, on two cores if they are heavy. An exception from the first one stops the second."""
    if not (heavy and CAN_FORK and (os.cpu_count() or 1) > 1):
        return first(), second()
    with Child(second) as child:
        return first(), child.result()
