"""The checker's numbers and objects, as the figures of a result and as text."""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import ctx, fmpq, fmpq_poly
from gmpy2 import mpq

from certqsp.algebra.rationals import (
    SHORT_DIGITS,
    at_x,
    decimal_text,
    exact_text,
    fixed_text,
    float_text,
    midpoint,
    round_to,
    short_text,
    to_fraction,
)
from certqsp.checker.language.domains import CirclePoint, Domain, Errors, Point, Rectangle, Region
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import EntryOfPhases, ExactPolynomial, GqspEntry, Object
from certqsp.model.conversions import as_flint, from_checker
from certqsp.report.content import Enclosure, Witness

CLAIMED_DIGITS = 20  # a number that the user typed is shown in full up to this length
POINT_DIGITS = 24
ANGLE_PLACES = 24
ANGLE_BITS = 256
LONGEST_LISTING = 6000  # characters


def fraction(x: mpq) -> Fraction:
    return Fraction(int(x.numerator), int(x.denominator))


def enclosure(lower: mpq, upper: mpq) -> Enclosure:
    return Enclosure(fraction(lower), fraction(upper))


def exact(x: mpq) -> str:
    return float_text(from_checker(x)) or exact_text(from_checker(x))


def short(x: mpq, digits: int = SHORT_DIGITS) -> str:
    return short_text(from_checker(x), digits)


def at(x: Point | Errors, digits: int = SHORT_DIGITS) -> str:
    if isinstance(x, Errors):
        place = f"the amplitude error {short(x.amplitude, digits)} and the detuning {short(x.detuning, digits)}"
        return f"near {place.replace('about ', '')}" if "about" in place else f"at {place}"
    if isinstance(x, CirclePoint):
        return f"at z = exp(iθ) for θ near {math.atan2(float(x.im), float(x.re)):.9g}"
    return at_x(from_checker(x), digits)


def witness_at(condition: str, x: Point | Errors) -> Witness:
    if isinstance(x, Errors):
        return Witness(condition, amplitude=fraction(x.amplitude), detuning=fraction(x.detuning))
    if isinstance(x, CirclePoint):
        return Witness(condition, re=fraction(x.re), im=fraction(x.im))
    return Witness(condition, fraction(x))


def enclosure_text(lower: mpq, upper: mpq) -> str:
    return f"exactly {exact(upper)}" if lower == upper else f"between {exact(lower)} and {exact(upper)}"


def domain_text(on: Domain) -> str:
    if isinstance(on, Region):
        return on.value
    if isinstance(on, Rectangle):
        return f"{domain_text([on.amplitude])} × {domain_text([on.detuning])}"
    lows = ("(-inf" if low is None else f"[{short(low, CLAIMED_DIGITS)}" for low, _ in on)
    highs = ("inf)" if high is None else f"{short(high, CLAIMED_DIGITS)}]" for _, high in on)
    return " and ".join(f"{low}, {high}" for low, high in zip(lows, highs))


def listing(numbers: Sequence[str]) -> str:
    """All of them, if they fit in some lines."""
    text = ", ".join(numbers)
    return text if len(text) <= LONGEST_LISTING else f"{len(numbers)} numbers, in the proof and in the JSON output"


def angle_texts(angles: Sequence[Tree]) -> tuple[str, ...]:
    """Decimals: exact where an angle is one, and else to ANGLE_PLACES."""
    return tuple(map(_angle_text, angles))


def _angle_text(angle: Tree) -> str:
    if isinstance(angle, mpq) and 10 ** angle.denominator.bit_length() % angle.denominator == 0:
        return decimal_text(from_checker(angle))
    from certqsp.checker.enclosures.balls import value

    with ctx.workprec(ANGLE_BITS):
        return fixed_text(round_to(midpoint(value(angle)), fmpq(10) ** -ANGLE_PLACES), ANGLE_PLACES)


def exact_polynomial(item: Object) -> ExactPolynomial:
    assert isinstance(item, ExactPolynomial), "this report is about an exact polynomial"
    return item


def in_powers(item: Object) -> fmpq_poly:
    return as_flint(exact_polynomial(item).real)


def fractions(p: fmpq_poly) -> tuple[Fraction, ...]:
    return tuple(map(to_fraction, p.coeffs() or [fmpq(0)]))


def degree_of(item: Object) -> int | None:
    """For phases, the degree that their number allows. None for anything else that is not exact."""
    if isinstance(item, ExactPolynomial):
        return max(0, *(part.degree for part in item.parts))
    if isinstance(item, GqspEntry):
        return len(item.angles[0]) - 1
    if isinstance(item, EntryOfPhases):
        return item.centre.steps * item.entry.degree_per_step
    return None
