"""Claims about the greatest modulus of a polynomial on [-1, 1] (`bounded`) or on the unit circle (`circle`)."""

from dataclasses import replace

from gmpy2 import lcm, mpq, mpz

from certqsp.checker.core.budget import afford, spend
from certqsp.checker.core.classes import BOUNDED, CIRCLE, MODULUS_CLASSES, ModulusClass
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import (
    EXACT_VALUES_UP_TO,
    NEAR_BITS,
    Chebyshev,
    Polynomial,
    Powers,
    convolve,
    scaled,
)
from certqsp.checker.core.ranges import read_point
from certqsp.checker.core.signs import check_nonnegative
from certqsp.checker.core.subject import Subject
from certqsp.checker.parts import use
from certqsp.checker.series.spectral_factor import Wave, check_complement, squared_modulus
from certqsp.checker.series.taylor_cells import PI_ABOVE, check_tree, first_nodes, read_layout
from certqsp.checker.statement import Maximum

SEGMENT = Interval(mpq(-1), mpq(1))

TWO_ROUNDINGS = mpq(3, 2**53)  # above (1 + 2^-53)^2 - 1
LEAST_DOUBLE = mpq(1, 2**1074)
LEAST_SCALE = mpq(1, 2**900)  # with it, no coefficient that passes the test overflows

Point = tuple[mpq, mpq]


def check_maximum(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Maximum:
    claim.require(holds, "an enclosure has no refutation")
    return _check_enclosure(subject, claim, evidence)[0]


def check_modulus_class(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Maximum:
    """The bound is at most 1; or the modulus at the point is above 1."""
    fact, least_square = _check_enclosure(subject, claim, evidence)
    require(fact.upper <= 1 if holds else least_square > 1, "maximum", "the enclosure does not settle the claim")
    return replace(fact, is_member=holds)


def _check_enclosure(subject: Subject, claim: Field, evidence: Field) -> tuple[Maximum, mpq]:
    """The fact, and a lower bound on |p|^2 at its point."""
    of = claim.only("class", "maximum", "scale")["class"].row(MODULUS_CLASSES)
    lower, upper = (claim["maximum"].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
    require(0 <= lower <= upper, "maximum", "the ends are out of order")
    check_bound = {BOUNDED: _check_bounded, CIRCLE: _check_circle}[of]
    point, least_square = check_bound(subject, upper, evidence)
    require(least_square >= lower * lower, "maximum", "the modulus at the point is below the lower end")
    scale = claim["scale"].rational() if "scale" in claim else None
    require(scale is None or (scale > 0 and scale * upper <= 1), "scale", "the factor does not suffice")
    allows_rounding = scale is not None and _allows_rounding(subject, of, upper, scale)
    basis = subject.field["basis"].value if allows_rounding else None
    return Maximum(subject.object, of, lower, upper, point, scale, rounding_basis=basis), least_square


def rounding_cost(real: Polynomial, imaginary: Polynomial) -> mpq:
    """Rounding each coefficient to a double, and then its product with a factor s <= 1, adds at most s times this
    to |p|, wherever the basis is at most 1 in size. The second term is for underflow, if s is at least LEAST_SCALE."""
    count = real.degree + imaginary.degree + 2
    return TWO_ROUNDINGS * (real.norm() + imaginary.norm()) + count * LEAST_DOUBLE / LEAST_SCALE


def _allows_rounding(subject: Subject, of: ModulusClass, upper: mpq, scale: mpq) -> bool:
    if "basis" not in subject.field or subject.field["basis"].value not in ("monomial", of.basis):
        return False
    is_double = LEAST_SCALE <= scale <= 1 and mpq(float(scale)) == scale
    return is_double and scale * (upper + rounding_cost(*subject.parts)) <= 1


def _check_bounded(subject: Subject, upper: mpq, evidence: Field) -> tuple[Point, mpq]:
    if "imaginary" in subject.field:
        return _check_complex_bounded(*subject.parts, upper, evidence)
    p = subject.exact
    x = read_point(evidence.only("x", "min", "max")["x"], [SEGMENT])
    check_nonnegative(p + upper, SEGMENT, evidence["min"])
    check_nonnegative(upper - p, SEGMENT, evidence["max"])
    return (x, mpq(0)), least_size(p, x) ** 2


def _check_complex_bounded(real: Polynomial, imaginary: Polynomial, upper: mpq, evidence: Field) -> tuple[Point, mpq]:
    x = read_point(evidence.only("x", "square")["x"], [SEGMENT])
    check_nonnegative(upper * upper - (real * real + imaginary * imaginary), SEGMENT, evidence["square"])
    return (x, mpq(0)), least_size(real, x) ** 2 + least_size(imaginary, x) ** 2


def least_size(p: Polynomial, x: mpq) -> mpq:
    """A lower bound on |p(x)|."""
    low, high = p.near(x)
    return max(low, -high, mpq(0))


def _check_circle(subject: Subject, upper: mpq, evidence: Field) -> tuple[Point, mpq]:
    real, imaginary = (part.to_powers() for part in subject.parts)
    point = read_circle_point(evidence.only("re", "im", "bound"))
    least_square = least_squared_modulus(real, imaginary, *point)
    check_circle_bound(real, imaginary, upper, evidence["bound"])
    return point, least_square


def read_circle_point(evidence: Field) -> Point:
    use("series")
    re = evidence["re"].rational()
    im = evidence["im"].rational()
    require(re * re + im * im == 1, "maximum", "the point is not on the unit circle")
    return re, im


def check_circle_bound(real: Powers, imaginary: Powers, upper: mpq, evidence: Field) -> None:
    """|p| <= upper on the unit circle."""
    use("series")
    require(upper >= 0, "maximum", "the bound is negative")
    if evidence["rule"].choice(["complement", "grid", "halves"]) == "complement":
        check_complement(real, imaginary, upper, evidence)
    else:
        _check_on_circle(headroom(real, imaginary, upper), evidence)


def least_squared_modulus(real: Powers, imaginary: Powers, re: mpq, im: mpq) -> mpq:
    """A lower bound on |p|^2 at a point of the circle, by Horner's rule. Rounding a step is like changing c_k."""
    a, b, denominator = _over_one_denominator(real, imaginary)
    n = len(a) - 1
    v = lcm(re.denominator, im.denominator)
    c, s = mpz(re * v), mpz(im * v)
    exact = n <= EXACT_VALUES_UP_TO or v == 1
    afford(n * (n if exact and v > 1 else 2) * v.bit_length())
    unit = v**n if exact else mpz(1) << (NEAR_BITS + 2 * v.bit_length())
    spend(8 * n, max(real.width, imaginary.width) + unit.bit_length(), v.bit_length())
    x = y = mpz(0)
    for p, q in zip(a[::-1], b[::-1]):
        x, y = (x * c - y * s) // v + p * unit, (x * s + y * c) // v + q * unit
    slack = 0 if exact else 2 * n
    return mpq(max(abs(x) - slack, mpz(0)) ** 2 + max(abs(y) - slack, mpz(0)) ** 2, (unit * denominator) ** 2)


def _over_one_denominator(real: Polynomial, imaginary: Polynomial) -> tuple[list[mpz], list[mpz], mpz]:
    denominator = lcm(real.denominator, imaginary.denominator)
    length = max(real.degree, imaginary.degree, 0) + 1
    afford(length * denominator.bit_length())
    factors = [(part, denominator // part.denominator) for part in (real, imaginary)]
    a, b = (scaled(part.numerators, f) + [mpz(0)] * (length - 1 - part.degree) for part, f in factors)
    return a, b, denominator


def headroom(real: Powers, imaginary: Powers, upper: mpq) -> Wave:
    """upper^2 - |p|^2."""
    square = squared_modulus(*_over_one_denominator(real, imaginary))
    return Wave(upper * upper - square.real, -square.imaginary)


def product_of_halves(g: Wave) -> Chebyshev:
    """g(θ) g(-θ), which is (its cosine terms)^2 - (its sine terms)^2."""
    s = g.imaginary.numerators
    odd = [*(-v for v in s[:0:-1]), mpz(0), *s[1:]]  # of z^-n to z^n in 2i times the sum of s_k sin kθ
    half = convolve(odd, odd)[len(odd) - 1 :]
    return g.real * g.real + Chebyshev(half[:1] + [2 * v for v in half[1:]], 4 * g.imaginary.denominator**2)


def _check_on_circle(g: Wave, evidence: Field) -> None:
    """g >= 0 for every θ."""
    if evidence["rule"].choice(["grid", "halves"]) == "grid":
        layout = read_layout(evidence.only("rule", "angles", "cells", "order", "bits", "tree"))
        require(layout.stop - layout.start >= 2 * PI_ABOVE, "grid", "the angles leave a gap")
        nodes = first_nodes(g.real, g.imaginary, *layout)
        check_tree(nodes, Interval(mpq(0), None), layout.bits, evidence["tree"].value)
    else:  # g(θ) and g(-θ) are non-negative when their sum and their product are
        halves = {"sum": g.real}
        if g.imaginary.degree >= 0:
            halves["product"] = product_of_halves(g)
        evidence.only("rule", *halves)
        for key, half in halves.items():
            check_nonnegative(half, SEGMENT, evidence[key])
