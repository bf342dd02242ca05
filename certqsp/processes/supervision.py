"""Choose a kind of worker, and wait for it."""

import math
import os
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

from certqsp.checker.settings import turn
from certqsp.errors import InternalError, UndecidedError
from certqsp.isolation import dismiss_highs_threads, isolated
from certqsp.processes.forked import Forked, has_fork, is_another_thread_importing
from certqsp.processes.messages import Worker

if TYPE_CHECKING:
    from certqsp.processes.fresh import Fresh

T = TypeVar("T")
U = TypeVar("U")

GLANCE_SECONDS = 0.1  # between looks at the clock
PATIENCE_SECONDS = 0.2  # a heuristic: to wait longer for another thread is slower than to start an interpreter


class Batch:
    """Many calls, perhaps from several threads. Where a worker is a new interpreter, it serves one after another."""

    def __init__(self) -> None:
        self.stopped = threading.Event()
        """Once it is set, `supervised` gives up: only the main thread hears Ctrl-C."""
        self.spares: list[Fresh] = []

    def run(self, call: Callable[[], T]) -> T:
        """Whatever the call has `supervised` belongs to the batch."""
        token = _batch.set(self)
        try:
            return call()
        finally:
            _batch.reset(token)

    def close(self) -> None:
        while self.spares:
            self.spares.pop().close()


_batch: ContextVar[Batch | None] = ContextVar("batch", default=None)


def supervised(call: Callable[[], T], timeout: float | None, watch: Callable[[str], None] | None = None) -> T:
    """The value of the call, from a worker, or UndecidedError after `timeout` seconds. Ctrl-C ends the wait at once.

    `watch` gets the latest stage ten times a second.
    """
    limit = math.inf if timeout is None else timeout
    deadline = time.monotonic() + limit
    try:
        worker = _start(call, deadline)
    except OSError as error:
        raise UndecidedError(f"no worker process could be started: {error.strerror or error}") from None
    if worker is None:
        raise _out_of_time(limit, "waiting for a call in another thread")
    with closing(worker):
        return _outcome(worker, limit, deadline, watch)


def both(first: Callable[[], T], second: Callable[[], U], *, heavy: bool) -> tuple[T, U]:
    """Two calls, on two cores if they are heavy and a fork is safe. An exception from the first stops the second."""
    worker = None
    if heavy and has_fork() and (os.cpu_count() or 1) > 1 and not is_another_thread_importing():
        with suppress(OSError):
            worker = Forked(second)
    if worker is None:
        return first(), second()
    with closing(worker):
        return first(), _outcome(worker)


def _start(call: Callable[[], object], deadline: float) -> Worker | None:
    """None if the time runs out first. A call in another thread delays only one whose input does not pickle."""
    if has_fork() and (worker := _fork_by(call, min(deadline, time.monotonic() + PATIENCE_SECONDS))):
        return worker
    from certqsp.processes.fresh import UnportableError, fresh_worker

    batch = _batch.get()
    try:
        return fresh_worker(call, batch.spares if batch else None)
    except UnportableError:
        if not has_fork():
            raise
    return _fork_by(call, deadline)


def _fork_by(call: Callable[[], object], deadline: float) -> Forked | None:
    """Fork while no other thread is in our code or in an import, since their locks would stay shut in the copy."""
    while True:
        lock = turn()
        if lock.acquire(timeout=_next_wait(deadline)):
            try:
                dismiss_highs_threads()  # the copy would wait for them
                if not is_another_thread_importing():
                    return Forked(isolated()(call))
            finally:
                lock.release()
            time.sleep(_next_wait(deadline))
        if time.monotonic() >= deadline:
            return None


def _outcome(
    worker: Worker, limit: float = math.inf, deadline: float = math.inf, watch: Callable[[str], None] | None = None
) -> Any:
    stage = ""
    while True:
        match worker.receive(_next_wait(deadline)):
            case ("value", value):
                return value
            case ("error", error):
                raise error
            case ("died", _):
                raise InternalError("a worker process died; it may have run out of memory")
            case ("stage", text):
                stage = text
            case None if time.monotonic() >= deadline:  # not before the pipe is empty: an answer may be waiting
                raise _out_of_time(limit, stage)
        if (batch := _batch.get()) and batch.stopped.is_set():
            raise UndecidedError("the run was stopped")
        if watch:
            watch(stage)


def _next_wait(deadline: float) -> float:
    return max(0, min(GLANCE_SECONDS, deadline - time.monotonic()))


def _out_of_time(limit: float, stage: str) -> UndecidedError:
    return UndecidedError(f"the time limit of {limit:g} s ran out" + (f" (last stage: {stage})" if stage else ""))
