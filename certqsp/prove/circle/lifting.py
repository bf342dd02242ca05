"""Complex distances on [-1, 1], as distances on the unit circle, where x = (z + 1/z)/2."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.terms import ComplexFormula, ExactPolynomial
from certqsp.checker.series.lifting import lifted
from certqsp.errors import InputError, UndecidedError, present
from certqsp.model.claims import CircleDistanceClaim, DistanceBoundClaim, DistanceClaim
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import parts_of
from certqsp.model.evidence import complex_powers
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.laurent import Laurent
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.question import Answer, Question
from certqsp.prove.targets import Target
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.polynomial import RationalPolynomial

REAL_PART = ["/", ["+", "z", ["conj", "z"]], "2"]  # as the checker writes it


@contextmanager
def naming_x() -> Iterator[None]:
    """The searches on the circle name a place by its angle."""
    try:
        yield
    except UndecidedError as reason:
        if "θ" not in str(reason):
            raise
        raise UndecidedError(f"{reason}; here x is cos θ") from None


def series_degree(term: object) -> int:
    """0 for anything but a list of coefficients."""
    return max(0, *(part.degree for part in term.parts)) if isinstance(term, ExactPolynomial) else 0


def in_powers_of_z(p: ExactPolynomial, shift: int) -> tuple[Powers, Powers]:
    """The parts of z^shift p(x)."""
    above = lifted(p, shift)
    assert isinstance(above, ExactPolynomial)
    return above.in_powers()


def _in_z(tree: object) -> object:
    if isinstance(tree, list):
        return [tree[0], *map(_in_z, tree[1:])]
    return REAL_PART if tree == "x" else tree


def target_above(target: Target, shift: int) -> CircleTarget:
    """A formula is f(x) itself. A polynomial is multiplied by z^shift, which must clear its negative powers."""
    if isinstance(target.term, ComplexFormula):
        return CircleTarget({"formula": _in_z(target.claim["complex"])}, target.name)
    assert isinstance(target.term, ExactPolynomial)
    return CircleTarget(complex_powers(*in_powers_of_z(target.term, shift)), target.name, shift)


def search_above(p: ExactPolynomial, target: Target, series: Laurent | None = None) -> CircleDistanceSearch:
    shift = max(series_degree(p), series_degree(target.term))
    above = target_above(target, shift)
    return CircleDistanceSearch(*in_powers_of_z(p, shift), above, shift - above.shift, series=series)


def lowered(above: Draft[CircleDistanceClaim], target: Target) -> Draft[DistanceClaim | DistanceBoundClaim]:
    """What a `search_above` found, as a claim in x."""
    lower, upper = above.claim.lower, above.claim.upper
    claim: DistanceClaim | DistanceBoundClaim = DistanceBoundClaim([SEGMENT], target.claim, upper)
    if lower is not None:
        claim = DistanceClaim([SEGMENT], target.claim, lower, upper)
    x = fmpq(above.evidence["re"]) if "re" in above.evidence else None
    return Draft(claim, {"circle": above.evidence}, above.holds, x)


def answer_from_circle(subject: RationalPolynomial | GqspAngles, question: Question) -> Answer:
    """The entry of gqsp angles is divided by z to the question's shift."""
    target, error, digits = present(question.target), question.error, question.digits
    if question != Question([SEGMENT], error=error, target=target, shift=question.shift, digits=digits):
        raise InputError("a complex distance is measured plainly: it takes no weight, method or error in the angles")
    evidence = {}
    if isinstance(subject, GqspAngles):
        enclosure = subject.enclosure((), subject.precisions(digits, error, question.bounds)[0])
        evidence = enclosure.evidence
        above = target_above(target, question.shift)
        radius = from_checker(enclosure.near.radius)
        search = CircleDistanceSearch(*parts_of(enclosure.near), above, question.shift - above.shift, radius)
    else:
        search = search_above(subject.term, target)
    with naming_x():
        found = search.enclose(digits) if error is None else search.decide(error)
    outer = {key: evidence[key] for key in evidence.keys() & {"bits"}}
    inner = {key: evidence[key] for key in evidence.keys() & {"enclosure"}}
    draft = lowered(replace(found, evidence=inner | found.evidence), target)
    return Answer(replace(draft, evidence=outer | draft.evidence, subject=subject.stated, shift=question.shift))
