"""Intervals whose ends may be constants such as sin(0.45*pi)^2, between two intervals with rational ends."""

from typing import NamedTuple

from flint import ctx, fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import BITS_PER_DIGIT, ends, round_down, round_up, simplest_between
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.options import read_interval, two_ends
from certqsp.reading.pulses.arithmetic import enclosure

GUARD_BITS = 256
SIMPLE_BITS = 64  # a constant is tested for being a rational only of this height or less


class Bracketed(NamedTuple):
    outer: Stretch
    inner: Stretch | None
    """None if it is empty."""

    @property
    def is_exact(self) -> bool:
        return self.outer == self.inner


def has_constant_end(source: object) -> bool:
    """False for whatever is no interval, too."""
    try:
        return any(_formula(end) is not None for end in two_ends(source)[0])
    except InputError:
        return False


def _formula(end: object) -> Expression | None:
    """None for any end but a constant. Such an end is read, or refused, as a number is."""
    try:
        return read_scalar(end, Allowance()).tree
    except InputError:
        return None


def bracket_interval(source: object, digits: int) -> Bracketed:
    """The ends of "A:B" or of a pair, rounded to that many significant digits if they are irrational."""
    written, place = two_ends(source)
    low, high = (_bracket(end, digits, place) for end in written)
    if low is None and high is None:
        exact = Stretch(*read_interval(source))
        return Bracketed(exact, exact)
    plain = Stretch(*read_interval((None if low else written[0], None if high else written[1])))
    outer_low, inner_low = low or (plain.low, plain.low)
    inner_high, outer_high = high or (plain.high, plain.high)
    if outer_low is not None and outer_high is not None and outer_low > outer_high:
        raise InputError(f"{place}: the lower end is above the upper end")
    is_empty = inner_low is not None and inner_high is not None and inner_low > inner_high
    return Bracketed(Stretch(outer_low, outer_high), None if is_empty else Stretch(inner_low, inner_high))


def _bracket(end: object, digits: int, place: str) -> tuple[fmpq, fmpq] | None:
    """A rational on each side of a constant; None for any other end."""
    tree = _formula(end)
    if tree is None:
        return None
    with ctx.workprec(BITS_PER_DIGIT * digits + GUARD_BITS):
        ball = enclosure(tree)
        if not ball.is_finite():
            raise InputError(f"{place}: an end is too near to being undefined")
        least, most = ends(ball)
    near = least if least == most else simplest_between(least, most)
    if least == most or (near.height_bits() <= SIMPLE_BITS and _equals(tree, near)):
        return near, near
    return round_down(least, digits), round_up(most, digits)


def _equals(tree: Expression, number: fmpq) -> bool:
    """As sin(pi/2)^2 equals 1, which no rounding would show."""
    from certqsp.algebra.identities import is_zero, rational, to_sympy

    return is_zero(to_sympy(tree) - rational(number))
