"""The coefficients of a sequence's polynomial, as decimals within a radius."""

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude, round_to, round_up
from certqsp.model.claims import CoefficientsClaim
from certqsp.model.conversions import as_flint, from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import centre_of, parts_of
from certqsp.subjects.gqsp import GqspAngles, bits_for
from certqsp.subjects.phases import Phases

GUARD_BITS = 64  # a heuristic: room for the rounding of a product of phases
COMPLEX_RADIUS = fmpq(4, 5)  # of the last place: rounding both parts moves a coefficient by at most 1/√2 of it
SPARE_BITS = 8  # so that the rest of that radius covers the product's own

# Proved bounds, which the checker uses too.
CHEBYSHEV_GROWTH = fmpq(2)  # a function within r of 0 has Chebyshev coefficients within 2r of 0
MONOMIAL_GROWTH = fmpq(6)  # the sizes of the coefficients of T_k(2x - 1) add up to less than 6^k


def enclose_coefficients(sequence: Phases | GqspAngles, basis: str, places: int) -> Draft[CoefficientsClaim]:
    """The basis is "monomial" or the entry's own."""
    powers = range(sequence.degree + 1)
    unit = fmpq(10) ** -places
    if isinstance(sequence, GqspAngles):
        bits = bits_for(SPARE_BITS - magnitude(unit), degree=0)
        real, imaginary = ([round_to(from_checker(p[k]), unit) for k in powers] for p in parts_of(sequence.near(bits)))
        return Draft(CoefficientsClaim(basis, real, COMPLEX_RADIUS * unit, imaginary), {"bits": bits}).about(
            sequence.stated
        )
    growth = CHEBYSHEV_GROWTH
    if basis == "monomial":
        growth *= MONOMIAL_GROWTH ** len(powers)
    bits = BITS_PER_DIGIT * places + growth.height_bits() + GUARD_BITS
    near = sequence.near(bits)
    series = centre_of(near)
    exact = as_flint(series) if basis == "monomial" else [from_checker(series[k]) for k in powers]
    radius = round_up(unit / 2 + growth * from_checker(near.radius), 1)
    claim = CoefficientsClaim(basis, [round_to(exact[k], unit) for k in powers], radius)
    return Draft(claim, {"bits": bits}).about(sequence.stated)
