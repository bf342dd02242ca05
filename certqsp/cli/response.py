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


@click.command(cls=Command, short_help="Find the polynomial that a list of phases gives.")
@click.argument("phases", metavar="PHASES")
@select_option
@phase_options
@choice(
    "--basis",
    options="B",
    default="monomial",
    help="Of the result: monomial (the default) or chebyshev; for the transition entry, shifted-chebyshev.",
)
@click.option("--digits", type=int, metavar="N", help="Decimal places of each coefficient. Default: 20.")
@save_option
@proving_options
def response(**arguments: Any) -> int:
    """Multiply out a list of phases into its polynomial, with proved digits.

    PHASES is a list, a file, or - for standard input. Give --convention, unless the file states it.

    \b
    Example:
      certqsp response "0, 120, 0" --convention pulse --unit degrees
      certqsp response phases.txt --convention wx --entry real --basis chebyshev
    """
    return run_verb("response", **arguments)
