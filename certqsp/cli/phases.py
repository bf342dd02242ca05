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
@choice(
    "--class",
    "class_name",
    options="CLASS",
    help="P, Q, bounded or circle. Default: that of a proof, or of a tool's convention, else P or Q.",
)
@choice("--convention", options="C", help=f"{CONVENTIONS}. Default: sarkar-yoder, or gqsp for circle.")
@choice("--entry", options="E", help="Where a bounded polynomial goes: real or imag. Default: the tool's, or real.")
@choice("--unit", options="U", help="radians (the default), degrees, pi, or rz for the angles of RZ gates.")
@click.option(
    "--digits",
    type=int,
    metavar="N",
    help="Keep the response within 10^-N. Default: 13 for P and Q, else 12, or 10 above degree 10,000.",
)
@reading_options
@save_option
@proving_options
def phases(**arguments: Any) -> int:
    """Find phases whose response is a polynomial, and prove how near they come.

    Given the proof of a design, the new proof also says how near they come to its target.

    \b
    Examples:
      certqsp phases "(3x - x^3)/2" --convention pennylane-qsvt --save angles.npy
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp phases step.json --convention pulse
    """
    return run_verb("phases", **arguments)
