"""One number as it was written, and the spellings of numbers."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, TypeAlias

from flint import fmpq, fmpz

from certqsp.algebra.expression import Expression
from certqsp.algebra.limits import MAX_DIGITS
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance, check_bits
from certqsp.reading.messages import quote
from certqsp.reading.patterns import deferred

ZERO = fmpq(0)
ONE = fmpq(1)
HALF = fmpq(1, 2)

Form: TypeAlias = Literal["exact", "integer", "decimal", "computed", "float"]


@dataclass(slots=True)
class Number:
    value: fmpq
    """The real part; the midpoint of a ball; 0 when `tree` is set."""
    form: Form = "exact"
    """"computed" is for arithmetic on decimals, whose result has no last place."""
    half_unit: fmpq = ZERO
    """Half a unit in the last place of a decimal."""
    imaginary: fmpq = ZERO
    radius: fmpq | None = None
    tree: "Expression | None" = None
    """An irrational constant."""

    def __neg__(self) -> "Number":
        if self.tree is not None:
            return replace(self, tree=("neg", self.tree))
        return Number(-self.value, self.form, self.half_unit, -self.imaginary, self.radius)


# An Expression that may also hold, as leaves, a Number, an fmpq and the imaginary unit "i",
# and the node ("ball", midpoint, radius). A branch is the name of an operation, then its operands.
Leaf: TypeAlias = str | Number | fmpq
Node: TypeAlias = "Leaf | tuple[Node, ...]"

_LONG_EXPONENT = 6  # characters; a longer one is cut to nine digits, which still pass every limit
_FREE_EXPONENT = 400  # the range of doubles costs nothing
_COST_PER_PLACE = 27  # what `Budget.number` asks for a decimal digit: 8 log2(10)

# Mathematica marks precision with a backquote and exponents with *^; Fortran has D and Q for E.
UNSIGNED = r"(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:``?[0-9.]*+)?(?:(?:[eEdDQ]|\*\^)([-+]?[0-9]++))?"
REAL = deferred(rf"([-+]?){UNSIGNED}")
FRACTION = deferred(r"([-+]?[0-9]++)/([0-9]++)")
_PART = r"[0-9.]++(?:[eE][-+]?[0-9]++)?"
COMPLEX = deferred(rf"([-+]?{_PART}) *+([-+]) *+({_PART})[ij]")


def combined_form(forms: Collection[Form]) -> Form:
    """The form of the result of arithmetic on numbers of these forms."""
    if "float" in forms:
        return "float"
    return "computed" if "decimal" in forms else "exact"


def literal(text: str, budget: Allowance) -> Number | None:
    """An integer, a decimal, a fraction or a+bj; None for any other text."""
    if match := REAL.fullmatch(text):
        return _real(match, budget)
    if match := FRACTION.fullmatch(text):
        if max(len(match[1].lstrip("+-")), len(match[2])) > MAX_DIGITS:
            raise _too_long(text)
        if (denominator := fmpz(match[2])) == 0:
            raise InputError(f"{quote(text)} divides by zero")
        return Number(fmpq(fmpz(match[1].lstrip("+")), denominator))
    if match := COMPLEX.fullmatch(text):
        real, imaginary = literal(match[1], budget), literal(match[2] + match[3], budget)
        if real and imaginary:
            return join_parts(real, imaginary)
    return None


def join_parts(real: Number, imaginary: Number) -> Number:
    """real + i imaginary."""
    if any(p.tree is not None or p.radius is not None or p.imaginary != 0 for p in (real, imaginary)):
        raise InputError("the real and imaginary parts of a complex number must be rational numbers")
    form = real.form
    if imaginary.value != 0 and imaginary.form not in ("exact", "integer") and form in ("exact", "integer"):
        form = "float" if imaginary.form == "float" else "computed"
    return Number(real.value, form, real.half_unit, imaginary.value)


def dyadic(mantissa: int, exponent: int, budget: Allowance) -> fmpq:
    """mantissa 2^exponent."""
    check_bits(abs(exponent))
    budget.spend(abs(exponent))
    return fmpq(mantissa << exponent) if exponent >= 0 else fmpq(mantissa, 1 << -exponent)


def _real(match: re.Match[str], budget: Allowance) -> Number:
    sign, whole, places, exponent = match.groups("")
    if len(exponent) > _LONG_EXPONENT:
        size = exponent.lstrip("+-0")[:9] or "0"
        exponent = "-" + size if exponent.startswith("-") else size
    shift = int(exponent or 0)
    digits = whole + places
    last = shift - len(places)
    if len(digits) + max(last, 0) > MAX_DIGITS or -last > MAX_DIGITS:
        raise _too_long(match[0])
    if abs(shift) > _FREE_EXPONENT:
        budget.spend(_COST_PER_PLACE * abs(shift))
    mantissa = fmpz("-" + digits if sign == "-" else digits)
    if not places and shift == 0:
        return Number(fmpq(mantissa), "integer")
    unit, half_unit = _units(last)
    return Number(unit * mantissa, "decimal", half_unit)


@lru_cache(maxsize=256)
def _units(place: int) -> tuple[fmpq, fmpq]:
    unit = fmpq(10) ** place
    return unit, unit / 2


def _too_long(text: str) -> InputError:
    return InputError(f"{quote(text)} passes the limit of {MAX_DIGITS} digits")
