"""The command `bound`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    coefficient_options,
    columns_option,
    convention_options,
    digits_option,
    method_option,
    proving_options,
    pulse_options,
    rounding_options,
    section,
    select_option,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Prove bounds on a polynomial, on phases or on pulses.")
@click.argument("polynomial", metavar="INPUT")
@section(
    "Where, and within which bounds",
    click.option(
        "--on",
        metavar="A:B",
        multiple=True,
        help="One or more closed intervals, whose ends may be formulas, -inf or inf; or circle, for |z| = 1.",
    ),
    click.option("--min", metavar="LO", help="Claim that p >= LO."),
    click.option("--max", metavar="HI", help="Claim that p <= HI."),
)
@section(
    "Or how near to a target",
    click.option(
        "--target", metavar="F", help="Compare p with F: an expression, a table of points, coefficients or phases."
    ),
    click.option("--error", metavar="E", help="Claim that |p - F| <= E."),
    click.option("--relative", is_flag=True, help="Measure |p - F|/|F|."),
    click.option(
        "--weight", metavar="W", help="Measure W |p - F|, for a positive formula, or a number for each interval."
    ),
    click.option("--select-target", metavar="PATH", help="Which list of the target's file, as for --select."),
)
@section("If INPUT is a list of coefficients", coefficient_options)
@section(
    "If INPUT is a list of phases",
    convention_options,
    click.option(
        "--angle-error",
        metavar="D",
        help="Ask about every list within D of the given angles, in their unit; or max, for the greatest such D.",
    ),
    choice("--target-convention", options="C", help="The target is a list of phases too, in this convention."),
    choice(
        "--target-entry", options="E", help="The entry of those phases. Default: their tool's, or that of the input."
    ),
    choice("--target-unit", options="U", help="The unit of those phases. Default: radians."),
)
@section(
    "If INPUT is a table of pulses (--unit and --angle-error apply too)",
    click.option(
        "--amplitude",
        metavar="R",
        help="In place of --on: the relative amplitude errors, as A:B, a half-width such as 10%, or max.",
    ),
    click.option(
        "--detuning",
        metavar="R",
        help="The same for the detunings, in units of the Rabi frequency. With both, the domain is their rectangle.",
    ),
    click.option(
        "--gate", metavar="G", help="p is the fidelity with this gate: I, X, Y, Z, H, or pulses such as 90(0)."
    ),
    click.option("--infidelity", metavar="E", help="Claim that 1 - p <= E."),
    columns_option,
    pulse_options,
)
@section(
    "If INPUT is one of a pair for generalised QSP, with --on circle",
    click.option("--complement", metavar="Q", help="In place of a target: measure ||p|^2 + |Q|^2 - 1|."),
    click.option("--select-complement", metavar="PATH", help="Which list of the complement's file, as for --select."),
)
@section("If the coefficients or phases are inexact", rounding_options)
@section(
    "For any input",
    select_option,
    digits_option("Significant digits to prove. Default: 12 for the extremes, 4 for a distance."),
    method_option,
    proving_options,
)
def bound(**arguments: Any) -> int:
    """Prove or refute bounds on a function p, or on its distance from a target.

    INPUT is a polynomial: an expression, a list, a file, or - for standard input. With --convention it is a list of
    phases, and with --amplitude or --detuning a table of pulses. Without a claim, the least and the greatest value of
    p are found, or its greatest distance from the target.

    \b
    Example:
      certqsp bound "3x - 4x^3" --on -1:1 --min -1 --max 1
      certqsp bound "x - x^3" --on 0:1 --digits 20
      certqsp bound "x - x^3/6" --on -1:1 --target "sin(x)" --error 0.01
      certqsp bound "3 - 2x" --on 1/2:1 --target "1/x" --relative
      certqsp bound angles.npy --convention pyqsp --on -1:1 --target "cos(5x)/2" --error 1e-9
      certqsp bound "(1 + z + z^2/2)/3" --on circle --target "exp(z)/3"
      certqsp bound "90x 180y 90x" --amplitude 10% --detuning 0.1 --gate Y --infidelity 0.04
    """
    return run_verb("bound", **arguments)
