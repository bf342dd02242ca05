"""The sign of a polynomial over a number field: split off its squares exactly, and round what is left."""

from gmpy2 import mpq

from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.core.budget import InvalidProofError, afford
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers, X, bit_size
from certqsp.checker.kernel.signs import divided_out
from certqsp.checker.kernel.theorem import Prove, premise, rule
from certqsp.checker.language.judgements import Sign


def _over_field(goal: Sign, name: str) -> FieldPolynomial:
    """The g of a goal. Only the rule `rounded` shows that it is positive."""
    if not isinstance(goal.g, FieldPolynomial) or (goal.strict and name != "rounded"):
        raise InvalidProofError(f"{name}: it is not a rule for this sign")
    return goal.g


@rule
def rational_sign(goal: Sign, rest: Prove) -> Sign:
    rational = _over_field(goal, "rational").as_rational()
    if rational is None:
        raise InvalidProofError("rational: the polynomial holds α")
    premise(Sign(rational, goal.on), rest)
    return goal


@rule
def split_squares(goal: Sign, root: Field, cofactor: Field, rest: Prove) -> Sign:
    g = _over_field(goal, "squares")
    base, k = map(g.field.read_polynomial, (root, cofactor))
    ratio = sign_of_ratio(without_ends(g, goal.on), base * base * k, "squares")
    premise(Sign(k * ratio, goal.on, strict=True), rest)
    return goal


def sign_of_ratio(g: FieldPolynomial, product: FieldPolynomial, name: str) -> int:
    """g is the product times a constant other than 0, whose sign this is."""
    require(g * product.leading == product * g.leading, name, "the product is not a multiple of the polynomial")
    ratio = g.leading.sign() * product.leading.sign()
    require(ratio != 0, name, "a polynomial is zero")
    return ratio


def without_ends(g: FieldPolynomial, interval: Interval) -> FieldPolynomial:
    """It has the sign of g inside the interval."""
    for end, slope in zip(interval, (1, -1)):
        if end is not None:
            g, _ = divided_out(g, (X - end) * slope)
    return g


@rule
def rounded_sign(goal: Sign, coefficients: Field, radius: mpq, rest: Prove) -> Sign:
    """Each coefficient is within the radius of the centre's, so g is above the centre less radius times W."""
    g = _over_field(goal, "rounded")
    if not goal.strict:
        g = without_ends(g, goal.on)
    centre = Powers.of(coefficients.rationals(g.degree + 1))
    require(radius > 0, "rounded", "the radius is not positive")
    for k in range(g.degree + 1):
        low, high = g.field.enclose(g[k] - centre[k])
        require(-radius <= low and high <= radius, "rounded", "a coefficient may be outside the radius")
    premise(Sign(centre - envelope(max(g.degree, 0), goal.on) * radius, goal.on), rest)
    return goal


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
