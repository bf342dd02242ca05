"""The command `approximate`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    proving_options,
    reading_options,
    save_option,
    size_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command)
@click.argument("target", metavar="F")
@size_options
@choice("--class", "class_name", options="C", help="P, Q, bounded or circle. Default: P or Q, by F's right end.")
@click.option("--on", metavar="A:B", multiple=True, help="Closed intervals within 0:1 (bounded: -1:1), the default.")
@click.option("--max", metavar="M", help="For bounded: |p| <= M on [-1, 1]. Default: 1.")
@choice("--method", options="M", default="minimax", help="minimax (the default), or paper.")
@reading_options
@save_option
@proving_options
def approximate(on: tuple[str, ...], **arguments: Any) -> int:
    """Approximate a function by the best member of a class, with a proved error.

    F is an expression, a table of points or a list of coefficients. The class bounded gives an even or an odd
    polynomial for QSVT: its parity is that of --parity, else of --degree, else of F. The class circle takes
    --error and a complex F in z, and gives a polynomial near z^shift F on the unit circle.

    \b
    Example:
      certqsp approximate "sqrt(x)" --degree 21 -o root.json
      certqsp approximate "1/(10*x)" --on 1/10:9/10 --error 0.05
      certqsp approximate "1/(40*x)" --class bounded --on 1/20:1 --error 1e-3
      certqsp approximate "exp(-5*i*(z+1/z))" --class circle --error 1e-10
    """
    return run_verb("approximate", on=on or None, **arguments)
