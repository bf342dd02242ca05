"""The parts of the checker that a proof needs. `core` stands for all that every proof may need."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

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


def in_order(parts: set[str]) -> tuple[str, ...]:
    return tuple(part for part in PARTS if part in parts)
