"""The modulus of a complex polynomial, on an interval or on the unit circle."""

from dataclasses import replace

from gmpy2 import lcm, mpq, mpz

from certqsp.checker.core.budget import OVERHEAD, InvalidProofError, afford, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import (
    COPIES,
    EXACT_VALUES_UP_TO,
    NEAR_BITS,
    Chebyshev,
    Polynomial,
    Powers,
    convolve,
    scaled,
)
from certqsp.checker.kernel.bounds import one_interval
from certqsp.checker.kernel.theorem import Prove, ProveBy, premise, rule
from certqsp.checker.language.domains import (
    PI_ABOVE,
    SEGMENT,
    ZERO,
    CirclePoint,
    Errors,
    Point,
    Region,
    contains,
    real_point,
)
from certqsp.checker.language.judgements import At, Bound, Near, Sign
from certqsp.checker.language.terms import ExactPolynomial, Modulus, Term, distance, turned
from certqsp.checker.series.spectral_factor import Wave, check_complement, squared_modulus
from certqsp.checker.series.taylor_cells import check_tree, first_nodes, read_layout

Parts = tuple[Powers, Powers]
"""The real and the imaginary parts of a polynomial's coefficients."""


def _polynomial(term: Term) -> ExactPolynomial:
    if not (isinstance(term, Modulus) and isinstance(term.of, ExactPolynomial)):
        raise InvalidProofError("kernel: expected the modulus of an exact polynomial")
    return term.of


def upper_end(goal: Bound) -> mpq:
    """Of a goal that bounds a modulus from above."""
    low, high = goal.bounds
    if low is not None or high is None or goal.strict:
        raise InvalidProofError("kernel: expected an upper bound")
    require(high >= 0, "maximum", "the bound is negative")
    return high


def is_reached(goal: At, least_square: mpq) -> bool:
    """Whether a modulus whose square is at least this meets a goal that bounds it from below."""
    low, high = goal.bounds
    if low is None or low < 0:
        return high is None
    return high is None and (least_square > low * low if goal.strict else least_square >= low * low)


@rule
def modulus_at(goal: At) -> At:
    p = _polynomial(goal.term)
    if isinstance(goal.x, CirclePoint):
        least_square = least_squared_modulus(*p.in_powers(), *on_circle(goal.x))
    else:
        least_square = sum((least_size(part, real_point(goal.x)) ** 2 for part in p.parts), ZERO)
    require(is_reached(goal, least_square), "point", "the modulus there is too small")
    return goal


def on_circle(x: Point | Errors) -> CirclePoint:
    if not (isinstance(x, CirclePoint) and contains(Region.CIRCLE, x)):
        raise InvalidProofError("maximum: the point is not on the unit circle")
    return x


def least_size(p: Polynomial, x: mpq) -> mpq:
    """A lower bound on |p(x)|."""
    low, high = p.near(x)
    return max(low, -high, mpq(0))


@rule
def modulus_on_line(goal: Bound, prove: Prove) -> Bound:
    real, imaginary = _polynomial(goal.term).parts
    premise(Sign(upper_end(goal) ** 2 - (real * real + imaginary * imaginary), one_interval(goal)), prove)
    return goal


@rule
def modulus_on_circle(goal: Bound, evidence: Field, by: ProveBy) -> Bound:
    real, imaginary = _polynomial(goal.term).in_powers()
    if evidence["rule"].choice(["complement", "grid", "halves"]) == "complement":
        check_complement(real, imaginary, upper_end(goal), evidence)
    else:
        _check_on_circle(headroom(real, imaginary, upper_end(goal)), evidence, by)
    return replace(goal, on=Region.CIRCLE)


@rule
def difference_on_circle(p: ExactPolynomial, f: ExactPolynomial, shift: int) -> Near:
    difference = ExactPolynomial(*exact_difference(p.in_powers(), f.in_powers(), shift))
    return Near(distance(p, turned(f, shift)), Modulus(difference), ZERO, Region.CIRCLE)


def exact_difference(p: Parts, f: Parts, shift: int) -> Parts:
    """p - z^shift f, times the power of z that makes it a polynomial."""
    gap = abs(shift) - max(part.degree for part in (*p, *f))  # coefficients that the proof did not have to list
    afford(COPIES * gap * OVERHEAD)

    def raised(part: Powers, power: int) -> Powers:
        return Powers([mpz(0)] * max(power, 0) + part.numerators, part.denominator)

    return raised(p[0], -shift) - raised(f[0], shift), raised(p[1], -shift) - raised(f[1], shift)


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


def _check_on_circle(g: Wave, evidence: Field, by: ProveBy) -> None:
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
            premise(Sign(half, SEGMENT), by(evidence[key]))
