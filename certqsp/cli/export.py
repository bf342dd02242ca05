"""The command `export`."""

import json
from functools import partial
from typing import TYPE_CHECKING

import click

import certqsp
from certqsp.cli.parsing import Command, choice, running_options
from certqsp.cli.running import on_input, watched
from certqsp.errors import UndecidedError, printable
from certqsp.files import require_writable
from certqsp.render.terminal import badge

if TYPE_CHECKING:
    from certqsp.render.export import Export


def _report(result: "Export") -> str:
    """What goes with the text: all about a file that was written, else only what is amiss."""
    rows = [("left out", line) for line in result.omitted]
    if result.message:
        rows.append(("warning", result.message))
    if result.output is None:
        return "\n".join(f"{label}: {printable(str(line))}" for label, line in rows)
    rows = [("states", line) for line in result.statement] + rows
    lines = (f"  {label:<8}  {printable(str(line))}" for label, line in rows)
    return "\n".join([f"wrote {printable(result.output)}", *lines])


@click.command(cls=Command)
@click.argument("proof")
@choice("--to", options="coq|latex", required=True, help="A file for coqc, or an appendix for pdflatex.")
@click.option("-o", "--output", metavar="FILE", help="Write to FILE instead of standard output.")
@running_options
def export(proof: str, to: str, output: str | None, as_json: bool, timeout: float | None) -> int:
    """Check a proof, and write it for Coq or LaTeX.

    Exit status: 0 written, 1 an invalid proof, 2 an unreadable file or a claim that cannot be exported, 3 out of time.

    \b
    Example:
      certqsp export proof.json --to coq -o Smooth.v && coqc Smooth.v
      certqsp export proof.json --to latex -o appendix.tex
    """
    if output is not None:
        require_writable(output, [proof])
    try:
        result = watched(partial(on_input, certqsp.export, proof, to), timeout)
    except UndecidedError as reason:
        result = certqsp.Export(to, verdict="undecided", message=str(reason))
    if result and output is not None:
        result = result.save(output)
    if as_json:
        click.echo(json.dumps(vars(result) | ({"text": None} if result.output else {})))
    elif not result:
        click.echo(f"{badge(result.verdict or 'invalid')}  {printable(f'{proof}: {result.message}')}", err=True)
    elif output is not None:
        click.echo(_report(result))
    else:
        click.echo(result.text, nl=False)
        if report := _report(result):
            click.echo(report, err=True)
    if result:
        return 0
    return 3 if result.verdict else 1
