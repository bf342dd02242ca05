"""Run a verb under a time limit, with progress on a terminal, and turn its result into output.

Workers need the checker's settings, so they are imported on first use: `--help` loads neither.
"""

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
from certqsp.cli.garbage import collect_rarely
from certqsp.cli.streams import read_stdin
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.files import proof_bytes, require_writable, withheld, write_together
from certqsp.render.terminal import badge, result_report

T = TypeVar("T")

STATUS = {"proved": 0, "refuted": 1, "undecided": 3}
QUIET_SECONDS = 0.7  # a shorter run shows no progress
AWAITING_INPUT = "waiting for standard input"


class Outcome(NamedTuple):
    status: int
    report: str
    files: dict[str, bytes]
    """The proof and the saved numbers, by path. The worker writes neither, since it may be stopped at any time."""


def from_stdin(source: Any) -> Any:
    """The bytes of standard input for "-". Call it in the worker, so that the time limit covers the wait."""
    from certqsp.processes import progress

    if source != "-":
        return source
    progress(AWAITING_INPUT)
    content = read_stdin()
    progress("reading the input")
    return content


def on_input(function: Callable[..., T], source: Any, *others: Any, **options: Any) -> T:
    """Call a function whose first argument may be "-"."""
    return function(from_stdin(source), *others, **options)


@contextmanager
def _spinner() -> Iterator[Callable[[str], None] | None]:
    """Shows the stage of a run on a terminal, once the run has turned out to be a long one."""
    if not sys.stderr.isatty():
        yield None
        return
    start = time.monotonic()
    status = None
    with ExitStack() as stack:

        def show(stage: str) -> None:
            nonlocal status
            elapsed = time.monotonic() - start
            is_typing = stage == AWAITING_INPUT and os.isatty(0)
            if elapsed > QUIET_SECONDS and not is_typing:
                from rich.console import Console
                from rich.text import Text

                text = Text(f"{stage or 'working'} ({elapsed:.0f} s)")
                status = status or stack.enter_context(Console(stderr=True).status(text))
                status.update(text)

        yield show


def watched(call: Callable[[], T], timeout: float | None) -> T:
    from certqsp.arguments.options import seconds
    from certqsp.processes import supervised

    with _spinner() as show:
        return supervised(call, seconds(timeout), show)


def _guard_outputs(output: str | None, arguments: dict[str, Any]) -> None:
    save = arguments.get("save")
    inputs = [value for key, value in arguments.items() if key != "save"]
    for path in (output, save):
        if path is not None:
            require_writable(path, inputs)
    if output and save and os.path.realpath(output) == os.path.realpath(save):
        raise InputError(f"-o and {argument('save')} name the same file")


def run_verb(verb: str, *, output: str | None, as_json: bool, timeout: float | None, **arguments: Any) -> int:
    """Call the library function of that name, print its report and write its files. Returns the status."""
    _guard_outputs(output, arguments)
    try:
        outcome = watched(partial(_call, verb, arguments, output, as_json), timeout)
    except UndecidedError as reason:
        fields = {"verdict": "undecided", "summary": str(reason), "reason": str(reason)}
        outcome = Outcome(3, json.dumps(fields) if as_json else f"{badge('undecided')}  {reason}", {})
    write_together(outcome.files)
    click.echo(outcome.report)
    return outcome.status


def _call(verb: str, arguments: dict[str, Any], output: str | None, as_json: bool) -> Outcome:
    from certqsp.processes import progress

    collect_rarely()  # a worker that is a new interpreter has not been through `main`
    progress("reading the input")
    arguments = {key: from_stdin(value) for key, value in arguments.items()}
    with withheld() as files:
        result = getattr(certqsp, verb)(**arguments)
    written = output if result.proof else None
    if written is not None:
        files[written] = proof_bytes(result.proof)
    report = json.dumps(result.to_json()) if as_json else result_report(result, written)
    return Outcome(STATUS[result.verdict], report, files)
