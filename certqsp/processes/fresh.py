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
from collections.abc import Callable
from functools import partial
from typing import Any

import cloudpickle

from certqsp.errors import InputError, argument, current_spelling, spelled_for
from certqsp.isolation import isolated
from certqsp.processes.forked import die_with_parent
from certqsp.processes.messages import Message, Parent, decoded, read_frame
from certqsp.processes.pickling import reduce_flint

HEARTBEAT_SECONDS = 0.5
_PROGRAM = "import sys; sys.path[:] = sys.argv[2:]; from certqsp.processes.fresh import main; main(sys.argv[1])"


class UnportableError(InputError):
    """The call holds an object that cannot go to a new interpreter."""


class Fresh:
    """The call goes by a file, which leaves standard input to the worker. Its messages come on its standard output."""

    def __init__(self, call: Callable[[], object]) -> None:
        job = _packed(call)
        descriptor, self.job_file = tempfile.mkstemp(prefix="certqsp-")
        try:
            with open(descriptor, "wb") as file:
                file.write(job)
            command = [sys.executable, "-c", _PROGRAM, self.job_file, *map(str, sys.path)]
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        except BaseException:
            os.unlink(self.job_file)
            raise
        # Windows cannot wait on a pipe for a limited time, so a thread reads it.
        self.frames: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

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
        return decoded(frame)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        with contextlib.suppress(OSError):
            os.unlink(self.job_file)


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


def main(job_file: str) -> None:
    if sys.platform == "linux":
        die_with_parent()
    parent = Parent(os.dup(sys.stdout.fileno()))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must stay out of the pipe
    threading.Thread(target=_end_when_orphaned, args=(parent,), daemon=True).start()
    parent.serve(partial(_run, job_file))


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
