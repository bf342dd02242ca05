"""The parts of the checker. Each is loaded when a proof first needs it, and the reader is told which ones it did."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any

PARTS = ("core", "series", "approximation", "inexact", "algebraic", "sequences", "pulses", "enclosures")

_used: ContextVar[set[str]] = ContextVar("used")


@contextmanager
def recording() -> Iterator[set[str]]:
    """The parts that are used within this block."""
    token = _used.set({"core"})
    try:
        yield _used.get()
    finally:
        _used.reset(token)


def use(part: str) -> None:
    """The proof that is being checked, if any, depends on this part."""
    _used.get(set()).add(part)


def deferred(module: str, function: str) -> Callable[..., Any]:
    """A function of another part than the core, such as "series.sup_norm". Calling it loads and records that part."""

    def call(*arguments: object) -> Any:
        use(module.partition(".")[0])
        return getattr(import_module(f"certqsp.checker.{module}"), function)(*arguments)

    return call


def in_order(parts: set[str]) -> tuple[str, ...]:
    return tuple(part for part in PARTS if part in parts)
