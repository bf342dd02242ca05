"""Questions about a box of polynomials, and about a polynomial whose constants are only enclosed."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Balls, PinnedBox
from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import at_x, decimal_exponent, exact_text, round_to, short_text
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample, in_balls, listed
from certqsp.prove.balls.constant_extremes import bracket_extremes
from certqsp.prove.balls.constants import decide_with_constants
from certqsp.prove.balls.every_member import prove_every
from certqsp.prove.balls.misprints import find_suspect
from certqsp.prove.balls.some_member import FoundMember, Obstruction, search_box
from certqsp.prove.distances import DistanceSearch, exact_curve
from certqsp.prove.question import Answer, Question
from certqsp.prove.targets import Target
from certqsp.subjects.box import PolynomialBox
from certqsp.subjects.polynomial import IrrationalPolynomial

VAGUE = fmpq(1, 100)  # digits that leave p this free on [0, 1] earn a warning
EMPTY = fmpq(1, 2)  # and with this much freedom either way, p may be anywhere between 0 and 1
SHOWN_DIGITS = 3  # of a member's distance from the input, and of a miss: only their sizes matter
WIDTH_DIGITS = 2  # of that freedom, which is a rough bound


def answer_box(subject: PolynomialBox, question: Question) -> Answer:
    box = subject.box
    found = search_box(box, question)
    if isinstance(found, Obstruction) and subject.larger is not None:
        box = subject.larger
        if isinstance(found := search_box(box, question), FoundMember):
            raise UndecidedError("a polynomial meets the claim at the very edge of the tolerance")
    draft: Draft[Claim]
    if isinstance(found, Obstruction):
        draft = replace(found.refutation(question), quantifier="some")
    else:
        draft = _for_every(box, question) if subject.leeway is None else _for_some(box, found)
    remarks = {} if draft.holds else _miss(box, draft, question)
    if subject.leeway is not None:
        remarks["accuracy"] = _accuracy(box)
        remarks |= _misprint(box, found, question) if isinstance(found, Obstruction) else {}
    if subject.rounded_to is not None:
        remarks["constants"] = f"the proof has them rounded to {exact_text(subject.rounded_to)}"
    return Answer(draft.about(in_balls(box)), remarks=remarks)


def _for_some(box: Balls, found: FoundMember) -> Draft[Claim]:
    """With the member's distance from the centre."""
    member = to_polynomial(found.coefficients, box.basis)
    distance = DistanceSearch(exact_curve(member), Target(listed(box.centres, box.basis), "the input"), [UNIT])
    some = replace(found.draft, quantifier="some", member=listed(found.coefficients, box.basis))
    return some.also(distance.enclose(SHOWN_DIGITS))


def _for_every(box: Balls, question: Question) -> Draft[Claim]:
    try:
        regions = prove_every(box, question)
    except Counterexample as failure:
        raise UndecidedError(
            "it depends on where the coefficients lie within their radii: some choices meet the claim, and one fails"
            f" {at_x(failure.x)}; to ask whether any choice meets it, give the midpoints and {argument('tolerance')}"
        ) from None
    evidence = {"example": listed(PinnedBox(box, question.pinned).example(), box.basis), "regions": regions}
    return Draft(question.claim, evidence, quantifier="every")


def answer_constants(subject: IrrationalPolynomial, question: Question) -> Answer | None:
    if question.target is not None:
        return None
    if question.of is None and not question.is_claim:
        if not all(interval.is_bounded for interval in question.on):
            raise InputError(
                "unless its constants are algebraic, a polynomial's extremes are enclosed on bounded intervals only"
            )
        return bracket_extremes(subject, question)
    draft = decide_with_constants(subject, question).about(subject.stated)
    remarks = {"equalities": "SymPy settled the assumed equalities exactly"} if draft.hypotheses else {}
    return Answer(draft, remarks=remarks if draft.holds else remarks | _miss(subject.box(), draft, question))


def _miss(box: Balls, refutation: Draft[Claim], question: Question) -> dict[str, str]:
    """How far the values at the witness are from those that are allowed."""
    if (x := refutation.witness) is None:
        return {}
    gap = min(abs(box.centre(x) - end) for end in question.allowed(x).finite_ends)
    return {"miss": f"by {short_text(gap - box.spread(box.values(x)), SHOWN_DIGITS)} or more"}


def _accuracy(box: Balls) -> str:
    width = box.width_on_unit_interval()
    text = f"the numbers fix p on [0, 1] to within {short_text(width, WIDTH_DIGITS)}"
    if width < VAGUE:
        return text
    advice = "give more digits" + (", or shifted Chebyshev coefficients" if box.basis == "monomial" else "")
    amount = "nothing" if width >= EMPTY else "little"
    return f"WARNING: {text}, which says {amount} about its values there; {advice}"


def _misprint(box: Balls, found: Obstruction, question: Question) -> dict[str, str]:
    if (suspect := find_suspect(box, question, found)) is None:
        return {}
    k = suspect.position
    which = f"coefficient {k} ({exact_text(box.centres[k])}, counting from 0 in ascending order)"
    return {"hint": f"{which} looks wrong: the others fit if it is near {_like(suspect.value, box.radii[k])}"}


def _like(value: fmpq, radius: fmpq) -> str:
    """A value to as many places as the number that it would replace."""
    if radius == 0:
        return short_text(value)
    return exact_text(round_to(value, fmpq(10) ** decimal_exponent(2 * radius)))
