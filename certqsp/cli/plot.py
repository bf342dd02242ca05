"""The command `plot`."""

import json
from functools import partial

import click

from certqsp.cli.parsing import Command, running_options
from certqsp.cli.running import on_input, watched
from certqsp.errors import UndecidedError, printable
from certqsp.files import write_whole
from certqsp.render.terminal import verification_report


@click.command(cls=Command)
@click.argument("proof", metavar="PROOF")
@click.option("-o", "--output", metavar="PICTURE", required=True, help="The file to write: .png, .svg or .pdf.")
@running_options
def plot(proof: str, output: str, as_json: bool, timeout: float | None) -> int:
    """Check a proof and draw it.

    The picture shows the polynomial against its bounds, the point where a refuted claim fails, and the error from
    a target.

    Exit status: 0 drawn, 1 the proof is invalid, 2 it is unreadable or has nothing to draw, 3 out of time.

    \b
    Example:
      certqsp step --gap 1/10 --degree 13 -o step.json
      certqsp plot step.json -o step.png
    """
    from certqsp.api.verify import Verification
    from certqsp.render.plot.picture import format_for, picture_of

    try:
        picture = watched(partial(on_input, picture_of, proof, format_for(output, proof)), timeout)
        verification = picture.verification
        data = picture.data
    except UndecidedError as reason:
        verification = Verification(False, "undecided", message=str(reason))
        data = None
    if data is not None:
        write_whole(output, data)
    if as_json:
        outcome = {"output": output} if verification else {"message": verification.message}
        click.echo(json.dumps({"valid": verification.valid, "verdict": verification.verdict} | outcome))
    elif verification:
        click.echo(f"wrote {printable(output)}")
    else:
        click.echo(verification_report(proof, verification), err=True)
    if verification:
        return 0
    return 3 if verification.verdict == "undecided" else 1
