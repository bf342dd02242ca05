"""The command `approximate`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    proving_options,
    reading_options,
    save_option,
    size_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("target", metavar="F")
@size_options
@choice("--class", "class_name", options="P|Q", help="Default: P or Q, by the value of F at the right end.")
@click.option("--on", metavar="A:B", multiple=True, help="Closed intervals within 0:1, which is the default.")
@choice("--method", options="M", default="minimax", help="minimax (the default), or paper.")
@reading_options
@save_option
@proving_options
def approximate(on: tuple[str, ...], **arguments: Any) -> int:
    """Approximate a function by a member of P or Q, with a proved error.

    F is an expression, a table of points or a list of coefficients.

    \b
    Example:
      certqsp approximate "sqrt(x)" --degree 21 -o root.json
      certqsp approximate "1/(10*x)" --on 1/10:9/10 --error 0.05
    """
    return run_verb("approximate", on=on or None, **arguments)
