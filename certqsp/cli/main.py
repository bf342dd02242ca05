"""The entry point: every way to fail becomes one line and a status."""

import io
import json
import os
import signal
import sys
from typing import NoReturn

import click

from certqsp.cli.commands import commands
from certqsp.errors import InputError, spelled_for
from certqsp.render.terminal import printable


def run(arguments: list[str]) -> int:
    try:
        with spelled_for("command"), commands.make_context("certqsp", list(arguments) or ["--help"]) as context:
            return int(commands.invoke(context) or 0)
    except click.exceptions.Exit as request:
        return request.exit_code if arguments else 2
    except click.ClickException as error:
        status, message = 2, error.format_message()
    except InputError as error:
        status, message = 2, str(error)
    except KeyboardInterrupt:
        status, message = 130, "interrupted"
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        status, message = 4, f"internal fault, please report it: {type(error).__name__}: {error}"
    if "--json" in arguments:
        click.echo(json.dumps({"message": message}))
    else:
        click.echo(f"error: {printable(message)}", err=True)
    return status


def main() -> NoReturn:
    # The search has its own use for a second core, and starting a BLAS thread pool takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))
