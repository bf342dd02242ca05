"""Run a verb under a time limit, with progress on a terminal, and turn its result into output."""

import gc
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

import click

import certqsp
from certqsp.api.arguments.options import seconds
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.files import proof_bytes, require_writable, write_whole
from certqsp.processes import progress, supervised
from certqsp.render.terminal import badge, result_report

T = TypeVar("T")

STATUS = {"proved": 0, "refuted": 1, "undecided": 3}
QUIET_SECONDS = 0.7
MAX_STDIN_BYTES = 2**28 + 1  # one more than the readers take, so that they can say so


class Outcome(NamedTuple):
    status: int
    report: str
    product: bytes | None = None


def from_stdin(source: Any) -> Any:
    """The bytes of standard input for "-". Only the foreground process may read a terminal."""
    if source != "-":
        return source
    return sys.stdin.buffer.read(MAX_STDIN_BYTES) if sys.stdin else b""


@contextmanager
def _spinner() -> Iterator[Callable[[str], None] | None]:
    """Shows the stage of a run on a terminal, once the run has turned out to be a long one."""
    if not sys.stderr.isatty():
        yield None
        return
    start, status = time.monotonic(), None
    with ExitStack() as stack:

        def show(stage: str) -> None:
            nonlocal status
            elapsed = time.monotonic() - start
            if elapsed > QUIET_SECONDS:
                from rich.console import Console
                from rich.text import Text

                text = Text(f"{stage or 'working'} ({elapsed:.0f} s)")
                status = status or stack.enter_context(Console(stderr=True).status(text))
                status.update(text)

        yield show


def watched(call: Callable[[], T], timeout: float | None) -> T:
    with _spinner() as show:
        return supervised(call, seconds(timeout), show)


def guard_output(output: str | None, inputs: list[Any]) -> None:
    if output is None:
        return
    require_writable(output)
    files = [source for source in inputs if isinstance(source, str) and os.path.isfile(source)]
    if os.path.isfile(output) and any(os.path.samefile(source, output) for source in files):
        raise InputError(f"-o {output!r} would overwrite the input")


def run_verb(verb: str, *, output: str | None, as_json: bool, timeout: float | None, **arguments: Any) -> int:
    """Call the library function of that name, print its report and write its proof. Returns the status."""
    if output and arguments.get("save") and os.path.realpath(output) == os.path.realpath(arguments["save"]):
        raise InputError(f"-o and {argument('save')} name the same file")
    guard_output(output, list(arguments.values()))
    arguments = {key: from_stdin(value) for key, value in arguments.items()}
    try:
        outcome = watched(partial(_call, verb, arguments, output, as_json), timeout)
    except UndecidedError as reason:
        fields = {"verdict": "undecided", "summary": str(reason), "reason": str(reason)}
        outcome = Outcome(3, json.dumps(fields) if as_json else f"{badge('undecided')}  {reason}")
    if output is not None and outcome.product is not None:
        write_whole(output, outcome.product)
    click.echo(outcome.report)
    return outcome.status


def _call(verb: str, arguments: dict[str, Any], output: str | None, as_json: bool) -> Outcome:
    gc.set_threshold(10**6)  # long lists of numbers hold no cycles, and scanning them again and again is slow
    progress("reading the input")
    result = getattr(certqsp, verb)(**arguments)
    product = proof_bytes(result.proof) if output is not None and result.proof else None
    written = output if product else None
    report = json.dumps(result.to_json()) if as_json else result_report(result, written)
    return Outcome(STATUS[result.verdict], report, product)
