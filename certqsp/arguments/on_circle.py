"""The subject and the target of `bound` on the unit circle."""

from dataclasses import replace

from certqsp.arguments.circle_target import read_circle_target
from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.polynomial import Source, require_undisguised
from certqsp.arguments.posing import Posed
from certqsp.arguments.target_phases import PREFIX, TargetOptions, opened, require_own_unit
from certqsp.checker.language.classes import CIRCLE
from certqsp.errors import InputError, argument
from certqsp.model.enclosures import parts_of
from certqsp.model.inputs import Given
from certqsp.prove.question import Question
from certqsp.reading import load
from certqsp.reading.messages import located
from certqsp.reading.statements import design_shift
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.polynomial import RationalPolynomial

ROUGH_BITS = 80  # enough to tell one power of z from another


def pose_on_circle(source: Source, aim: Source | None, options: TargetOptions, question: Question) -> Posed:
    """`aim` is the target."""
    place = argument("on", "circle")
    if question.bounds.finite_ends:
        raise InputError(
            f"on the circle p is complex, so {argument('min')} and {argument('max')} do not apply;"
            f" to bound |p|, give {argument('target', 0)} and {argument('error')}"
        )
    if question.method != "auto":
        raise InputError(f"{argument('method')} does not go with {place}")
    if aim is None and is_gqsp(source):
        angles, reading = read_gqsp_angles(source)
        return Posed(source, angles, Question(modulus_of=CIRCLE), reading)
    if aim is None:
        raise InputError(
            f"{place} needs a {argument('target')}; for the greatest |p|, give {argument('target', 0)},"
            f" or certify with {argument('class_name', 'circle')}"
        )
    aim, as_angles = opened(aim, options)
    if as_angles is not None:
        return _two_sequences(source, as_angles, question)
    target = read_circle_target(aim, "select_target")
    if target.is_list and (is_gqsp(source) or source.is_phases or not source.loaded.is_bare_list):
        source = source.without_options()
    subject, reading = read_gqsp_angles(source) if is_gqsp(source) else _polynomial(source, place)
    cleared = subject.given.shift if isinstance(subject, RationalPolynomial) else 0
    question = replace(question, circle_target=target, shift=cleared - target.shift)
    if not isinstance(source.polynomial, Given):
        _require_shift_written(subject, question, design_shift(source.loaded.content), target.design_shift)
    return Posed(source, subject, question, reading, f"f is {target.name}")


def pose_complement(source: Source, complement: Source, question: Question) -> Posed:
    """The options for a bare list describe whichever of the two is one."""
    option = argument("complement")
    if question.method != "auto":
        raise InputError(f"{argument('method')} does not go with {option}")
    if is_gqsp(source) or source.is_phases or source.vary is not None:
        raise InputError(f"{option} takes two polynomials; a sequence is unitary, so its own complement is exact")
    with located("the complement"):
        loaded = load(complement.unwrapped, select=complement.select, option="select_complement")
        complement = replace(complement, polynomial=loaded, select=None)
        q, name = _polynomial(complement if loaded.is_bare_list else complement.without_options(), option)
    if loaded.is_bare_list and not source.loaded.is_bare_list:
        source = source.without_options()
    p, reading = _polynomial(source, option)
    return Posed(source, p, replace(question, complement=q.stated), reading, f"q is {name}")


def _polynomial(source: Source, place: str) -> tuple[RationalPolynomial, str]:
    if source.is_phases:
        raise InputError(f"{place} takes a polynomial in z; these phases give a function on an interval")
    given = source.read()
    if source.is_inexact(given):
        raise InputError(
            f"{place} takes rational coefficients: no balls, irrational constants,"
            f" {argument('rounded')} or {argument('tolerance')}"
        )
    require_undisguised(given)
    return RationalPolynomial(given), given.description


def _two_sequences(source: Source, aim: Source, question: Question) -> Posed:
    if not is_gqsp(source):
        raise InputError("the target is a list of angles, so on the circle the input must be those of gqsp")
    angles, reading = read_gqsp_angles(source)
    with located("the target"):
        if not is_gqsp(aim):
            raise InputError("its phases give a function on an interval, and cannot be compared with those of gqsp")
        other, description = read_gqsp_angles(aim, PREFIX)
    require_own_unit(angles.unit, aim, stated=other.unit != "radians")
    return Posed(source, angles, replace(question, other=other), reading, description)


def _require_shift_written(subject: RationalPolynomial | GqspAngles, question: Question, own: int, its: int) -> None:
    """A saved design is near z^k F, and its file says so. Whoever compares it with F itself expects k to be applied."""
    if not (k := own - its):
        return
    from certqsp.prove.circle.guesses import is_nearer_when_shifted

    p = parts_of(subject.near(ROUGH_BITS)) if isinstance(subject, GqspAngles) else subject.term.in_powers()
    if is_nearer_when_shifted(p, question, k):
        raise InputError(
            f"{'the target' if its else 'the input'} states a shift, which is not applied on reading, and the input is"
            f" nearer to z^{k} times the {argument('target')} than to the target itself; write that factor into the"
            " formula"
        )
