"""The rules for the sign of a rational polynomial that need nothing but its coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import Protocol, Self, TypeVar

from gmpy2 import mpq, mpz, sign

from certqsp.checker.core.budget import InvalidProofError, afford
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import MAX_DEGREE, Chebyshev, Polynomial, Powers, X, height
from certqsp.checker.kernel.theorem import Prove, premise, rule
from certqsp.checker.language.judgements import Sign

MAX_CUTS = 10**6
SIGN_LETTERS = {1: "+", 0: "0", -1: "-"}


class InPowers(Protocol):
    """A polynomial in powers of x, with rational or algebraic coefficients."""

    @property
    def degree(self) -> int: ...
    def quotient(self, divisor: Powers) -> Self | None: ...


Divisible = TypeVar("Divisible", bound=InPowers)


def rational_g(goal: Sign) -> Polynomial:
    if not isinstance(goal.g, Polynomial):
        raise InvalidProofError("kernel: expected a polynomial with rational coefficients")
    return goal.g


def to_be_positive(goal: Sign, name: str) -> Polynomial:
    """The g of a goal, for a rule that shows g > 0."""
    require(goal.g.degree >= 0, name, "the polynomial is zero")
    require(goal.on.low is None or goal.on.low != goal.on.high, name, "the interval is a single point")
    return rational_g(goal)


def divide(g: Divisible, divisor: Powers, name: str) -> Divisible:
    quotient = g.quotient(divisor)
    if quotient is None:
        raise InvalidProofError(f"{name}: a division leaves a remainder")
    return quotient


def divided_out(g: Divisible, divisor: Powers) -> tuple[Divisible, int]:
    """g over the greatest power of the divisor that divides it, and that power."""
    count = 0
    while g.degree > 0 and (quotient := g.quotient(divisor)) is not None:
        g = quotient
        count += 1
    return g, count


def positive_inside(g: Polynomial, interval: Interval, prove: Prove) -> None:
    """g > 0 on the interval but for its ends: the roots at the ends are divided out first."""
    for end, slope in zip(interval, (1, -1)):
        while end is not None and g.degree > 0 and g(end) == 0:
            g = divide(g.to_powers(), (X - end) * slope, "inside")
    premise(Sign(g, interval, strict=True), prove)


@rule
def zero(goal: Sign) -> Sign:
    require(goal.g.degree < 0 and not goal.strict, "zero", "the polynomial is not zero")
    return goal


@rule
def single_value(goal: Sign) -> Sign:
    require(goal.on.low is not None and goal.on.low == goal.on.high, "value", "not a single point")
    value = goal.g(goal.on.finite("value")[0])
    require(
        not goal.strict and (value if isinstance(value, mpq) else value.sign()) >= 0, "value", "the value is negative"
    )
    return goal


@rule
def factored(goal: Sign, root: Powers, low: bool, high: bool, rest: Prove) -> Sign:
    """g = root^2 (x - low) (high - x) k, each linear factor being optional, and k > 0."""
    require(not goal.strict, "factor", "a square may vanish")
    g = divide(rational_g(goal).to_powers(), root * root, "factor")
    for key, is_factor, end, slope in (("low", low, goal.on.low, 1), ("high", high, goal.on.high, -1)):
        if is_factor:
            if end is None:
                raise InvalidProofError(f"factor: the {key} end is infinite")
            g = divide(g, (X - end) * slope, "factor")
    premise(Sign(g, goal.on, strict=True), rest)
    return goal


@rule
def squared(goal: Sign, root: Powers, base: Prove, rest: Prove) -> Sign:
    """g = root^2 k, where root > 0 and k > 0."""
    g = to_be_positive(goal, "square").to_powers()
    premise(Sign(root, goal.on, strict=True), base)
    premise(Sign(divide(g, root * root, "square"), goal.on, strict=True), rest)
    return goal


def cover(interval: Interval, cuts: Field) -> list[mpq | None]:
    """The ends of the pieces into which the cuts divide the interval."""
    points = [interval.low, *cuts.rationals(MAX_CUTS), interval.high]
    for a, b in pairwise(points if len(points) > 2 else []):
        cuts.require(a is None or b is None or a < b, "the cuts must increase, inside the interval")
    return points


def on_half_line(p: Powers, piece: Interval, n: int) -> Powers:
    """A polynomial that has on t >= 0 the signs that p, of degree at most n, has on the piece."""
    a, b = piece
    if a is not None and b is not None:  # (1 + t)^n p(a + (b - a)/(1 + t))
        return p.compose(a, b - a).reverse(n).compose(1, 1)
    if a is not None:
        return p.compose(a, 1)
    if b is not None:
        return p.compose(b, -1)
    raise InvalidProofError("cuts: the whole line needs a cut")


@rule
def descartes(goal: Sign, evidence: Field) -> Sign:
    """Each piece is the image of t >= 0 under a map that leaves g with no negative coefficient."""
    evidence.only("rule", "cuts")
    p = to_be_positive(goal, "descartes").to_powers()
    for a, b in pairwise(cover(goal.on, evidence["cuts"])):
        image = on_half_line(p, Interval(a, b), p.degree)
        require(min(image.numerators) >= 0, "descartes", "a piece has a negative coefficient")
        require(image[0] > 0 and image.degree == p.degree, "descartes", "the polynomial vanishes at a cut")
    return goal


def sturm_chain(g: Powers) -> Iterator[Powers]:
    """Positive multiples of g, g' and the negated remainders of Euclid's algorithm."""
    a, b = g.primitive(), g.derivative().primitive()
    yield a
    while b.degree >= 0:
        yield b
        length = max(b.degree, a.degree // 4)  # of the remainder, or in effect of what is left halfway to it
        afford(length * (height(a.numerators) + height(b.numerators) * (a.degree - b.degree + 1)))
        steps = a.degree - b.degree + 1
        a.spend_on(2 * steps, b.width, growth=steps * b.width // 2)
        rest = a.numerators
        lead = b.numerators[-1]
        size = abs(lead)
        while len(rest) > b.degree:  # rest <- |lead| rest - (a multiple of b), one degree lower
            top = rest[-1] * sign(lead)
            padding = [mpz(0)] * (len(rest) - 1 - b.degree)
            rest = [size * u - top * v for u, v in zip(rest[:-1], padding + b.numerators)]
        a, b = b, (-Powers(rest)).primitive()


@rule
def sturm(goal: Sign, evidence: Field) -> Sign:
    """g is positive at the ends of every piece, and its Sturm chain loses no sign change across any."""
    evidence.only("rule", "cuts", "signs")
    g = to_be_positive(goal, "sturm")
    points = cover(goal.on, evidence["cuts"])
    rows = evidence["signs"].array()
    require(rows and rows[0] == "+" * len(points), "sturm", "the first row must be positive throughout")
    require(all(isinstance(row, str) and len(row) == len(points) for row in rows), "sturm", "a row misfits")
    changes = {sum(u != v for u, v in pairwise(s for s in column if s != "0")) for column in zip(*rows)}
    require(len(changes) == 1, "sturm", "the table counts a root")
    for row, member in zip_longest(rows, sturm_chain(g.to_powers())):
        require(member is not None, "sturm", "the table is longer than the chain")
        require(row == _sign_row(member, points), "sturm", "the table is not that of the chain")
    return goal


def _sign_row(g: Powers, points: list[mpq | None]) -> str:
    """None stands for -infinity in the first place, and for +infinity in the last."""
    signs = []
    for k, x in enumerate(points):
        if x is None:
            signs.append(g.sign_at_infinity(-1 if k == 0 else 1))
        else:
            signs.append(sign(g(x)))
    return "".join(SIGN_LETTERS[s] for s in signs)


def in_frame(g: Polynomial, interval: Interval) -> Chebyshev:
    """g in a variable y that runs over [-1, 1], over [-1, inf) for a half-line, or over the whole line."""
    low, high = interval
    if low is not None:
        return g.in_span(low, low + 1 if high is None else high)
    if high is not None:
        return g.in_span(high, high - 1)
    return g.in_span(0, 1)


@rule
def sum_of_squares(goal: Sign, evidence: Field) -> Sign:
    """g = (weighted squares) + margin W + r, where W >= 1 bounds every T_k in r, and |r| sums to at most margin."""
    evidence.only("rule", "squares", "margin")
    finite_ends = sum(end is not None for end in goal.on)
    factors = {"1": Powers.of([1])}  # those that are non-negative on the range of y
    if finite_ends >= 1:
        factors["1+y"] = X + 1
    if finite_ends == 2:
        factors["1-y^2"] = 1 - X * X
    margin = evidence["margin"].rational()
    rest = in_frame(to_be_positive(goal, "sos"), goal.on)
    for square in evidence["squares"].entries():
        square.only("weight", "factor", "root")
        weight = square["weight"].rational()
        root = Chebyshev.of(square["root"].rationals(MAX_DEGREE))
        require(weight > 0, "sos", "a weight is not positive")
        rest = rest - root * root * square["factor"].row(factors) * weight
    if finite_ends == 2:
        envelope = Chebyshev.of([1])
    else:
        require(finite_ends == 1 or rest.degree % 2 == 0, "sos", "the remainder has odd degree")
        envelope = Chebyshev.of([0] * rest.degree + [1]) + 2
    room = margin - (rest - envelope * margin).norm()
    may_vanish = finite_ends == 2 and not goal.strict
    require(room >= 0 if may_vanish else room > 0, "sos", "the remainder exceeds the margin")
    return goal
