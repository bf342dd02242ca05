"""`bounded` and `circle` at degrees up to millions, where only Fourier transforms and exact products are quick."""

from collections.abc import Callable, Sequence

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import from_float, magnitude, power_of_two, round_to, round_up
from certqsp.checker.language.classes import BOUNDED, ModulusClass
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.inputs import Decimals, Floats
from certqsp.numerics.spectral_factor import Series, highest_peak, spectral_factor, squared_modulus
from certqsp.processes import progress
from certqsp.prove.signs.spectral import between_levels
from certqsp.prove.sup_norm import FoundModulus, Problem, Summit, circle_point, decide_modulus, tangent

# Heuristics: the checker confirms the bound and the point.
CELLS_UP_TO = 2**17  # the degree up to which a margin too thin for a spectral factor goes to the survey
MARGINS = (fmpq(1, 500), fmpq(1, 30), fmpq(1, 2))
TANGENT_BITS = 52  # all that a double has
POINT_UNIT = power_of_two(-90)  # near an end of [-1, 1], x moves with the square of the angle
DOUBT = fmpq(1, 10**8)  # of a value computed in doubles, relative
CLEARLY_INSIDE = 1 - 100 * DOUBT  # below this, 1 itself is worth trying as the bound
UPPER_DIGITS = 5  # enough to keep the thinnest of the margins
ROUNDING_SHARE = 1 / 32  # of a margin on the circle, set aside for the checker's rounding of p


def _as_doubles(parts: Sequence[Sequence[fmpq]]) -> tuple[Series, int]:
    """The coefficients over a power of 4 that brings them into range, and its exponent."""
    if all(isinstance(part, Floats | Decimals) for part in parts):
        arrays = [part.nearest_doubles() for part in parts if isinstance(part, Floats | Decimals)]
        exponent = int(np.frexp(max(np.abs(array).max() for array in arrays))[1]) // 2
        arrays = [np.ldexp(array, -2 * exponent) for array in arrays]
    else:
        exponent = max(magnitude(c) for part in parts for c in part) // 2
        arrays = [np.array([float(c * power_of_two(-2 * exponent)) for c in part]) for part in parts]
    return (arrays[0] if len(arrays) == 1 else arrays[0] + 1j * arrays[1]), exponent


def decide_long_modulus(
    of: ModulusClass, parts: Sequence[Sequence[fmpq]], exact: Callable[[], Problem]
) -> FoundModulus:
    """The parts are Chebyshev coefficients for `bounded`, or the real and perhaps imaginary ones for `circle`."""
    progress("locating the maximum")
    p, exponent = _as_doubles(parts)
    unit = power_of_two(2 * exponent)
    if of is BOUNDED:
        series = p
        height, angle = highest_peak(series, (1, -1))
        parameter = round_to(circle_point(tangent(from_float(angle), TANGENT_BITS))[0], POINT_UNIT)
        point = {"x": str(parameter)}
    else:
        series = squared_modulus(p)
        square, angle = highest_peak(series, (1,))
        height = float(np.sqrt(square))
        parameter = tangent(from_float(angle), TANGENT_BITS)
        real, imaginary = circle_point(parameter)
        point = {"re": str(real), "im": str(imaginary)}
    top = from_float(height) * unit
    spot = Summit((top * (1 - DOUBT)) ** 2, point)
    if abs(top - 1) < 2 * DOUBT:
        spot = max(map(exact().spot, (parameter, fmpq(0), fmpq(1), fmpq(-1))), key=lambda spot: spot.square)

    def attempt(upper: fmpq) -> Json | None:
        level = float(upper / unit)
        margin = float((upper - top) / unit)
        if of is BOUNDED:
            return between_levels(p, level, margin, exponent)
        room = -series
        room[0] += (level - ROUNDING_SHARE * margin) ** 2
        found = spectral_factor(room, margin * (2 * level - margin) * (1 - 2 * ROUNDING_SHARE), level)
        if found is None:
            return None
        factor, bits = found
        return {"bound": {"rule": "complement", "bits": bits - 2 * exponent, **factor}}

    uppers = [round_up(top * (1 + margin), UPPER_DIGITS) for margin in MARGINS]
    if top < CLEARLY_INSIDE:
        uppers = [upper for upper in uppers if upper < 1] + [fmpq(1)] + [upper for upper in uppers if upper > 1]
    for upper in uppers:
        if upper > 1 >= spot.square and len(p) <= CELLS_UP_TO:
            return decide_modulus(exact(), "auto")
        if evidence := attempt(upper):
            return FoundModulus(upper, evidence, spot, f"the margin is too thin to decide at degree {len(p) - 1}")
    raise UndecidedError("no bound on the modulus was found")
