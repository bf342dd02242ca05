"""The command `certify`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    coefficient_options,
    digits_option,
    method_option,
    phase_options,
    proving_options,
    rounding_options,
    section,
    select_option,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("polynomial", metavar="INPUT")
@choice(
    "--class",
    "class_name",
    options="C",
    help="P, Q, P-strict, Q-strict, bounded or circle. Default: P if p(1) is nearer 1 than 0, else Q.",
)
@method_option
@digits_option("For bounded and circle: significant digits of the greatest |p|.")
@select_option
@section("If INPUT is a list of coefficients", coefficient_options)
@section("If INPUT is a list of phases", phase_options)
@section("If its numbers are inexact", rounding_options)
@section("Output", proving_options)
def certify(**arguments: Any) -> int:
    """Prove or refute that a polynomial is in a class.

    INPUT is an expression in one variable, a list of coefficients, a file, or - for standard input.

    \b
    The classes:
      P, Q     transition probabilities of sequences of odd, or even, length,
               with x = sin^2(theta/2) for the signal's angle theta
      bounded  |p(x)| <= 1 on [-1, 1], as QSVT needs
      circle   |p(z)| <= 1 on |z| = 1, as generalised QSP needs

    \b
    Example:
      certqsp certify "10x^3 - 15x^4 + 6x^5" --class P -o proof.json
      certqsp certify coef.npy --class bounded --basis chebyshev --parity even
    """
    return run_verb("certify", **arguments)
