"""The sign of a polynomial over a number field: split off its squares exactly, and round what is left."""

from gmpy2 import mpq

from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.core import signs
from certqsp.checker.core.budget import InvalidProofError, afford
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers, X, bit_size


def check_nonnegative(g: FieldPolynomial, interval: Interval, evidence: Field) -> None:
    rule = evidence["rule"].choice(["rational", "value", "squares", "rounded"])
    if rule == "rational":
        rational = g.as_rational()
        if rational is None:
            raise InvalidProofError("rational: the polynomial holds α")
        signs.check_nonnegative(rational, interval, evidence.only("rule", "rest")["rest"])
    elif rule == "value":
        evidence.only("rule")
        low, high = interval.finite("value")
        require(low == high, "value", "not a single point")
        require(g(low).sign() >= 0, "value", "the value is negative")
    elif rule == "squares":
        evidence.only("rule", "root", "cofactor", "rest")
        root, cofactor = (g.field.read_polynomial(evidence[key]) for key in ("root", "cofactor"))
        ratio = sign_of_ratio(without_ends(g, interval), root * root * cofactor, "squares")
        check_positive(cofactor * ratio, interval, evidence["rest"])
    else:
        check_positive(without_ends(g, interval), interval, evidence)


def sign_of_ratio(g: FieldPolynomial, product: FieldPolynomial, rule: str) -> int:
    """g is the product times a constant other than 0, whose sign this is."""
    require(g * product.leading == product * g.leading, rule, "the product is not a multiple of the polynomial")
    ratio = g.leading.sign() * product.leading.sign()
    require(ratio != 0, rule, "a polynomial is zero")
    return ratio


def divided_out(g: FieldPolynomial, divisor: Powers) -> tuple[FieldPolynomial, int]:
    """g over the greatest power of the divisor that divides it modulo m, and that power."""
    count = 0
    while g.degree > 0 and (quotient := g.quotient(divisor)) is not None:
        g = quotient
        count += 1
    return g, count


def without_ends(g: FieldPolynomial, interval: Interval) -> FieldPolynomial:
    """It has the sign of g inside the interval."""
    for end, slope in zip(interval, (1, -1)):
        if end is not None:
            g, _ = divided_out(g, (X - end) * slope)
    return g


def check_positive(g: FieldPolynomial, interval: Interval, evidence: Field) -> None:
    """Each coefficient is within the radius of the centre's, so g is above the centre less radius times W."""
    evidence.only("rule", "centre", "radius", "rest")["rule"].choice(["rounded"])
    centre = Powers.of(evidence["centre"].rationals(g.degree + 1))
    radius = evidence["radius"].rational()
    require(radius > 0, "rounded", "the radius is not positive")
    for k in range(g.degree + 1):
        low, high = g.field.enclose(g[k] - centre[k])
        require(-radius <= low and high <= radius, "rounded", "a coefficient may be outside the radius")
    signs.check_nonnegative(centre - envelope(max(g.degree, 0), interval) * radius, interval, evidence["rest"])


def envelope(n: int, interval: Interval) -> Powers:
    """A polynomial W above 1 + |x| + ... + |x|^n on the interval. Its degree is n at most, if g can be positive."""
    low, high = interval
    ends = [abs(end) for end in interval if end is not None]
    reach = max([mpq(1), *ends])
    afford(n * n * bit_size(reach))
    if low is not None and high is not None:
        return Powers.of([(n + 2) * reach**n])
    if n % 2 == 0 or not ends:
        return (Powers.of([0] * (n + n % 2) + [1]) + 1) * (n + 2)
    direction = 1 if high is None else -1  # where x^n has the other sign, |x| is at most the reach
    return (Powers.of([0] * n + [direction]) + 2 * reach**n + 1) * (n + 2)
