"""Checks on the arguments that several verbs share."""

import math
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from certqsp.errors import InputError, argument
from certqsp.isolation import isolated
from certqsp.processes import supervised

T = TypeVar("T")

MAX_REQUESTED_DIGITS = 10_000


def one_of(value: object, options: Collection[str], what: str) -> str:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{what} must be one of {', '.join(options)}, not {str(value)[:40]!r}")
    return value


def whole_number(value: Any, what: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}")
    return int(value)


def digits_or(default: int, digits: object) -> int:
    return default if digits is None else whole_number(digits, argument("digits"), 1, MAX_REQUESTED_DIGITS)


def one_size(degree: object, error: object) -> None:
    if (degree is None) == (error is None):
        raise InputError(f"give exactly one of {argument('degree')} and {argument('error')}")


def seconds(timeout: object) -> float | None:
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout <= math.inf):
        raise InputError(f"{argument('timeout')} must be a positive number of seconds")
    return None if timeout is None else float(timeout)


def limited(work: Callable[[], T], timeout: Any) -> T:
    """Run isolated from the caller: in this process, or in a worker that ends in UndecidedError if time runs out."""
    if seconds(timeout) is not None:
        return supervised(work, timeout)
    with isolated():
        return work()
