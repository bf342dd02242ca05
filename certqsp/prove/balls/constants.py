"""Claims about a polynomial with irrational coefficients, through boxes that enclose it ever more tightly."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Balls, PinnedBox, dot
from certqsp.algebra.rationals import magnitude, power_of_two, round_to, simplest_between
from certqsp.checker.enclosures.constants import SANITY_BITS
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.claims import Claim, CoefficientIs, Hypothesis, Json, ValueIs
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample, binary_text
from certqsp.model.inputs import Given
from certqsp.processes import progress
from certqsp.prove.balls.candidates import decide_candidate
from certqsp.prove.balls.every_member import prove_every
from certqsp.prove.balls.no_member import at_point
from certqsp.prove.question import Question
from certqsp.subjects.polynomial import IrrationalPolynomial

PRECISIONS = (128, 512, 2048, SANITY_BITS)  # a heuristic ladder, in bits
SPARE_BITS = 16  # by which another checker's balls may be wider
TOUCHES = (
    "the polynomial touches a bound, or comes too near to tell, so that no enclosure of its constants"
    " can settle the claim; {tolerance} T asks instead whether a polynomial within T of it meets the claim"
)


def _widened(box: Balls) -> Balls:
    """A box of short numbers that holds every enclosure about as tight as this one. What is exact stays so."""
    radii = [power_of_two(magnitude(r) + SPARE_BITS) if r else r for r in box.radii]
    centres = [round_to(c, r) if r else c for c, r in zip(box.centres, radii)]
    return Balls(box.basis, centres, radii)


def decide_with_constants(p: IrrationalPolynomial, question: Question) -> Draft[Claim]:
    finest = _widened(p.box())
    for x, _ in question.pinned:
        if obstruction := at_point(finest, question, x):
            refuted = obstruction.refutation(question)
            return replace(refuted, evidence={"bits": SANITY_BITS} | refuted.evidence)
    draft = _at_rising_precision(p, question, {})
    if draft is None and (exact := _rational_coefficients(p.given, finest)):
        draft = _at_rising_precision(p, question, exact)
    if draft is None:
        raise UndecidedError(TOUCHES.format(tolerance=argument("tolerance")))
    return draft


def _at_rising_precision(p: IrrationalPolynomial, question: Question, exact: dict[int, fmpq]) -> Draft[Claim] | None:
    for bits in PRECISIONS:
        progress(f"enclosing the constants to {bits} bits")
        try:
            box = _widened(p.box(bits))
        except InputError:  # too few bits to tell that a constant is defined
            continue
        centres = [exact.get(k, c) for k, c in enumerate(box.centres)]
        box = replace(box, centres=centres, radii=[fmpq(0) if k in exact else r for k, r in enumerate(box.radii)])
        assuming = [CoefficientIs(k, c) for k, c in exact.items()]
        if draft := _decide_in(box, p.given, question, assuming):
            return replace(draft, evidence={"bits": bits, **draft.evidence})
    return None


def _decide_in(box: Balls, given: Given, question: Question, assuming: Sequence[Hypothesis]) -> Draft[Claim] | None:
    trial = decide_candidate(to_polynomial(PinnedBox(box, question.pinned).example(), box.basis), question)
    if not trial.holds:
        if trial.witness is None or not (obstruction := at_point(box, question, trial.witness)):
            return None
        return replace(obstruction.refutation(question), hypotheses=assuming)
    try:
        regions = prove_every(box, question)
    except Counterexample:
        return None
    for x, y in question.pinned:
        if box.spread(box.values(x)) or dot(box.values(x), box.centres) != y:
            if not _takes_value(given, box.values(x), x, y):
                raise UndecidedError(
                    f"p({x}) agrees with {y} to thousands of digits, but SymPy cannot show that they are equal;"
                    f" {argument('tolerance')} T asks instead whether a member lies within T"
                )
            assuming = [*assuming, ValueIs(x, y)]
    return Draft(question.claim, {"enclosure": _stored(box), "regions": regions}, hypotheses=assuming)


def _stored(box: Balls) -> Json:
    """The signs of `regions` are replayed exactly, so they need the very box that they were found for."""
    centres, radii = ([binary_text(to_checker(x)) for x in numbers] for numbers in (box.centres, box.radii))
    return {"basis": box.basis, "coefficients": centres, "radii": radii}


def _takes_value(given: Given, basis_values: list[fmpq], x: fmpq, y: fmpq) -> bool:
    from certqsp.algebra.identities import VARIABLE, is_zero, rational, to_sympy

    progress(f"settling p({x}) with SymPy")
    if given.formula is not None:
        return is_zero(to_sympy(given.formula).subs(VARIABLE, rational(x)) - rational(y))
    return is_zero(sum(to_sympy(c) * rational(e) for c, e in zip(given.constants or (), basis_values)) - rational(y))


def _rational_coefficients(given: Given, finest: Balls) -> dict[int, fmpq]:
    """The coefficients that are rational, though their enclosures cannot show it."""
    guesses = {k: simplest_between(c - r, c + r) for k, (c, r) in enumerate(zip(finest.centres, finest.radii)) if r}
    guesses = {k: guess for k, guess in guesses.items() if guess.height_bits() < SANITY_BITS // 4}
    if not guesses:
        return {}
    from certqsp.algebra.identities import VARIABLE, is_zero, rational, to_sympy

    progress("settling coefficients with SymPy")
    if given.formula is not None:
        expanded = to_sympy(given.formula).expand()
        return {k: c for k, c in guesses.items() if is_zero(expanded.coeff(VARIABLE, k) - rational(c))}
    return {k: c for k, c in guesses.items() if is_zero(to_sympy((given.constants or ())[k]) - rational(c))}
