"""From a nonlinear Fourier sequence to the rounded angles of a convention.

With D(x) = diag(e^(ix), 1), a layer is -D(turn + π) R(tilt, 0, 0) D(-turn), and P is the top right entry of the
layers' product, the first on the left, with a signal between each two. So each φ is a difference of two turns, up to
a multiple of π, which may change the sign of the tilt instead. The last layer gives its second column to the entry.
"""

from collections.abc import Callable, Sequence

from flint import arb, ctx, fmpq

from certqsp.algebra.rationals import from_float, midpoint, nearest_integer, round_to
from certqsp.checker.sequences.conventions import UNITS
from certqsp.checker.sequences.gqsp_conventions import GQSP, NLFT_GQSP
from certqsp.construct.gqsp.layers import Layer

Rounding = Callable[[arb], fmpq]

NEGLIGIBLE = 2.0**-80  # a heuristic: a smaller angle is rounding noise, whose decimal would be very long


def to_double(angle: arb) -> fmpq:
    nearest = float(angle)
    return from_float(nearest) if abs(nearest) >= NEGLIGIBLE else fmpq(0)


def to_places(places: int) -> Rounding:
    unit = fmpq(10) ** -places
    return lambda angle: round_to(midpoint(angle), unit)


def _motlagh_wiebe(layers: Sequence[Layer], unit: str, rounding: Rounding, bits: int) -> list[list[fmpq]]:
    """Each φ makes up for the rounding of those before it, so that the errors do not add up."""
    theta = []
    phi = []
    with ctx.workprec(bits):
        pi = arb.pi()
        (radians_per_unit,) = UNITS[unit].to_radians([arb(1)], pi)
        turned = arb(0)
        for k, (tilt, turn) in enumerate(layers):
            half_turns = nearest_integer((turn - turned) / pi)
            phi.append(rounding((turn - turned - pi * half_turns) / radians_per_unit))
            turned += radians_per_unit * phi[-1]
            angle = tilt if (half_turns + k) % 2 else -tilt
            if k == len(layers) - 1:
                angle += -pi / 2 if k % 2 else pi / 2  # the other column, and the signs of all the other layers
            theta.append(rounding(angle / radians_per_unit))
    return [theta[::-1], phi[::-1], [fmpq(0)] * len(layers)]


def _nlft(layers: Sequence[Layer], unit: str, rounding: Rounding, bits: int) -> list[list[fmpq]]:
    """A layer of -iP is e^(iψZ) e^(iφX) e^(-iψZ), with 2ψ = turn and φ = -tilt; a half turn changes the sign of φ.

    λ is the first ψ, and each θ is the step to the next. A last factor iX moves P to the top left.
    Each ψ is within π/4 of 0, as nlft-qsp has it, and each step makes up for the rounding of those before it.
    """
    steps = []
    phi = []
    with ctx.workprec(bits):
        pi = arb.pi()
        (radians_per_unit,) = UNITS[unit].to_radians([arb(1)], pi)
        psi = arb(0)
        for k, (tilt, turn) in enumerate(layers):
            half_turns = nearest_integer(turn / pi)
            steps.append(rounding(((turn - pi * half_turns) / 2 - psi) / radians_per_unit))
            psi += radians_per_unit * steps[-1]
            angle = tilt if half_turns % 2 else -tilt
            if k == len(layers) - 1:
                angle += pi / 2
            phi.append(rounding(angle / radians_per_unit))
        theta = [*steps[1:], rounding(psi / radians_per_unit)]
    return [theta, phi, [steps[0], *[fmpq(0)] * (len(layers) - 1)]]


ROUNDED_ANGLES = {GQSP.name: _motlagh_wiebe, NLFT_GQSP.name: _nlft}
"""By convention: from layers to the lists θ, φ and λ."""
