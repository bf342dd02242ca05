"""The largest ||p|^2 + |q|^2 - 1| on the unit circle, which is the greatest modulus of one polynomial."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude
from certqsp.checker.core.fields import Field
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.checker.language.terms import ExactPolynomial, Modulus, SquaredNorm
from certqsp.checker.series.complements import defect
from certqsp.errors import UndecidedError
from certqsp.model.claims import CircleDistanceClaim, ComplementClaim, Json
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed
from certqsp.processes import progress
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.targets import CircleTarget

FIRST_BITS = 80  # a heuristic: the binary places that show the defect of doubles, beside those for the digits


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

    enclosure = restated(search.enclose(digits, error))
    lower = enclosure.claim.lower or fmpq(0)
    if radius * 10 ** (digits + 1) > lower:
        raise UndecidedError("the coefficients were cut too short")
    if error is None or enclosure.claim.upper <= error:
        return enclosure
    if lower > error:
        point = {key: part for key, part in enclosure.evidence.items() if key != "bound"}
        return replace(enclosure, claim=ComplementClaim(q, error), evidence=point, holds=False).also(enclosure)
    return restated(search.decide(error)).also(enclosure)
