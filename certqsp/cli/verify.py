"""The command `verify`."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any

import click

import certqsp
from certqsp.cli.parsing import (
    Command,
    coefficient_options,
    columns_option,
    convention_options,
    pulse_options,
    running_options,
    section,
    select_option,
)
from certqsp.cli.running import from_stdin, on_input, watched
from certqsp.errors import InputError, UndecidedError
from certqsp.render.terminal import verification_report


@click.command(cls=Command)
@click.argument("proofs", metavar="PROOF...", nargs=-1, required=True)
@click.option(
    "--against", metavar="INPUT", help="Require that the proof is about this polynomial, or these phases or pulses."
)
@click.option("--coq", is_flag=True, help="Also have Coq prove it, and say what Coq confirmed and what not.")
@select_option
@section("If INPUT is a list of coefficients", coefficient_options)
@section("If INPUT is a list of phases", convention_options)
@section(
    "If INPUT is a table of pulses (--unit applies too)",
    columns_option,
    pulse_options,
    click.option("--gate", metavar="G", help="Require that the proof is about the fidelity with this gate."),
)
@section(
    "If its numbers are inexact",
    click.option("--rounded", is_flag=True, help="Require that the verdict holds for INPUT as rounded digits."),
    click.option("--tolerance", metavar="T", help="The same, for numbers that are known to within T."),
)
@section("Output", running_options)
def verify(proofs: tuple[str, ...], against: Any, as_json: bool, timeout: float | None, **reading: Any) -> int:
    """Check proofs, and print what each one establishes.

    Read that statement, or give your own copy of the input to --against: a valid proof may be about something else.

    Exit status: 0 valid proofs or refutations, 1 an invalid one, 2 an unreadable file or no Coq,
    3 out of time, or Coq confirmed nothing.

    \b
    Example:
      certqsp verify proof.json --against "10x^3 - 15x^4 + 6x^5"
    """
    statuses = []
    results = []
    for name, (status, outcome) in zip(proofs, _outcomes(proofs, against, timeout, reading)):
        statuses.append(status)
        results.append({"file": name, **vars(outcome)})
        if not as_json:
            click.echo(verification_report(name, outcome, status == 2), err=status == 2)
    if as_json:
        unreadable = [result["message"] for result, status in zip(results, statuses) if status == 2]
        click.echo(json.dumps({"results": results} | ({"message": unreadable[0]} if unreadable else {})))
    return next((status for status in (2, 1, 3) if status in statuses), 0)


def _outcomes(
    proofs: tuple[str, ...], against: Any, timeout: float | None, reading: dict[str, Any]
) -> Iterator[tuple[int, "certqsp.Verification"]]:
    """The status and the answer for each proof."""
    if against == "-":
        try:
            against = watched(partial(from_stdin, against), timeout)
        except UndecidedError as reason:
            yield from [_out_of_time(reason)] * len(proofs)
            return
    for name in proofs:
        try:
            outcome = watched(partial(on_input, certqsp.verify, name, against, **reading), timeout)
        except InputError as error:
            yield 2, certqsp.Verification(False, message=str(error))
        except UndecidedError as reason:
            yield _out_of_time(reason)
        else:
            yield 0 if outcome.valid else 1, outcome


def _out_of_time(reason: UndecidedError) -> tuple[int, "certqsp.Verification"]:
    return 3, certqsp.Verification(False, "undecided", message=str(reason))
