"""The command `phases`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    CONVENTIONS,
    Command,
    choice,
    proving_options,
    reading_options,
    save_option,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("polynomial", metavar="INPUT")
@choice("--convention", options="C", default="sarkar-yoder", help=f"{CONVENTIONS}. Default: sarkar-yoder.")
@click.option("--digits", type=int, metavar="N", help="Keep the response within 10^-N. Default: 13.")
@reading_options
@save_option
@proving_options
def phases(**arguments: Any) -> int:
    """Find a sequence whose transition probability is a member of P or Q.

    \b
    Example:
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp phases step.json --convention pulse
    """
    return run_verb("phases", **arguments)
