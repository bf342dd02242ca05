"""A worker that is a new interpreter. It imports certqsp and never the caller's script."""

import contextlib
import io
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import cloudpickle

from certqsp.errors import InputError, UndecidedError, argument, current_spelling, spelled_for
from certqsp.isolation import isolated
from certqsp.processes.forked import die_with_parent
from certqsp.processes.messages import Message, Parent, decoded, read_frame
from certqsp.processes.pickling import reduce_flint

HEARTBEAT_SECONDS = 0.5
_PROGRAM = "import sys; sys.path[:] = sys.argv[3:]; from certqsp.processes.fresh import main; main(*sys.argv[1:3])"


class UnportableError(InputError):
    """The call holds an object that cannot go to a new interpreter."""


class Fresh:
    """The call goes by a file, which leaves standard input to the worker. Its messages come on its standard output.

    Given `spares`, it joins them once it has answered. The files of further calls are then named on its standard input.
    """

    def __init__(self, call: Callable[[], object], spares: list["Fresh"] | None = None) -> None:
        self.spares = spares
        self.has_answered = False
        self.job_file = _written(call)
        role = "once" if spares is None else "again"
        command = [sys.executable, "-c", _PROGRAM, self.job_file, role, *map(str, sys.path)]
        stdin = None if spares is None else subprocess.PIPE
        try:
            self.process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        except BaseException:
            os.unlink(self.job_file)
            raise
        # Windows cannot wait on a pipe for a limited time, so a thread reads it.
        self.frames: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    def take(self, call: Callable[[], object]) -> None:
        """Start on another call. If it has died meanwhile, `receive` says so."""
        assert self.process.stdin is not None
        self.job_file = _written(call)
        with contextlib.suppress(OSError):
            os.write(self.process.stdin.fileno(), os.fsencode(self.job_file).hex().encode() + b"\n")

    def _read(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as pipe:
            while (frame := read_frame(pipe.fileno())) is not None:
                self.frames.put(frame)
        self.frames.put(None)

    def receive(self, seconds: float) -> Message | None:
        try:
            frame = self.frames.get(timeout=seconds)
        except queue.Empty:
            return None
        kind, content = decoded(frame)
        self.has_answered = kind == "value" or isinstance(content, InputError | UndecidedError)
        return kind, content

    def close(self) -> None:
        if self.spares is not None and self.has_answered:
            self.has_answered = False
            self.spares.append(self)
            return
        self.process.kill()
        self.process.wait()
        if self.process.stdin is not None:
            self.process.stdin.close()
        with contextlib.suppress(OSError):
            os.unlink(self.job_file)


def fresh_worker(call: Callable[[], object], spares: list[Fresh] | None) -> Fresh:
    """One of the spares, if there is any."""
    try:
        spare = (spares or []).pop()  # in one step, as other threads take them too
    except IndexError:
        return Fresh(call, spares)
    try:
        spare.take(call)
    except BaseException:
        spare.close()
        raise
    return spare


class _CallPickler(cloudpickle.Pickler):
    """It takes local functions too, and classes that the caller's script defines."""

    def reducer_override(self, value: Any) -> Any:
        reduced = reduce_flint(value)
        return super().reducer_override(value) if reduced is NotImplemented else reduced


def _packed(call: Callable[[], object]) -> bytes:
    stream = io.BytesIO()
    try:
        _CallPickler(stream).dump((current_spelling(), call))
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise UnportableError(
            f"with {argument('timeout')}, the input goes to another process, and this one cannot ({error});"
            " give a list, an array, text or a file"
        ) from None
    return stream.getvalue()


def _written(call: Callable[[], object]) -> str:
    """The name of a new file that holds the call."""
    job = _packed(call)
    descriptor, job_file = tempfile.mkstemp(prefix="certqsp-")
    try:
        with open(descriptor, "wb") as file:
            file.write(job)
    except BaseException:
        os.unlink(job_file)
        raise
    return job_file


def main(job_file: str, role: str) -> None:
    if sys.platform == "linux":
        die_with_parent()
    parent = Parent(os.dup(sys.stdout.fileno()))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must stay out of the pipe
    threading.Thread(target=_end_when_orphaned, args=(parent,), daemon=True).start()
    orders = _private_stdin() if role == "again" else ()
    parent.serve(partial(_run, job_file))
    for order in orders:
        parent.serve(partial(_run, os.fsdecode(bytes.fromhex(order))))


def _private_stdin() -> Iterable[str]:
    """Its lines. A call finds it empty."""
    private = os.fdopen(os.dup(0), encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return private


def _run(job_file: str) -> object:
    with open(job_file, "rb") as file:
        job = file.read()
    os.unlink(job_file)
    spelling, call = pickle.loads(job)
    with spelled_for(spelling), isolated():
        return call()


def _end_when_orphaned(parent: Parent) -> None:
    """A write fails once the parent has gone."""
    with contextlib.suppress(OSError):
        while True:
            time.sleep(HEARTBEAT_SECONDS)
            parent.send("alive")
    os._exit(1)
