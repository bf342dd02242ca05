"""A worker that is a copy of this process. It starts at once, and its call need not pickle."""

import contextlib
import contextvars
import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType

from certqsp.checker.settings import loaded
from certqsp.processes.messages import Message, Parent, decoded, read_frame

_PR_SET_PDEATHSIG = 1  # from <linux/prctl.h>


def has_fork() -> bool:
    """macOS has a fork too, but its system libraries may crash after one."""
    return sys.platform == "linux" and hasattr(os, "fork")


def is_another_thread_importing() -> bool:
    """A copy made now would wait for that import without end, since it lacks the thread."""
    return any(
        _is_importing(frame) for thread, frame in sys._current_frames().items() if thread != threading.get_ident()
    )


def _is_importing(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code.co_filename != "<frozen importlib._bootstrap>":
        frame = frame.f_back
    return frame is not None


def die_with_parent() -> None:
    """On Linux. It holds even while FLINT keeps the interpreter busy."""
    import ctypes

    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


class Forked:
    """It stays in the caller's process group, so Ctrl-Z stops it too. Ctrl-C is for the parent, which kills it."""

    def __init__(self, call: Callable[[], object]) -> None:
        parent = os.getpid()
        self.pipe, writer = os.pipe()
        # Until the copy has its own handlers, an interrupt would send it into the caller's code.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            self.pid = os.fork()
            if self.pid == 0:
                try:
                    os.close(self.pipe)
                    signal.signal(signal.SIGINT, signal.SIG_IGN)
                    signal.signal(signal.SIGTERM, signal.SIG_DFL)
                    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                    _serve(call, Parent(writer), parent)
                finally:
                    os._exit(0)
        except OSError:
            os.close(self.pipe)
            raise
        finally:
            os.close(writer)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def receive(self, seconds: float) -> Message | None:
        poll = select.poll()  # `select.select` takes no file above number 1023
        poll.register(self.pipe, select.POLLIN)
        return decoded(read_frame(self.pipe)) if poll.poll(1000 * seconds) else None

    def close(self) -> None:
        with contextlib.suppress(OSError):
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.pipe)


def _serve(call: Callable[[], object], parent: Parent, parent_id: int) -> None:
    die_with_parent()
    if os.getppid() != parent_id:
        return
    flint = loaded("flint")
    if flint is None or flint.ctx.threads == 1:
        parent.serve(call)
        return
    # FLINT would wait for helper threads that were not copied. A new thread has none.
    thread = threading.Thread(target=contextvars.copy_context().run, args=(parent.serve, call))
    thread.start()
    thread.join()
