"""The group of all the commands."""

from collections import UserDict
from importlib import import_module
from typing import Any

import click

NAMES = (
    "approximate",
    "audit",
    "bound",
    "certify",
    "circuit",
    "export",
    "phases",
    "plot",
    "pulses",
    "response",
    "step",
    "verify",
)


class _OnFirstUse(UserDict[str, Any]):
    """Each command is in the module of its name, which is loaded only when it is needed."""

    def __getitem__(self, name: str) -> click.Command:
        if name not in self:
            raise KeyError(name)
        return getattr(import_module(f"certqsp.cli.{name}"), name)


@click.group(
    commands=_OnFirstUse(dict.fromkeys(NAMES)),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="certqsp")
def commands() -> None:
    """Exact certification for quantum signal processing.

    Proves or refutes claims about polynomials, phases and pulses, and designs them.
    `certqsp COMMAND --help` has the options and examples of each command.

    Exit status: 0 proved, 1 refuted, 2 bad input, 3 undecided, 4 a fault of certqsp.

    \b
    Example:
      certqsp certify "10x^3 - 15x^4 + 6x^5" -o proof.json
      certqsp verify proof.json
    """
