"""The command `audit`."""

import json
import sys
from typing import Any

import click

import certqsp
from certqsp.cli.parsing import Command
from certqsp.files import require_writable, write_whole

_CLEAR_LINE = "\r\x1b[K"


def _show_count(done: int, total: int) -> None:
    click.echo(f"{_CLEAR_LINE}{done} of {total} claims settled", nl=False, err=True)


@click.command(cls=Command, short_help="Check files of claims, as in CI.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--proofs", metavar="FOLDER", help="Keep the proofs in FOLDER.")
@click.option("--junit", metavar="FILE", help="Write a JUnit XML report to FILE.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
@click.option("--timeout", type=float, metavar="S", help="Seconds for each claim. Default: 300.")
@click.option("--jobs", type=int, metavar="N", help="Check N claims at a time, in processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Check the claims on this Dask scheduler.")
def audit(paths: tuple[str, ...], junit: str | None, as_json: bool, **options: Any) -> int:
    """Check the claims in TOML files, or in folders of them.

    Exit status: 2 if a claim is broken, else 1 if one came out otherwise than expected, else 3 if one is undecided.

    \b
    A claims file:
      [[claim]]
      name = "sine to third order"
      input = "x - x^3/6"
      on = "-1:1"
      target = "sin(x)"
      error = 0.01

    The keys are the options of certify and bound, with file = "..." for an input in a file. With build = "approximate",
    "phases" or the like, they are those of that command; the F of approximate is the key target.

    \b
    Example:
      certqsp audit claims.toml
      certqsp audit claims/ --jobs 4 --junit report.xml --proofs kept/
    """
    from certqsp.auditing.claims_files import files_read, find_claims, require_unused
    from certqsp.render.audits import audit_table, junit_xml

    if junit is not None:
        require_writable(junit)
        require_unused(junit, files_read(find_claims(paths)))
    on_terminal = sys.stderr.isatty()
    try:
        result = certqsp.audit(paths, progress=_show_count if on_terminal else None, **options)
    finally:
        if on_terminal:
            click.echo(_CLEAR_LINE, nl=False, err=True)
    if junit is not None:
        write_whole(junit, junit_xml(result))
    click.echo(json.dumps(result.to_json()) if as_json else audit_table(result))
    return int(result.status)
