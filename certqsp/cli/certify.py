"""The command `certify`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    digits_option,
    method_option,
    phase_options,
    proving_options,
    reading_options,
    rounding_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("polynomial", metavar="INPUT")
@choice(
    "--class", "class_name", options="C", help="P, Q, P-strict, Q-strict, bounded or circle. Default: P or Q, by p(1)."
)
@method_option
@digits_option
@rounding_options
@reading_options
@phase_options
@proving_options
def certify(**arguments: Any) -> int:
    """Prove or refute that a polynomial is in a class.

    INPUT is an expression in one variable, a file, or - for standard input.

    \b
    Example:
      certqsp certify "10x^3 - 15x^4 + 6x^5" --class P -o proof.json
      certqsp certify coef.npy --class bounded --basis chebyshev --parity even
    """
    return run_verb("certify", **arguments)
