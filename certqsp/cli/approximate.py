"""The command `approximate`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    choice,
    list_options,
    proving_options,
    save_option,
    size_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Find the best polynomial for a function, and its error.")
@click.argument("target", metavar="F")
@size_options
@choice(
    "--class", "class_name", options="C", help="P, Q, bounded or circle. Default: P if F ends nearer 1 than 0, else Q."
)
@click.option("--on", metavar="A:B", multiple=True, help="Where p must be near F. Default: 0:1, or -1:1 for bounded.")
@click.option("--max", metavar="M", help="For bounded: |p| <= M on [-1, 1]. Default: 1.")
@click.option("--relative", is_flag=True, help="For bounded: the error is the greatest |p - F|/|F|.")
@click.option(
    "--weight", metavar="W", help="For bounded: it is the greatest W |p - F|. A formula, or one number an interval."
)
@click.option("--rescale", is_flag=True, help="For bounded: design with no bound, then scale p to keep within it.")
@choice(
    "--method",
    options="M",
    default="minimax",
    help="minimax (the default), or paper for Sarkar and Yoder's construction.",
)
@choice(
    "--parity",
    options="even|odd|none",
    help="For bounded: that of p. If F is a list, even or odd says that it holds only those coefficients.",
)
@list_options
@save_option
@proving_options
def approximate(on: tuple[str, ...], **arguments: Any) -> int:
    """Approximate a function by the best member of a class, with a proved error.

    F is an expression, a table of points or a list of coefficients. Give --degree or --error.

    The classes P and Q give a transition probability. The class bounded gives an even or an odd polynomial for
    QSVT: its parity is that of --parity, else of --degree, else of F. With --parity none it has both, for
    generalised QSP, and F may be complex on -1:1. The class circle takes
    --error and a complex F in z, and gives a polynomial near z^shift F on the unit circle.

    \b
    Example:
      certqsp approximate "sqrt(x)" --degree 21 -o root.json
      certqsp approximate "1/(10*x)" --on 1/10:9/10 --error 0.05
      certqsp approximate 1/x --class bounded --on 1/50:1 --relative --rescale --error 1e-3
      certqsp approximate "exp(-100*i*x)" --class bounded --parity none --error 1e-6
      certqsp approximate "exp(-5*i*(z+1/z))" --class circle --error 1e-10
    """
    return run_verb("approximate", on=on or None, **arguments)
