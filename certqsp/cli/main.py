"""The entry point: every way to fail becomes one line and a status other than 1, which is a verdict."""

import json
import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

from certqsp.cli.garbage import collect_rarely, skip_last_collection
from certqsp.cli.streams import OutputError, guard_streams
from certqsp.errors import InputError, printable, spelled_for

BAD_INPUT = 2
INTERNAL_FAULT = 4
INTERRUPTED = 130  # a shell's statuses for SIGINT and SIGPIPE
BROKEN_PIPE = 141


def run(arguments: list[str]) -> int:
    try:
        status = _invoke(arguments)
        sys.stdout.flush()
        return status
    except InputError as error:
        status = BAD_INPUT
        message = str(error)
    except OutputError as error:
        if isinstance(error.__cause__, BrokenPipeError):
            return BROKEN_PIPE
        _complain(str(error), as_json=False)
        return BAD_INPUT
    except KeyboardInterrupt:
        status = INTERRUPTED
        message = "interrupted"
    except Exception as error:
        status = INTERNAL_FAULT
        message = f"internal fault, please report it: {type(error).__name__}: {error}"
    _complain(message, as_json="--json" in arguments)
    return status


def _invoke(arguments: list[str]) -> int:
    # Imported here, so that a broken installation is a fault like any other.
    import click

    from certqsp.cli.commands import commands

    try:
        with spelled_for("command"), commands.make_context("certqsp", list(arguments) or ["--help"]) as context:
            return int(commands.invoke(context) or 0)
    except click.exceptions.Exit as request:
        return request.exit_code if arguments else BAD_INPUT
    except click.ClickException as error:
        raise InputError(error.format_message()) from None


def _complain(message: str, *, as_json: bool) -> None:
    if as_json:
        with suppress(OutputError):
            print(json.dumps({"message": message}), flush=True)
            return
    print(f"error: {printable(message)}", file=sys.stderr)


def main() -> NoReturn:
    # The search has its own use for a second core, and starting a BLAS thread pool takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    guard_streams()
    collect_rarely()
    status = run(sys.argv[1:])
    skip_last_collection()
    sys.exit(status)
