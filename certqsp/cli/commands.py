"""The commands and their help."""

import json
from functools import partial
from typing import Any

import click

import certqsp
from certqsp.cli.parsing import (
    CONVENTIONS,
    Command,
    choice,
    digits_option,
    method_option,
    phase_options,
    proving_options,
    reading_options,
    rounding_options,
    running_options,
    select_option,
    size_options,
)
from certqsp.cli.running import from_stdin, run_verb, watched
from certqsp.errors import InputError, UndecidedError
from certqsp.render.terminal import verification_report


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="certqsp")
def commands() -> None:
    """Exact certification for quantum signal processing.

    Exit status: 0 proved, 1 refuted, 2 bad input, 3 undecided.

    \b
    Example:
      certqsp certify "10x^3 - 15x^4 + 6x^5" -o proof.json
      certqsp verify proof.json
    """


commands.command_class = Command


@commands.command()
@click.argument("polynomial", metavar="INPUT")
@choice(
    "--class", "class_name", options="C", help="P, Q, P-strict, Q-strict, bounded or circle. Default: P or Q, by p(1)."
)
@method_option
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


@commands.command()
@click.argument("polynomial", metavar="INPUT")
@click.option("--on", metavar="A:B", multiple=True, required=True, help="Closed intervals; ends may be ±inf.")
@click.option("--min", metavar="LO", help="Claim that p >= LO.")
@click.option("--max", metavar="HI", help="Claim that p <= HI.")
@click.option("--target", metavar="F", help="Measure the distance to F: an expression, points or coefficients.")
@click.option("--select-target", metavar="PATH", help="The same as --select, for the file of --target.")
@click.option("--error", metavar="E", help="Claim that |p - F| <= E.")
@method_option
@rounding_options
@digits_option
@reading_options
@phase_options
@proving_options
def bound(**arguments: Any) -> int:
    """Prove or refute bounds on intervals, or enclose the extremes or a distance.

    \b
    Example:
      certqsp bound "3x - 4x^3" --on -1:1 --min -1 --max 1
      certqsp bound "x - x^3" --on 0:1 --digits 20
      certqsp bound "x - x^3/6" --on -1:1 --target "sin(x)" --error 0.01
    """
    return run_verb("bound", **arguments)


@commands.command()
@click.option("--gap", metavar="EPS", required=True, help="The step is matched outside 1/2 ± EPS.")
@size_options
@choice("--method", options="M", default="optimal", help="optimal (the default), bernstein or iterate.")
@click.option("--kappa", metavar="K", help="The smallest step of --method iterate. Default: 1e-4.")
@digits_option
@proving_options
def step(**arguments: Any) -> int:
    """Approximate the step function by a member of P, with a proved error.

    \b
    Example:
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp step --gap 1/20 --error 1e-6
    """
    return run_verb("step", **arguments)


@commands.command()
@click.argument("target", metavar="F")
@size_options
@choice("--class", "class_name", options="P|Q", help="Default: P or Q, by the value of F at the right end.")
@click.option("--on", metavar="A:B", multiple=True, help="Closed intervals within 0:1, which is the default.")
@choice("--method", options="M", default="minimax", help="minimax (the default), or paper.")
@reading_options
@proving_options
def approximate(on: tuple[str, ...], **arguments: Any) -> int:
    """Approximate a function by a member of P or Q, with a proved error.

    F is an expression, a table of points or a list of coefficients.

    \b
    Example:
      certqsp approximate "sqrt(x)" --degree 21 -o root.json
      certqsp approximate "1/(10*x)" --on 1/10:9/10 --error 0.05
    """
    return run_verb("approximate", on=on or None, **arguments)


@commands.command()
@click.argument("polynomial", metavar="INPUT")
@choice("--convention", options="C", default="sarkar-yoder", help=f"{CONVENTIONS}. Default: sarkar-yoder.")
@click.option("--digits", type=int, metavar="N", help="Keep the response within 10^-N. Default: 13.")
@reading_options
@proving_options
def phases(**arguments: Any) -> int:
    """Find a sequence whose transition probability is a member of P or Q.

    \b
    Example:
      certqsp step --gap 1/20 --degree 21 -o step.json
      certqsp phases step.json --convention pulse
    """
    return run_verb("phases", **arguments)


@commands.command()
@click.argument("phases", metavar="PHASES")
@select_option
@phase_options
@choice("--basis", options="B", default="monomial", help="Of the result: monomial, or the entry's Chebyshev basis.")
@click.option("--digits", type=int, metavar="N", help="Decimal places of each coefficient. Default: 20.")
@proving_options
def response(**arguments: Any) -> int:
    """Multiply out a list of phases into its polynomial, with a proved radius.

    \b
    Example:
      certqsp response "0, 120, 0" --convention pulse --unit degrees
      certqsp response phases.txt --convention wx --entry real --basis chebyshev
    """
    return run_verb("response", **arguments)


@commands.command()
@click.argument("proofs", metavar="PROOF...", nargs=-1, required=True)
@click.option("--against", metavar="INPUT", help="Require that the proof is about this polynomial.")
@click.option("--rounded", is_flag=True, help="Require that its verdict holds for the printed digits of INPUT.")
@click.option("--tolerance", metavar="T", help="The same, for a radius of T about each number.")
@reading_options
@phase_options
@running_options
def verify(proofs: tuple[str, ...], against: Any, as_json: bool, timeout: float | None, **reading: Any) -> int:
    """Check proofs, and print what each one establishes.

    Exit status: 0 valid proofs or refutations, 1 an invalid one, 2 an unreadable file, 3 out of time.

    \b
    Example:
      certqsp verify proof.json --against "10x^3 - 15x^4 + 6x^5"
    """
    against, statuses, results = from_stdin(against), [], []
    for name in proofs:
        try:
            outcome = watched(partial(certqsp.verify, from_stdin(name), against, **reading), timeout)
            statuses.append(0 if outcome.valid else 1)
        except InputError as error:
            outcome = certqsp.Verification(False, message=str(error))
            statuses.append(2)
        except UndecidedError as reason:
            outcome = certqsp.Verification(False, "undecided", message=str(reason))
            statuses.append(3)
        results.append({"file": name, **vars(outcome)})
        if not as_json:
            click.echo(verification_report(name, outcome, statuses[-1] == 2), err=statuses[-1] == 2)
    if as_json:
        unreadable = [result["message"] for result, status in zip(results, statuses) if status == 2]
        click.echo(json.dumps({"results": results} | ({"message": unreadable[0]} if unreadable else {})))
    return next((status for status in (2, 1, 3) if status in statuses), 0)
