"""The command `response`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    phase_options,
    proving_options,
    save_option,
    select_option,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("phases", metavar="PHASES")
@select_option
@phase_options
@choice("--basis", options="B", default="monomial", help="Of the result: monomial, or the entry's Chebyshev basis.")
@click.option("--digits", type=int, metavar="N", help="Decimal places of each coefficient. Default: 20.")
@save_option
@proving_options
def response(**arguments: Any) -> int:
    """Multiply out a list of phases into its polynomial, with a proved radius.

    \b
    Example:
      certqsp response "0, 120, 0" --convention pulse --unit degrees
      certqsp response phases.txt --convention wx --entry real --basis chebyshev
    """
    return run_verb("response", **arguments)
