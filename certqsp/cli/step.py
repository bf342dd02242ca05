"""The command `step`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    digits_option,
    proving_options,
    save_option,
    size_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Find the best transition probability for a step function.")
@click.option("--gap", metavar="EPS", required=True, help="p is near 0 up to x = 1/2 - EPS, and near 1 from 1/2 + EPS.")
@size_options
@choice("--method", options="M", default="optimal", help="optimal (the default), bernstein or iterate.")
@click.option("--kappa", metavar="K", help="The smallest step of --method iterate. Default: 1e-4.")
@digits_option("Significant digits of the error. Default: 8.")
@save_option
@proving_options
def step(**arguments: Any) -> int:
    """Approximate the step function by a member of P, with a proved error.

    Give --degree or --error.

    \b
    Example:
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp step --gap 1/20 --error 1e-6
    """
    return run_verb("step", **arguments)
