"""The command `pulses`."""

from typing import Any

import click

from certqsp.cli.parsing import Command, proving_options
from certqsp.cli.running import run_verb


@click.command(cls=Command, short_help="Design a composite pulse for a gate or an inversion.")
@click.argument("goal")
@click.option("--amplitude", metavar="R", help="The relative amplitude error: A:B, or a half-width such as 10%.")
@click.option("--detuning", metavar="R", help="The same for the detuning, in units of the Rabi frequency.")
@click.option("--suppress", metavar="S", help="An inversion leaves the qubit alone up to S of the Rabi frequency.")
@click.option("--length", type=int, metavar="L", help="The greatest number of pulses.")
@click.option("--infidelity", metavar="E", help="The infidelity to reach, with the fewest pulses.")
@click.option("--pulse-area", metavar="A", help="The area of all pulses, in degrees. Default: 180, or 90 if need be.")
@click.option("--resolution", metavar="D", help="The phases are multiples of D degrees.")
@click.option("--save", metavar="FILE", help="Write the table, without the proof: .csv, .txt, .json or .npy.")
@proving_options
def pulses(**arguments: Any) -> int:
    """Design a table of pulses, in degrees, with a proved infidelity.

    GOAL is inversion, or a gate: I, X, Y, Z, H, or pulses such as "90(0)". Give --length or --infidelity.
    Without --detuning, an inversion or a rotation about an axis in the xy plane is proved to be the best.

    \b
    Example:
      certqsp pulses X --amplitude 20% --length 5 --save x.csv
      certqsp pulses inversion --amplitude 20% --suppress 30% --infidelity 1e-4
      certqsp pulses H --amplitude 10% --detuning 5% --length 9 --resolution 0.1
    """
    return run_verb("pulses", **arguments)
