"""The command `phases`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    CONVENTIONS,
    Command,
    choice,
    coefficient_options,
    proving_options,
    save_option,
    section,
    select_option,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Find the phases for a polynomial.")
@click.argument("polynomial", metavar="INPUT")
@choice(
    "--class",
    "class_name",
    options="CLASS",
    help="P, Q, bounded or circle. Default: that of a proof, or of a tool's convention, else P or Q.",
)
@choice(
    "--convention",
    options="C",
    help=f"{CONVENTIONS}. Default: sarkar-yoder, or gqsp for circle and for a design without parity.",
)
@choice(
    "--entry",
    options="E",
    help="Which part of U00 a bounded polynomial is: real or imag. Default: the tool's, or real.",
)
@choice("--unit", options="U", help="radians (the default), degrees, pi, or rz for the angles of RZ gates.")
@click.option(
    "--digits",
    type=int,
    metavar="N",
    help="Keep the response within 10^-N of the polynomial. "
    "Default: 13 for P and Q, else 12, or 10 above degree 10,000.",
)
@click.option("--bits", type=int, metavar="B", help="Round each angle to a multiple of 2π/2^B radians.")
@section("If INPUT is a list of coefficients", select_option, coefficient_options)
@section("Output", save_option, proving_options)
def phases(**arguments: Any) -> int:
    """Find phases whose response is a polynomial, and prove how near they come.

    INPUT is an expression, a list of coefficients, a file, or - for standard input. If it is a proof from
    approximate or step, the new proof also says how near the phases come to that target.

    \b
    Example:
      certqsp phases "(3x - x^3)/2" --convention pennylane-qsvt --save angles.npy
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp phases step.json --convention pulse
    """
    return run_verb("phases", **arguments)
