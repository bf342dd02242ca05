"""The numbers of a table of pulses as formulas, and exact arithmetic on them that keeps a rational a rational."""

from collections.abc import Sequence
from functools import lru_cache

from flint import arb, fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker.core.fields import Field
from certqsp.checker.enclosures.balls import value
from certqsp.checker.language.formulas import read_tree
from certqsp.errors import InputError
from certqsp.reading.literals import Number
from certqsp.reading.messages import quote

RECENT_NUMBERS = 2**14  # each number of a shape is read from its text several times


def formulas(name: str, column: Sequence[Number]) -> tuple[Expression, ...]:
    numbers = list(column)
    for k, number in enumerate(numbers, 1):
        if number.imaginary or number.radius:
            raise InputError(f"{quote(name)} of pulse {k} must be one real number")
    return tuple(str(number.value) if number.tree is None else number.tree for number in numbers)


def rationals(name: str, column: Sequence[Number]) -> list[fmpq]:
    found = [as_rational(formula) for formula in formulas(name, column)]
    if None in found:
        raise InputError(f"{quote(name)} of pulse {found.index(None) + 1} must be a plain number, not a formula")
    return [number for number in found if number is not None]


@lru_cache(maxsize=RECENT_NUMBERS)
def as_rational(formula: Expression) -> fmpq | None:
    return fmpq(formula) if isinstance(formula, str) and formula != "pi" else None


def enclosure(formula: Expression) -> arb:
    """At the working precision."""
    return value(read_tree(Field(as_json(formula), "pulses")))


def times(a: Expression, b: Expression) -> Expression:
    u, v = as_rational(a), as_rational(b)
    if u is not None and v is not None:
        return str(u * v)
    if u == 0 or v == 0:
        return "0"
    return a if v == 1 else ("*", a, b)


def over(a: Expression, b: Expression) -> Expression:
    """For a b that is not 0."""
    if a == b:
        return "1"
    divisor = as_rational(b)
    return ("/", a, b) if divisor is None else times(a, str(1 / divisor))


def greatest(sizes: Sequence[Expression]) -> Expression:
    """Of numbers that are not negative; it is not 0."""
    found = max(dict.fromkeys(sizes), key=lambda size: enclosure(size).mid())
    if not enclosure(found) > 0:
        raise InputError("every pulse has the amplitude 0")
    return found


def modulus(x: fmpq, y: fmpq) -> Expression:
    return str(abs(x + y)) if x * y == 0 else ("sqrt", str(x * x + y * y))


def direction(x: fmpq, y: fmpq) -> Expression:
    """In radians."""
    if y == 0:
        return "pi" if x < 0 else "0"
    if x == 0:
        return ("/", "pi", "2" if y > 0 else "-2")
    angle = ("atan", str(y / x))
    return angle if x > 0 else ("+", angle, "pi")
