"""One number from the objects of Python, NumPy, FLINT, SymPy, mpmath and gmpy2."""

import numbers
import sys
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import acb, arb, fmpq, fmpz

from certqsp.algebra.rationals import from_float
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance, check_bits
from certqsp.reading.expressions.constants import constant, read_entry
from certqsp.reading.files.decoding import normalize
from certqsp.reading.literals import Number, dyadic, join_parts
from certqsp.reading.messages import clip
from certqsp.reading.objects.sympy_expressions import from_mpf, from_sympy


@dataclass(slots=True)
class Digits:
    """A JSON number, as it was written."""

    text: str


def is_instance(value: object, module: str, name: str) -> bool:
    """`isinstance` for a class of a library, without importing the library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_scalar(value: object) -> bool:
    return (
        isinstance(value, Digits | numbers.Number | fmpz | fmpq | arb | acb)
        or is_instance(value, "sympy", "Expr")
        or hasattr(value, "_mpf_")
    )


def read_scalar(value: Any, budget: Allowance) -> Number:
    if isinstance(value, Digits):
        return read_entry(value.text, budget)
    if isinstance(value, str | Decimal):
        return read_entry(normalize(str(value)).strip(), budget)
    if is_instance(value, "sympy", "Basic"):
        node, variable = from_sympy(value, budget)
        if variable is not None:
            raise InputError(f"expected a number, found an expression in {variable}")
        return constant(node, budget)
    if isinstance(value, numbers.Rational | fmpz | fmpq) and not isinstance(value, bool):
        exact = fmpq(value) if isinstance(value, fmpz | fmpq) else fmpq(int(value.numerator), int(value.denominator))
        check_bits(exact.height_bits())
        return Number(exact, "integer" if isinstance(value, numbers.Integral | fmpz) else "exact")
    if isinstance(value, arb):
        if not value.is_finite():
            raise InputError("the ball is not finite")
        middle, radius = (dyadic(int(m), int(e), budget) for m, e in (value.mid().man_exp(), value.rad().man_exp()))
        return Number(middle, radius=radius or None)
    if hasattr(value, "_mpf_"):
        return from_mpf(value._mpf_, budget)
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio") and not isinstance(value, bool):
        try:
            return Number(from_float(value), "float")
        except (ValueError, OverflowError):
            raise InputError(f"{value} is not a finite number") from None
    if isinstance(value, numbers.Complex | acb) and not isinstance(value, numbers.Real):
        return join_parts(read_scalar(value.real, budget), read_scalar(value.imag, budget))
    if is_instance(value, "numpy.ma", "MaskedArray") and value.mask.any():
        raise InputError("the value is masked")
    if is_instance(value, "numpy", "ndarray") and value.ndim == 0 and value.dtype.kind in "iufc":
        return read_scalar(value[()], budget)
    found = repr(value) if value is None or isinstance(value, bool) else f"a {clip(type(value).__name__)}"
    raise InputError(f"expected a number, found {found}")
