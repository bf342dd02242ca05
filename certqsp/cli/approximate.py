"""The command `approximate`."""

from typing import Any

import click

from certqsp.cli.parsing import (
    Command,
    basis_options,
    choice,
    proving_options,
    save_option,
    section,
    select_option,
    size_options,
)
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Find the best polynomial for a function, and its error.")
@click.argument("target", metavar="F")
@section(
    "For every class",
    choice(
        "--class",
        "class_name",
        options="C",
        help="P, Q, bounded or circle. Default: P if F ends nearer 1 than 0, else Q.",
    ),
    size_options,
    click.option(
        "--on",
        metavar="A:B",
        multiple=True,
        help="Where p must be near F: one or more intervals. Default: 0:1, or -1:1 for bounded.",
    ),
)
@section(
    "For QSVT and generalised QSP, with --class bounded",
    choice(
        "--parity",
        options="even|odd|none",
        help="That of p. Default: that of --degree, else of F. With none, p has both, and F may be complex on -1:1.",
    ),
    click.option("--max", metavar="M", help="|p| <= M on [-1, 1]. Default: 1."),
    click.option("--relative", is_flag=True, help="The error is the greatest |p - F|/|F|."),
    click.option(
        "--weight",
        metavar="W",
        help="It is the greatest W |p - F|, for a positive formula, or a number for each interval.",
    ),
    click.option("--rescale", is_flag=True, help="Design with no bound, then scale p to keep within it."),
)
@section(
    "For a transition probability, with --class P or Q",
    choice(
        "--method",
        options="M",
        default="minimax",
        help="minimax (the default), or paper for Sarkar and Yoder's construction.",
    ),
)
@section("If F is a list (with --parity even or odd, of those coefficients only)", select_option, basis_options)
@section("Output", save_option, proving_options)
def approximate(on: tuple[str, ...], **arguments: Any) -> int:
    """Approximate a function by the best member of a class, with a proved error.

    F is an expression, a table of points or a list of coefficients. Give --degree or --error.

    \b
    The classes:
      P, Q     a transition probability, for x in [0, 1]
      bounded  |p(x)| <= 1 on [-1, 1]: even or odd for QSVT, or with
               --parity none for generalised QSP
      circle   near z^shift F on |z| = 1, for a complex F in z; takes --error

    \b
    Example:
      certqsp approximate "sqrt(x)" --degree 21 -o root.json
      certqsp approximate "1/(10*x)" --on 1/10:9/10 --error 0.05
      certqsp approximate 1/x --class bounded --on 1/50:1 --relative --rescale --error 1e-3
      certqsp approximate "Heaviside(x - 0.3)" --class bounded --parity none --on -1:0.2 0.4:1 --error 0.01
      certqsp approximate "exp(-100*i*x)" --class bounded --parity none --error 1e-6
      certqsp approximate "exp(-5*i*(z+1/z))" --class circle --error 1e-10
    """
    return run_verb("approximate", on=on or None, **arguments)
