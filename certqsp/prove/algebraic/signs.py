"""Decide whether a polynomial over a number field is non-negative on an interval."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import power_of_two
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.signs import envelope, without_ends
from certqsp.checker.kernel.bounds import escaping_way
from certqsp.model.claims import Json
from certqsp.model.conversions import as_flint, interval_to_checker, to_checker
from certqsp.model.evidence import Counterexample, binary_text
from certqsp.processes import progress
from certqsp.prove.algebraic.fields import field_of, polynomial_json
from certqsp.prove.algebraic.squares import split_square
from certqsp.prove.signs import nonnegative
from certqsp.prove.signs.witnesses import NEARBY_POINTS, SIMPLE_POINTS, nudge, simplify

# Heuristics, for a first precision. On [0, 1] the coefficients can be 5.8^n times the values.
BITS_PER_DEGREE = 3
SPARE_BITS = 48


def sign_at(g: FieldPolynomial, x: fmpq) -> int:
    return g(to_checker(x)).sign()


def prove_nonnegative(g: FieldPolynomial, interval: Stretch, method: str) -> Json:
    """Evidence that g >= 0 on the interval, or Counterexample with a simple point where g < 0."""
    if (rational := g.as_rational()) is not None:
        return {"rule": "rational", "rest": nonnegative.prove_nonnegative(as_flint(rational), interval, method)}
    glance(g, interval)
    if interval.is_point:
        return {"rule": "value"}

    def fails(x: fmpq) -> bool:
        return interval.holds(x) and sign_at(g, x) < 0

    try:
        return _prove_irrational(without_ends(g, interval_to_checker(interval)), interval, method)
    except Counterexample as found:
        raise Counterexample(simplify(nudge(found.x, fails), fails)) from None


def _prove_irrational(g: FieldPolynomial, interval: Stretch, method: str) -> Json:
    split = split_square(g)
    if split is None:
        return prove_positive(g, interval, method)
    root, cofactor = split
    rest = prove_positive(cofactor * (cofactor.leading.sign() * g.leading.sign()), interval, method)
    return {"rule": "squares", "root": polynomial_json(root), "cofactor": polynomial_json(cofactor), "rest": rest}


def glance(g: FieldPolynomial, interval: Stretch) -> None:
    """Counterexample, if g < 0 at one of the simplest points, at an end, or far out."""
    way = escaping_way(g, [interval_to_checker(interval)], -1)
    for x in SIMPLE_POINTS + interval.finite_ends + (NEARBY_POINTS if way else []):
        if interval.holds(x) and sign_at(g, x) < 0:
            raise Counterexample(x)
    exponent = 1
    while way:
        x = way * fmpq(10) ** exponent
        if interval.holds(x) and sign_at(g, x) < 0:
            raise Counterexample(x)
        exponent += 1 + exponent // 4


def rounded(g: FieldPolynomial, bits: int) -> tuple[fmpq_poly, fmpq]:
    """A rational polynomial, and a radius about each coefficient that is 2^-bits of the leading one."""
    field = field_of(g)
    radius = field.size(g.leading) * power_of_two(-bits)
    return fmpq_poly([field.near(g[k], radius) for k in range(g.degree + 1)]), radius


def prove_positive(g: FieldPolynomial, interval: Stretch, method: str) -> Json:
    """Evidence that g > 0, if its roots in the interval are simple; or Counterexample, with a point where g <= 0."""
    glance(g, interval)
    bits = BITS_PER_DEGREE * g.degree + SPARE_BITS
    weight = as_flint(envelope(g.degree, interval_to_checker(interval)))
    while True:
        progress(f"rounding the coefficients to {bits} bits")
        centre, radius = rounded(g, bits)
        try:
            rest = nonnegative.prove_nonnegative(centre - weight * radius, interval, method)
        except Counterexample as found:
            if sign_at(g, found.x) <= 0:
                raise
            bits *= 2
            continue
        coefficients = [binary_text(to_checker(c)) for c in centre.coeffs()]
        return {"rule": "rounded", "centre": coefficients, "radius": binary_text(to_checker(radius)), "rest": rest}
