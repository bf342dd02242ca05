"""The command `bound`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    digits_option,
    method_option,
    phase_options,
    proving_options,
    pulse_options,
    reading_options,
    rounding_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("polynomial", metavar="INPUT")
@click.option("--on", metavar="A:B", multiple=True, required=True, help="Intervals (ends: formulas, ±inf), or circle.")
@click.option("--min", metavar="LO", help="Claim that p >= LO.")
@click.option("--max", metavar="HI", help="Claim that p <= HI.")
@click.option("--target", metavar="F", help="Measure the distance to F: an expression, points or coefficients.")
@click.option("--select-target", metavar="PATH", help="The same as --select, for the file of --target.")
@choice("--target-convention", options="C", help="The target is a list of phases too, in this convention.")
@choice("--target-entry", options="E", help="Of those phases. Default: their tool's, or that of the input.")
@choice("--target-unit", options="U", help="Of those phases. Default: radians.")
@click.option("--error", metavar="E", help="Claim that |p - F| <= E.")
@method_option
@rounding_options
@digits_option
@reading_options
@phase_options
@pulse_options
@proving_options
def bound(**arguments: Any) -> int:
    """Prove or refute bounds on intervals, or enclose the extremes or a distance.

    \b
    Example:
      certqsp bound "3x - 4x^3" --on -1:1 --min -1 --max 1
      certqsp bound "x - x^3" --on 0:1 --digits 20
      certqsp bound "x - x^3/6" --on -1:1 --target "sin(x)" --error 0.01
      certqsp bound "(1 + z + z^2/2)/3" --on circle --target "exp(z)/3"
      certqsp bound "90x 180y 90x" --vary amplitude --on -0.1:0.1 --min 0.999
    """
    return run_verb("bound", **arguments)
