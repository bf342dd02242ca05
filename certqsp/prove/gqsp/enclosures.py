"""Evidence about the top left entry of a gqsp sequence, by way of an exact polynomial that is near it."""

from typing import NamedTuple

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.rationals import round_down, round_up
from certqsp.model.bridge import CIRCLE, Polynomial, Powers
from certqsp.model.claims import Enclosure, Json, ModulusClaim
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import Tube
from certqsp.prove.evidence import complex_powers
from certqsp.prove.sup_norm import DIGITS, OnCircle

GUARD_BITS = 32  # the radius of a product of 2^17 rotations is below 2^25 of its last places


class Centre(NamedTuple):
    """A polynomial, and a radius about it that holds the entry however a checker rounds."""

    real: Powers
    imaginary: Powers
    radius: fmpq

    def polynomial(self) -> Json:
        """As a claim states it."""
        return complex_powers(self.real, self.imaginary)

    def enclosure(self) -> Json:
        return self.polynomial() | {"radius": str(self.radius)}


def reach_with_room(tube: Tube, real: Polynomial, imaginary: Polynomial) -> fmpq:
    """Another checker's coefficients may each differ from ours by twice the radius."""
    length = max(tube.real.degree, tube.imaginary.degree, 0) + 1
    return round_up(from_checker(tube.reach(real, imaginary) + 4 * length * tube.radius), 2)


def bits_for(places: int, degree: int) -> int:
    """The precision at which that room is below 2^-places."""
    return places + GUARD_BITS + (degree + 1).bit_length()


def centre_of(tube: Tube, places: int) -> Centre:
    """With coefficients of that many binary places."""
    unit = 1 << places
    real, imaginary = (
        Powers((round(mpq(c * unit, part.denominator)) for c in part.numerators), unit)
        for part in (tube.real, tube.imaginary)
    )
    return Centre(real, imaginary, reach_with_room(tube, real, imaginary))


def enclose_modulus(centre: Centre) -> Draft[ModulusClaim]:
    """The greatest modulus of the entry, which settles that it is in the class."""
    found = OnCircle(centre.real, centre.imaginary).enclose().draft(CIRCLE)
    lower, upper = found.claim.maximum
    widened = Enclosure(
        round_down(max(lower - centre.radius, fmpq(0)), DIGITS + 1),
        min(round_up(upper + centre.radius, DIGITS + 1), fmpq(1)),
    )
    own = {"enclosure": centre.enclosure(), "maximum": {"lower": str(lower), "upper": str(upper)}}
    return Draft(ModulusClaim(CIRCLE, widened, settles_membership=True), own | found.evidence)
