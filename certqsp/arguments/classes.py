"""The subject and the class of `certify`."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import SEGMENT
from certqsp.arguments.polynomial import Source, as_short_series, require_real, require_undisguised
from certqsp.arguments.posing import Posed
from certqsp.arguments.subjects import polynomial_subject
from certqsp.checker.language.classes import CIRCLE, MODULUS_CLASSES, PROBABILITY_CLASSES, P, ProbabilityClass, Q
from certqsp.errors import InputError, argument
from certqsp.model.inputs import Given
from certqsp.prove.membership import default_class
from certqsp.prove.question import Question
from certqsp.prove.settle import ROUGH_DIGITS
from certqsp.subjects.polynomial import RationalPolynomial


def pose_class(source: Source, class_name: str | None, method: str, digits: int) -> Posed:
    if not source.is_expression:  # which is answered without loading the readers of angles
        from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles

        if is_gqsp(source):
            if class_name not in (None, CIRCLE.name):
                raise InputError(f"the angles of gqsp have the class {CIRCLE.name}, not {class_name}")
            angles, reading = read_gqsp_angles(source)
            return Posed(source, angles, Question(modulus_of=CIRCLE), reading)
    if source.is_phases:
        return _phases(source, class_name)
    given = source.read()
    if class_name in MODULUS_CLASSES:
        return _modulus(source, given, class_name, method, digits)
    require_real(given, f"the class {class_name or 'P or Q'}")
    subject = polynomial_subject(source, given)
    of = PROBABILITY_CLASSES[class_name] if class_name else _likely_class(source, given, subject.centre)
    return Posed(source, subject, Question(of=of, method=method), given.description)


def _phases(source: Source, class_name: str | None) -> Posed:
    from certqsp.arguments.on_intervals import pose_phases
    from certqsp.arguments.phase_list import read_phases

    phases, _, reading = read_phases(source)
    if class_name == "bounded" and phases.entry != "transition":
        return pose_phases(source, phases, Question([SEGMENT], SEGMENT, digits=ROUGH_DIGITS), reading)
    if phases.entry != "transition" or class_name not in (None, *PROBABILITY_CLASSES):
        raise InputError(
            "phases have the class P or Q for their transition entry, and need"
            f" {argument('class_name', 'bounded')} for the others"
        )
    own = P if phases.steps % 2 else Q
    return Posed(source, phases, Question(of=PROBABILITY_CLASSES[class_name] if class_name else own), reading)


def _modulus(source: Source, given: Given, name: str, method: str, digits: int) -> Posed:
    """For inexact input, the class bounded is a range."""
    if name == "circle":
        require_undisguised(given)
        if source.is_inexact(given):
            raise InputError(
                "the class circle takes rational coefficients: no balls, irrational constants,"
                f" {argument('rounded')} or {argument('tolerance')}"
            )
    elif given.is_laurent or source.is_inexact(given):
        require_real(given, "the class bounded" if given.is_laurent else "the class bounded, with inexact input,")
    elif source.is_expression:
        given = as_short_series(given)
    subject = polynomial_subject(source, given)
    question = Question([SEGMENT], SEGMENT, method=method)
    if isinstance(subject, RationalPolynomial):
        question = Question(modulus_of=MODULUS_CLASSES[name], digits=digits, method=method)
    return Posed(source, subject, question, given.description)


def _likely_class(source: Source, given: Given, centre: fmpq_poly) -> ProbabilityClass:
    """By p(1), unless the digits leave it free to be 0 or 1; then by the parity of the degree."""
    if radius := source.radius():
        radii = [radius] * (centre.degree() + 1)
    else:
        radii = list((given.half_units if source.rounded else given.radii) or [fmpq(0)])
    spread = radii[-1] if given.basis == "bernstein" else sum(radii)
    if max(abs(centre(1)), abs(centre(1) - 1)) > spread:
        return default_class(centre(1))
    return P if centre.degree() % 2 else Q
