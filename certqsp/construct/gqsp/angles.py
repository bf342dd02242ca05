"""From a nonlinear Fourier sequence to the rounded angles of Motlagh and Wiebe.

With D(x) = diag(e^(ix), 1), a layer is -D(turn + π) R(tilt, 0, 0) D(-turn), and P is the top right entry of the
layers' product, the first on the left, with a signal between each two. So each φ is a difference of two turns, up to
a multiple of π, which may change the sign of the tilt instead. The last layer gives its second column to the entry.
"""

from collections.abc import Callable, Sequence

from flint import arb, ctx, fmpq

from certqsp.algebra.rationals import from_float, midpoint, nearest_integer, round_to
from certqsp.construct.gqsp.layers import Layer
from certqsp.model.bridge import UNITS

Rounding = Callable[[arb], fmpq]

NEGLIGIBLE = 2.0**-80  # a heuristic: a smaller angle is rounding noise, whose decimal would be very long


def to_double(angle: arb) -> fmpq:
    nearest = float(angle)
    return from_float(nearest) if abs(nearest) >= NEGLIGIBLE else fmpq(0)


def to_places(places: int) -> Rounding:
    unit = fmpq(10) ** -places
    return lambda angle: round_to(midpoint(angle), unit)


def rounded_angles(layers: Sequence[Layer], unit: str, rounding: Rounding, bits: int) -> list[list[fmpq]]:
    """The lists θ, φ and λ. Each φ makes up for the rounding of those before it, so that the errors do not add up."""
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
