"""Claims about input that stands for many polynomials, or for an irrational one."""

from dataclasses import dataclass, replace
from functools import partial

from flint import fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Box, Section
from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import (
    at_x,
    decimal_exponent,
    exact_text,
    from_fraction,
    magnitude,
    round_to,
    short_text,
)
from certqsp.api.claims.algebraic import Attempt
from certqsp.api.claims.bounds import Request
from certqsp.api.confirm import confirmed, remarked, undecided, within
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source, has_constants, printed_digits, within_tolerance
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.bridge import PROBABILITY_CLASSES
from certqsp.model.claims import MembershipClaim, RangeClaim
from certqsp.model.draft import Draft
from certqsp.model.inputs import Given
from certqsp.prove.balls.constant_extremes import bracket_extremes
from certqsp.prove.balls.constants import as_subject, decide_with_constants, enclose
from certqsp.prove.balls.every_member import prove_every
from certqsp.prove.balls.misprints import find_suspect
from certqsp.prove.balls.some_member import Member, Obstruction, search_box
from certqsp.prove.conditions import Conditions, of_class, of_distance, of_range
from certqsp.prove.distances import Distance, exact_curve
from certqsp.prove.evidence import Counterexample, in_balls, listed
from certqsp.prove.membership import default_class
from certqsp.prove.targets import Target
from certqsp.report.bounds import report_bracketed_extremes
from certqsp.report.content import Remark
from certqsp.report.inexact import report_constants, report_every, report_none, report_some

VAGUE = fmpq(1, 100)  # digits that leave p this free on [0, 1] earn a warning
EMPTY = fmpq(1, 2)  # and with this much freedom either way, p may be anywhere between 0 and 1
SHOWN_DIGITS = 3  # of a member's distance from the input, and of a miss: only their sizes matter
WIDTH_DIGITS = 2  # of that freedom, which is a rough bound
CONSTANTS_BITS = 2**13  # the least precision of constants beside a tolerance, as `verify --against` has it
CONSTANTS_SHARE = fmpq(1, 10**9)  # of a tolerance, spent on rounding irrational constants


@dataclass(frozen=True)
class Question:
    conditions: Conditions
    method: str


def question_of(request: Request) -> Question:
    if not request.is_claim:
        raise InputError(
            f"rounded digits and balls need a claim: give {argument('min')}, {argument('max')} or {argument('error')}"
        )
    if request.target is not None and request.error is not None:
        conditions = of_distance(request.target, request.on, request.error)
    else:
        conditions = of_range(request.on, request.low, request.high, request.method)
    return Question(conditions, request.method)


def answer_inexact(source: Source, given: Given, question: Question) -> Result | None:
    """The answer, or None if the input stands for one exact polynomial after all."""
    radius = source.radius()
    if has_constants(given) and not source.rounded:
        return _near_constants(given, radius, question) if radius else _for_constants(given, question)
    if source.rounded or radius:
        box = within_tolerance(given, list(given.values), radius) if radius else printed_digits(given)
        where = f"within {short_text(radius)} of each coefficient" if radius else "within the printed digits"
        return _for_some(box, where, question) if any(box.radii) else None
    if given.radii and any(given.radii):
        return _for_every(Box(given.basis, list(given.values), list(given.radii)), question)
    return None


def _for_some(box: Box, where: str, question: Question) -> Result:
    found = search_box(box, question.conditions)
    if isinstance(found, Obstruction):
        return remarked(_none(box, found, where, question), _accuracy(box), _misprint(box, found, question))
    member = to_polynomial(found.coefficients, box.basis)
    distance = Distance(exact_curve(member), Target(listed(box.centres, box.basis), "the input"), [UNIT])
    some = replace(found.draft, quantifier="some", member=listed(found.coefficients, box.basis))
    draft = some.about(in_balls(box)).also(distance.enclose(SHOWN_DIGITS))
    return remarked(confirmed(draft, partial(report_some, where=where)), _accuracy(box))


def _misprint(box: Box, found: Obstruction, question: Question) -> Remark | None:
    suspect = find_suspect(box, question.conditions, found)
    if suspect is None:
        return None
    k = suspect.position
    which = f"coefficient {k} ({exact_text(box.centres[k])}, counting from 0 in ascending order)"
    return Remark("hint", f"{which} looks wrong: the others fit if it is near {_like(suspect.value, box.radii[k])}")


def _like(value: fmpq, radius: fmpq) -> str:
    """A value to as many places as the number that it would replace."""
    if radius == 0:
        return short_text(value)
    unit = fmpq(10) ** decimal_exponent(2 * radius)
    return exact_text(round_to(value, unit))


def _accuracy(box: Box) -> Remark:
    width = box.width_on_unit_interval()
    text = f"the numbers fix p on [0, 1] to within {short_text(width, WIDTH_DIGITS)}"
    if width < VAGUE:
        return Remark("accuracy", text)
    advice = "give more digits" + (", or shifted Chebyshev coefficients" if box.basis == "monomial" else "")
    amount = "nothing" if width >= EMPTY else "little"
    return Remark("accuracy", f"WARNING: {text}, which says {amount} about its values there; {advice}")


def _none(box: Box, found: Obstruction, where: str, question: Question) -> Result:
    draft = Draft(question.conditions.claim, found.evidence(), holds=False, quantifier="some")
    result = confirmed(draft.about(in_balls(box)), partial(report_none, where=where))
    return remarked(result, _miss(box, result, question))


def _miss(box: Box, result: Result, question: Question) -> Remark | None:
    """How far the values at the witness are from those that are allowed."""
    if result.witness is None or result.witness.x is None:
        return None
    x = from_fraction(result.witness.x)
    gap = min(abs(box.centre(x) - end) for end in question.conditions.allowed(x).finite_ends)
    return Remark("miss", f"by {short_text(gap - box.spread(box.values(x)), SHOWN_DIGITS)} or more")


def _for_every(box: Box, question: Question) -> Result:
    conditions = question.conditions
    found = search_box(box, conditions)
    if not isinstance(found, Member):
        return _none(box, found, "in the balls", question)
    try:
        regions = prove_every(box, conditions, question.method)
    except Counterexample as failure:
        raise UndecidedError(
            "it depends on where the coefficients lie within their radii: some choices meet the claim, and one fails"
            f" {at_x(failure.x)}; to ask whether any choice meets it, give the midpoints"
            f" and {argument('tolerance')}"
        ) from None
    evidence = {"example": listed(Section(box, conditions.pinned).example(), box.basis), "regions": regions}
    return confirmed(Draft(conditions.claim, evidence, quantifier="every").about(in_balls(box)), report_every)


def _for_constants(given: Given, question: Question) -> Result:
    """Exactly if the constants are algebraic, and otherwise by enclosures."""
    attempt = Attempt(as_subject(given))
    claim = question.conditions.claim
    exact = None
    if isinstance(claim, MembershipClaim):
        exact = attempt.certify(claim.of, question.method)
    elif isinstance(claim, RangeClaim):
        exact = attempt.range(claim, question.method)
    if exact is not None:
        return exact
    return remarked(within(None, partial(_by_enclosures, given, question)), attempt.obstacle)


def bound_constants(given: Given, request: Request) -> Result:
    """The extremes, or the distance from a target, of a polynomial with irrational constants."""
    attempt = Attempt(as_subject(given))
    if (exact := attempt.bound(request)) is not None:
        return exact
    if request.target is None:
        return remarked(_bracketed_extremes(given, request), attempt.obstacle)
    why = f" ({attempt.obstacle.text})" if attempt.obstacle else ""
    needed = f"{argument('target')} must be a polynomial, and the constants of both algebraic"
    raise InputError(f"beside irrational constants, {needed}{why}")


def _by_enclosures(given: Given, question: Question) -> Result:
    draft = decide_with_constants(given, question.conditions, question.method).about(as_subject(given))
    result = confirmed(draft, report_constants)
    if draft.hypotheses:
        result = remarked(result, Remark("equalities", "SymPy settled the assumed equalities exactly"))
    if result.witness is not None:
        result = remarked(result, _miss(enclose(given), result, question))
    return result


def _bracketed_extremes(given: Given, request: Request) -> Result:
    if not all(interval.is_bounded for interval in request.on):
        raise InputError(
            "unless its constants are algebraic, a polynomial's extremes are enclosed on bounded intervals only"
        )
    draft, degree = bracket_extremes(given, request.on, request.digits, request.method)
    return replace(confirmed(draft.about(as_subject(given)), report_bracketed_extremes), degree=degree)


def _near_constants(given: Given, radius: fmpq, question: Question) -> Result:
    """The constants are rounded, and the box about them is a shade smaller to prove, or larger to refute."""
    unit = fmpq(10) ** decimal_exponent(radius * CONSTANTS_SHARE)
    enclosed = enclose(given, max(CONSTANTS_BITS, -2 * magnitude(unit)))
    if max(enclosed.radii) > unit / 2:
        raise UndecidedError("the constants cannot be evaluated to within the tolerance")
    centres = [round_to(c, unit) for c in enclosed.centres]
    where = f"within {short_text(radius)} of each coefficient"
    smaller, larger = (within_tolerance(given, centres, radius + side * unit) for side in (-1, 1))
    if isinstance(search_box(smaller, question.conditions), Member):
        result = _for_some(smaller, where, question)
    elif (result := _for_some(larger, where, question)).verdict == "proved":
        raise UndecidedError("a polynomial meets the claim at the very edge of the tolerance")
    return remarked(result, Remark("constants", f"the proof has them rounded to {exact_text(unit)}"))


def certify_inexact(source: Source, given: Given, class_name: str | None, method: str) -> Result | None:

    centre = enclose(given).centre if has_constants(given) else to_polynomial(given.values, given.basis)
    name = class_name or _likely_class(source, given, centre(1), centre.degree())
    try:
        result = answer_inexact(source, given, Question(of_class(PROBABILITY_CLASSES[name], method), method))
    except UndecidedError as reason:
        result = undecided(reason)
    if result is None:
        return None
    if result.degree is not None and has_constants(given):
        return result
    degree = len(result.coefficients) - 1 if result.coefficients else max(centre.degree(), 0)
    return replace(result, class_name=name, degree=degree)


def _likely_class(source: Source, given: Given, value_at_one: fmpq, degree: int) -> str:
    """By p(1), unless the digits leave it free to be 0 or 1; then by the parity of the degree."""
    radius = source.radius()
    if radius:
        radii = [radius] * (degree + 1)
    else:
        stated = given.half_units if source.rounded else given.radii
        radii = list(stated or [fmpq(0)])
    spread = radii[-1] if given.basis == "bernstein" else sum(radii)
    if max(abs(value_at_one), abs(value_at_one - 1)) > spread:
        return default_class(value_at_one).name
    return "P" if degree % 2 else "Q"
