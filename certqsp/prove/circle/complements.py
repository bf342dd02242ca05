"""The largest ||p|^2 + |q|^2 - 1| on the unit circle, which is the greatest modulus of one polynomial."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude, round_down, round_up
from certqsp.checker.core.fields import Field
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.checker.language.terms import ExactPolynomial, Modulus, SquaredNorm
from certqsp.checker.series.complements import defect
from certqsp.errors import UndecidedError, present
from certqsp.model.claims import CircleDistanceClaim, ComplementClaim, Json
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed
from certqsp.processes import progress
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.sup_norm import square_root_below

FIRST_BITS = 80  # a heuristic: the binary places that show the defect of doubles, beside those for the digits
LONG_FROM = 2**16  # a heuristic: the degree of the defect, twice that of p, from which cells take too long
ROUGH_DIGITS = 4  # a request for more is met by cells


def answer_complement(p: ExactPolynomial, q: Json, error: fmpq | None, digits: int) -> Draft[ComplementClaim]:
    """Long coefficients are cut short at first, since the tail of a list of doubles can reach 2^-1074."""
    norm = SquaredNorm(p, read_complex_polynomial(Field(q, "complement")))
    parts = [*p.parts, *norm.complement.parts]
    length = max(part.degree for part in parts) + 1
    bits = max(FIRST_BITS, -magnitude(error or fmpq(1))) + BITS_PER_DIGIT * digits + 2 * length.bit_length()
    if bits < max(part.denominator.bit_length() for part in parts):
        try:
            return _at_precision(norm, q, error, digits, bits)
        except UndecidedError:
            pass
    return _at_precision(norm, q, error, digits, None)


def _at_precision(
    norm: SquaredNorm, q: Json, error: fmpq | None, digits: int, bits: int | None
) -> Draft[ComplementClaim]:
    progress("adding the squared moduli")
    near = defect(norm, bits).says
    assert isinstance(near.q, Modulus) and isinstance(near.q.of, ExactPolynomial)
    radius = from_checker(near.radius)
    nought = CircleTarget(listed([fmpq(0)], "monomial"))
    search = CircleDistanceSearch(*near.q.of.in_powers(), nought, 0, radius)
    cut: Json = {} if bits is None else {"bits": bits}

    def restated(draft: Draft[CircleDistanceClaim]) -> Draft[ComplementClaim]:
        claim = ComplementClaim(q, draft.claim.upper, draft.claim.lower)
        return Draft(claim, draft.evidence | cut, draft.holds)

    is_long = near.q.of.real.degree > LONG_FROM and digits <= ROUGH_DIGITS
    enclosure = restated(_by_transforms(search) if is_long else search.enclose(digits, error))
    lower = enclosure.claim.lower or fmpq(0)
    if radius * 10 ** (digits + 1) > lower:
        raise UndecidedError("the coefficients were cut too short")
    if error is None or enclosure.claim.upper <= error:
        return enclosure
    if lower > error:
        point = {key: part for key, part in enclosure.evidence.items() if key != "bound"}
        return replace(enclosure, claim=ComplementClaim(q, error), evidence=point, holds=False).also(enclosure)
    return restated(search.decide(error)).also(enclosure)


def _by_transforms(search: CircleDistanceSearch) -> Draft[CircleDistanceClaim]:
    """A rougher enclosure, whose upper end a spectral factor shows."""
    from certqsp.prove.long_sup_norm import decide_long_modulus

    parts = [[from_checker(part[k]) for k in range(search.length)] for part in search.p]
    found = decide_long_modulus(CIRCLE, parts, lambda: present(search.exact))
    lower = max(square_root_below(found.spot.square, ROUGH_DIGITS + 2) - search.radius, fmpq(0))
    upper = round_up(found.upper + search.radius, ROUGH_DIGITS + 1)
    claim = CircleDistanceClaim(search.target, 0, upper, round_down(lower, ROUGH_DIGITS + 1))
    return Draft(claim, found.spot.evidence | found.bound)
