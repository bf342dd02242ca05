"""The command `circuit`."""

import json
import re
from functools import partial
from typing import TYPE_CHECKING

import click

from certqsp.cli.parsing import Command, running_options
from certqsp.cli.running import from_stdin, watched
from certqsp.errors import InputError, UndecidedError, printable
from certqsp.files import require_writable, write_whole
from certqsp.render.terminal import badge

if TYPE_CHECKING:
    from certqsp.circuits.report import CircuitReport


def _indices(text: str) -> list[int]:
    words = text.replace(",", " ").split()
    if not all(re.fullmatch(r"[0-9]{1,9}", word) for word in words):
        raise InputError(f"--ancillas takes the numbers of qubits, counted from 0, as in 0,1; not {text!r}")
    return list(map(int, words))


def _build(proof: str, encoding: str, ancillas: list[int]) -> "tuple[str, CircuitReport] | str":
    """The program and its report, or why the proof is invalid."""
    from certqsp.circuits.angles import NoProofError, proved_angles
    from certqsp.circuits.building import plan
    from certqsp.isolation import isolated
    from certqsp.processes import progress

    with isolated():
        try:
            angles = proved_angles(from_stdin(proof))
        except NoProofError as error:
            return str(error)
        source = from_stdin(encoding)
        progress("building the circuit")
        planned = plan(angles, source, ancillas)
        return planned.qasm(), planned.report


def _refuse(proof: str, verdict: str | None, message: str, as_json: bool) -> int:
    if as_json:
        click.echo(json.dumps({"valid": False, "verdict": verdict, "message": message}))
    else:
        click.echo(f"{badge(verdict or 'invalid')}  {printable(f'{proof}: {message}')}", err=True)
    return 3 if verdict else 1


@click.command(cls=Command)
@click.argument("proof")
@click.option("--encoding", metavar="FILE", required=True, help="OpenQASM 2 or 3: a block encoding, or the unitary.")
@click.option("--ancillas", metavar="0,1", default="", help="The qubits that are |0> for its block, counted from 0.")
@click.option("-o", "--output", metavar="FILE", help="Write to FILE instead of standard output.")
@running_options
def circuit(proof: str, encoding: str, ancillas: str, output: str | None, as_json: bool, timeout: float | None) -> int:
    """Check a proof, and write its circuit in OpenQASM 3.

    With the ancillas and the extra qubits in |0> at both ends, the circuit's block is the proved response of the
    encoded matrix. It needs the extra `qiskit`.

    Exit status: 0 written, 1 an invalid proof, 2 bad input, 3 out of time.

    \b
    Example:
      certqsp phases "x^3/2" --class bounded -o angles.json
      certqsp circuit angles.json --encoding block.qasm --ancillas 0 -o cube.qasm
    """
    if proof == encoding == "-":
        raise InputError("only one of the proof and --encoding can come from standard input")
    if output is not None:
        require_writable(output, [proof, encoding])
    try:
        built = watched(partial(_build, proof, encoding, _indices(ancillas)), timeout)
    except UndecidedError as reason:
        return _refuse(proof, "undecided", str(reason), as_json)
    if isinstance(built, str):
        return _refuse(proof, None, built, as_json)
    text, report = built
    lines = [f"  {label:<12}  {line}" for label, line in report.rows()]
    if output is not None:
        write_whole(output, text.encode())
    if as_json:
        outcome = {"valid": True, "verdict": "proved", "output": output, "text": None if output else text}
        click.echo(json.dumps(outcome | report._asdict()))
    elif output is not None:
        click.echo("\n".join([f"wrote {printable(output)}", *lines]))
    else:
        click.echo(text, nl=False)
        click.echo("\n".join(lines), err=True)
    return 0
