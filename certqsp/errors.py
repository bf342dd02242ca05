"""The ways in which a call ends without a verdict, and how their messages name an option."""

import json
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeVar

Spelling = Literal["python", "command", "claims"]


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the place."""


class UndecidedError(Exception):
    """The search gave up, for the reason in the message. The verbs turn it into the verdict `undecided`."""


class InternalError(RuntimeError):
    """A fault of certqsp itself, such as evidence that its own checker refuses."""


_FLAGS = {"class_name": "class"}
_spelling: ContextVar[Spelling] = ContextVar("spelling", default="python")


@contextmanager
def spelled_for(spelling: Spelling) -> Iterator[None]:
    """Within this block, messages name options as this kind of caller writes them."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


def current_spelling() -> Spelling:
    return _spelling.get()


def argument(name: str, value: str | int | bool | None = None) -> str:
    """An option, by its Python name, as the caller writes it: `basis="chebyshev"` or `--basis chebyshev`."""
    spelling = _spelling.get()
    key = name if spelling == "python" else _FLAGS.get(name, name)
    if spelling == "command":
        flag = "--" + key.replace("_", "-")
        return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"
    if value is None:
        return f"`{key}`"
    if spelling == "claims":
        return f"`{key} = {json.dumps(value)}`"
    return f"`{key}={value!r}`"


def printable(text: str) -> str:
    """A user's text with its control characters spelt out, so that it stays one line of text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


T = TypeVar("T")


def present(value: T | None) -> T:
    """An optional value that cannot be missing here, such as the witness of a refutation."""
    if value is None:
        raise InternalError("a value that must be there is missing")
    return value
