"""The greatest modulus of a subject, by the search that suits its basis and its degree."""

from collections.abc import Sequence
from functools import cache

from flint import fmpq

from certqsp.algebra.bases import over_common_denominator, to_polynomial
from certqsp.algebra.intervals import SEGMENT
from certqsp.algebra.rationals import magnitude, round_down, round_up, short_text
from certqsp.checker.language.classes import BOUNDED, CIRCLE, ModulusClass
from certqsp.checker.language.rounding import rounding_cost
from certqsp.errors import present
from certqsp.model.claims import Ends, ModulusClaim, RangeClaim
from certqsp.model.conversions import as_flint, as_powers, from_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.enclosures import parts_of
from certqsp.model.inputs import Decimals, Floats
from certqsp.prove.question import Answer, Question
from certqsp.prove.sup_norm import (
    DIGITS,
    DOUBLE_DIGITS,
    ComplexOnSegment,
    FoundModulus,
    OnCircle,
    OnSegment,
    Problem,
    decide_modulus,
    excess_of,
    to_the_excess,
)
from certqsp.subjects.gqsp import GqspAngles, bits_for
from certqsp.subjects.polynomial import RationalPolynomial

FOURIER_FROM = 20_001  # the degree above which the maximum is enclosed only to about 1/500
MODULUS_PLACES = 64  # binary, of an entry's enclosure: far more than the digits to which a maximum is enclosed
VISIBLE_EXCESS = fmpq(1, 1000)  # the enclosure of the maximum may be too wide to show a smaller one
# Heuristics, for polynomials with huge values, on which a search would take minutes and then pass the checker's limits.
HUGE_FROM = 1000  # coefficients
SURVEY_BITS = 2**22  # beyond these, the maximum on the circle is enclosed as for a high degree
SERIES_BITS = 2**25  # and beyond these, a polynomial is not taken to the Chebyshev basis


def answer_modulus(subject: RationalPolynomial, question: Question) -> Answer:
    of = present(question.modulus_of)
    is_real_in_powers = subject.given.basis == "monomial" and subject.given.imaginary is None
    if of is BOUNDED and is_real_in_powers and (end := _huge_at(subject.given.values, SERIES_BITS)):
        too_high = refutation(RangeClaim([SEGMENT], *SEGMENT), fmpq(end)).about(subject.stated)
        return Answer(too_high, remarks={"maximum": "none is enclosed, as the values are too large at this degree"})
    finding, rounding = _find_modulus(subject, of, question.method, question.digits)
    draft = finding.draft(of, rounding).about(subject.stated)
    if draft.holds:
        return Answer(draft, reason=finding.reason if finding.upper > 1 else "")
    excess = excess_of(finding.spot.square)
    remarks = {} if excess > VISIBLE_EXCESS else {"excess": f"there |p| is above 1 by {short_text(excess, 3)}"}
    return Answer(draft, remarks=remarks)


def enclose_modulus(angles: GqspAngles) -> Answer:
    """The greatest modulus of the entry, which settles that it is in the class."""
    enclosure = angles.enclosure((), bits_for(MODULUS_PLACES, angles.degree))
    radius = from_checker(enclosure.near.radius)
    found = OnCircle(*parts_of(enclosure.near)).enclose().draft(CIRCLE)
    lower, upper = found.claim.maximum
    least = round_down(max(lower - radius, fmpq(0)), DIGITS + 1)
    most = min(round_up(upper + radius, DIGITS + 1), fmpq(1))
    claim = ModulusClaim(CIRCLE, Ends(least, most), settles_membership=True)
    own = {"maximum": {"lower": str(lower), "upper": str(upper)}}
    return Answer(angles.carry(enclosure, Draft(claim, own | found.evidence)))


def _find_modulus(
    subject: RationalPolynomial, of: ModulusClass, method: str, digits: int
) -> tuple[FoundModulus, fmpq | None]:
    """With the cost of rounding the coefficients to doubles, if a factor is needed to bring p into the class."""
    given = subject.given
    parts = [given.values] if given.imaginary is None else [given.values, given.imaginary]
    degree = max(max(_nonzero(part), default=0) for part in parts)
    if given.basis == "bernstein":
        degree = max(0, *(to_polynomial(part, given.basis).degree() for part in parts))

    @cache
    def exact() -> Problem:
        real, imaginary = subject.term.parts
        if of is BOUNDED:
            return OnSegment(real) if given.imaginary is None else ComplexOnSegment(real, imaginary)
        if given.basis == "monomial":
            return OnCircle(real.to_powers(), imaginary.to_powers())
        return OnCircle(as_powers(as_flint(real)), as_powers(as_flint(imaginary)))

    has_transform = given.basis == of.basis and (of is CIRCLE or given.imaginary is None)
    is_long = degree >= FOURIER_FROM or (of is CIRCLE and any(_huge_at(part, SURVEY_BITS) for part in parts))
    if is_long and has_transform and method == "auto" and not digits:
        from certqsp.prove.long_sup_norm import CELLS_UP_TO, decide_long_modulus

        finding = decide_long_modulus(of, [part[: degree + 1] for part in parts], exact)
        excess = excess_of(finding.spot.square)
        if 0 < 2 * excess < finding.upper - 1 and degree < CELLS_UP_TO and finding.digits < DOUBLE_DIGITS:
            finding = to_the_excess(exact(), finding, digits=0)
    else:
        finding = decide_modulus(exact(), method, digits or DIGITS)
    rounding = None
    if finding.upper > 1 and given.basis in ("monomial", of.basis):
        rounding = from_checker(rounding_cost(*subject.term.parts))
    return finding, rounding


def _huge_at(powers: Sequence[fmpq], bits: int) -> int | None:
    """1 or -1, if as many numbers as there are coefficients, of the size of the value there, would pass these bits."""
    if len(powers) < HUGE_FROM or isinstance(powers, Floats | Decimals):
        return None
    p = over_common_denominator(powers)
    return next((end for end in (1, -1) if p(end) and magnitude(p(end)) * len(powers) > bits), None)


def _nonzero(values: Sequence[fmpq]) -> list[int]:
    if isinstance(values, Floats | Decimals):
        return list(values.nearest_doubles().nonzero()[0].tolist())
    return [k for k, c in enumerate(values) if c]
