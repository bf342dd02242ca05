"""The exact response of a list of phases whose cosines are algebraic.

As e^(iψZ) = e^(iψ) diag(1, e^(-2iψ)), the top row of the product is (P, isQ) times the factor e^(iΣψ), where P and Q
are polynomials in a = cos(θ/2), and s = sin(θ/2). The first and last phases reach U00 through that factor alone.
"""

from collections.abc import Callable
from functools import reduce
from operator import add
from typing import NamedTuple

from certqsp.checker.algebraic.angles import PI, Angle
from certqsp.checker.algebraic.evaluation import Evaluator, shallow
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.core.budget import limit
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Powers, X
from certqsp.checker.language.terms import EntryOfPhases

MAX_STEPS = 256


class Complex(NamedTuple):
    real: FieldPolynomial
    imaginary: FieldPolynomial

    def turned(self, cosine: FieldPolynomial, sine: FieldPolynomial) -> "Complex":
        return Complex(self.real * cosine - self.imaginary * sine, self.real * sine + self.imaginary * cosine)


def exact_response(sequence: EntryOfPhases, evaluator: Evaluator) -> FieldPolynomial:
    require(not any(sequence.radii), "algebraic", "phases with radii have no one response")
    require(sequence.entry.name in ENTRIES, "algebraic", "this entry has no exact response")
    limit(sequence.centre.steps <= MAX_STEPS, f"an exact response has {MAX_STEPS} steps at most")
    phases = [evaluator.angle(shallow(phase)) for phase in sequence.centre.phases]
    angles = sequence.centre.in_wx(phases, PI)
    return ENTRIES[sequence.entry.name](angles, evaluator)


def _top_left(angles: list[Angle], evaluator: Evaluator) -> Complex:
    """U00 over e^(iΣψ). A signal takes (P, Q) to (aP - (1 - a²)Q, P + aQ)."""
    rotations = [evaluator.cosine_and_sine(angle * -2) for angle in angles[1:-1]]
    zero = evaluator.one * 0
    if len(angles) == 1:
        return Complex(evaluator.one, zero)
    p = Complex(_times_a(evaluator.one), zero)
    q = Complex(evaluator.one, zero)
    for cosine, sine in rotations:
        turned = q.turned(cosine, sine)
        q = Complex(*(u + _times_a(v) for u, v in zip(p, turned)))
        p = Complex(*(_times_a(u) - v for u, v in zip(q, turned)))
    return p


def _times_a(p: FieldPolynomial) -> FieldPolynomial:
    return p.mapped(lambda component: component * X)


def _amplitude(angles: list[Angle], evaluator: Evaluator) -> Complex:
    common_factor = evaluator.cosine_and_sine(reduce(add, angles))
    return _top_left(angles, evaluator).turned(*common_factor)


def _real(angles: list[Angle], evaluator: Evaluator) -> FieldPolynomial:
    return _amplitude(angles, evaluator).real


def _imaginary(angles: list[Angle], evaluator: Evaluator) -> FieldPolynomial:
    return _amplitude(angles, evaluator).imaginary


def _survival(angles: list[Angle], evaluator: Evaluator) -> FieldPolynomial:
    real, imaginary = _top_left(angles, evaluator)
    return real * real + imaginary * imaginary


def _transition(angles: list[Angle], evaluator: Evaluator) -> FieldPolynomial:
    """The survival probability is even in a, and a² = 1 - x."""
    survival = _survival(angles, evaluator)
    return 1 - survival.mapped(lambda even: Powers(even.numerators[::2], even.denominator).compose(1, -1))


ENTRIES: dict[str, Callable[[list[Angle], Evaluator], FieldPolynomial]] = {
    "transition": _transition,
    "real": _real,
    "imag": _imaginary,
    "survival": _survival,
}
