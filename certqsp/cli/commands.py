"""The group of all the commands."""

import click

from certqsp.cli.approximate import approximate
from certqsp.cli.audit import audit
from certqsp.cli.bound import bound
from certqsp.cli.certify import certify
from certqsp.cli.export import export
from certqsp.cli.phases import phases
from certqsp.cli.plot import plot
from certqsp.cli.response import response
from certqsp.cli.step import step
from certqsp.cli.verify import verify


@click.group(
    commands=[certify, bound, step, approximate, phases, response, verify, audit, plot, export],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="certqsp")
def commands() -> None:
    """Exact certification for quantum signal processing.

    Exit status: 0 proved, 1 refuted, 2 bad input, 3 undecided.

    \b
    Example:
      certqsp certify "10x^3 - 15x^4 + 6x^5" -o proof.json
      certqsp verify proof.json
    """
