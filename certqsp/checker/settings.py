"""The settings of gmpy2 and FLINT during a call. FLINT's belong to the whole process, so threads take turns."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from types import ModuleType

import gmpy2

# FLINT's own defaults. `threads` is left alone: it is each thread's own, and setting it hangs in a forked process.
FLINT_DEFAULTS = {"prec": 53, "cap": 10, "pretty": True, "unicode": False}
FRAMES = 800  # that a call may need; a script has 1000 by default

_turn = threading.RLock()


def turn() -> threading.RLock:
    """The lock of the thread whose settings are in force."""
    return _turn


def _forget_other_threads() -> None:
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


def loaded(library: str) -> ModuleType | None:
    """The library, once its import has ended; or None if nobody has imported it, and so nobody has set it up."""
    return import_module(library) if sys.modules.get(library) else None


@contextmanager
def standard_settings() -> Iterator[None]:
    """Wait for this thread's turn and put the defaults in force. The caller's settings come back afterwards."""
    with _turn, gmpy2.context(), ExitStack() as undo:
        if flint := loaded("flint"):
            for name, default in FLINT_DEFAULTS.items():
                undo.callback(setattr, flint.ctx, name, getattr(flint.ctx, name))
                setattr(flint.ctx, name, default)
        # Python's limits are only raised, since another thread may depend on a high one.
        if sys.getrecursionlimit() < (frames := _depth() + FRAMES):
            undo.callback(sys.setrecursionlimit, sys.getrecursionlimit())
            sys.setrecursionlimit(frames)
        if 0 < sys.get_int_max_str_digits() < sys.int_info.default_max_str_digits:
            undo.callback(sys.set_int_max_str_digits, sys.get_int_max_str_digits())
            sys.set_int_max_str_digits(sys.int_info.default_max_str_digits)
        yield


def _depth() -> int:
    frame = sys._getframe()
    depth = 1
    while frame.f_back is not None:
        frame = frame.f_back
        depth += 1
    return depth
