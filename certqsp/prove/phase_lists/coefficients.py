"""The coefficients of a response, as decimals within a radius."""

from flint import fmpq

from certqsp.algebra.rationals import round_to, round_up
from certqsp.model.bridge import ENTRIES
from certqsp.model.claims import CoefficientsClaim
from certqsp.model.conversions import as_flint, from_checker
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.phase_lists.precision import BITS_PER_DIGIT

GUARD_BITS = 64  # a heuristic: room for the rounding of the product

# Proved bounds, which the checker uses too.
CHEBYSHEV_GROWTH = fmpq(2)  # a function within r of 0 has Chebyshev coefficients within 2r of 0
MONOMIAL_GROWTH = fmpq(6)  # the sizes of the coefficients of T_k(2x - 1) add up to less than 6^k


def degree_of_response(phases: Phases) -> int:
    return phases.steps * ENTRIES[phases.entry].degree_per_step


def enclose_coefficients(phases: Phases, basis: str, places: int) -> Draft[CoefficientsClaim]:
    """The basis is "monomial" or the entry's own."""
    count = degree_of_response(phases) + 1
    growth = CHEBYSHEV_GROWTH
    if basis == "monomial":
        growth *= MONOMIAL_GROWTH**count
    bits = BITS_PER_DIGIT * places + growth.height_bits() + GUARD_BITS
    curve = phases.curve(bits)
    exact = as_flint(curve.centre) if basis == "monomial" else [from_checker(curve.centre[k]) for k in range(count)]
    last_place = fmpq(10) ** -places
    coefficients = [round_to(exact[k], last_place) for k in range(count)]
    radius = round_up(last_place / 2 + growth * from_checker(curve.radius), 1)
    return Draft(CoefficientsClaim(basis, coefficients, radius), {"bits": bits}).about(phases.subject())
