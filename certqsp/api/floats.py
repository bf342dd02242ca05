"""A Python float such as 0.3 is not its decimal. Where a claim fails for that reason alone, the result says so."""

import copy
import time
from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any, ParamSpec

from certqsp.algebra.rationals import TYPED_DIGITS, significant_digits
from certqsp.api.confirm import remarked
from certqsp.api.result import Result
from certqsp.errors import InputError
from certqsp.reading.objects.scalars import is_instance
from certqsp.report.content import Remark

Arguments = ParamSpec("Arguments")

# Heuristics: the claim is decided a second time, which is not worth it for numbers that nobody typed.
MOST_NUMBERS = 1002
DEEPEST = 4
MOST_NAMED = 3


class AsDecimals:
    """Copies arguments, with each short float replaced by the decimal that it prints as."""

    def __init__(self) -> None:
        self.replaced: list[str] = []

    def of(self, value: Any, depth: int = 0) -> Any:
        if isinstance(value, float) or is_instance(value, "numpy", "floating"):
            return self._decimal(value)
        if isinstance(value, complex):
            return self._complex(value)
        if depth == DEEPEST:
            return value
        if is_instance(value, "numpy", "ndarray") and value.dtype.kind in "fc" and 0 < value.size <= MOST_NUMBERS:
            return self.of(list(value) if value.ndim else value[()], depth + 1)
        if type(value) in (list, tuple) and len(value) <= MOST_NUMBERS:
            return type(value)(self.of(item, depth + 1) for item in value)
        if type(value) is dict:
            return {key: self.of(item, depth + 1) for key, item in value.items()}
        if is_instance(value, "numpy.polynomial._polybase", "ABCPolyBase"):
            import numpy as np

            series = copy.copy(value)
            series.coef = np.array(self.of(value.coef, depth + 1), dtype=object)
            return series
        return value

    def _decimal(self, value: Any) -> Any:
        text = repr(float(value)) if isinstance(value, float) else str(value)
        if not text[-1].isdigit() or significant_digits(text) > TYPED_DIGITS:  # inf and nan end in a letter
            return value
        decimal = Fraction(text)
        if decimal != Fraction(*value.as_integer_ratio()) and text not in self.replaced:
            self.replaced.append(text)
        return decimal

    def _complex(self, value: complex) -> complex | str:
        real = self._decimal(value.real)
        imaginary = self._decimal(value.imag)
        if isinstance(real, Fraction) and isinstance(imaginary, Fraction):
            return f"{value.real}{value.imag:+}j"
        return value


def noting_floats(verb: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes a verb try a refuted claim again with decimals, within what is left of its time."""

    @wraps(verb)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        start = time.monotonic()
        result = verb(*args, **kwargs)
        if result.verdict != "refuted" or (result.degree or 0) > MOST_NUMBERS:
            return result
        return remarked(result, _float_hint(verb, args, kwargs, time.monotonic() - start))

    return run


def _float_hint(
    verb: Callable[..., Result], args: tuple[Any, ...], kwargs: dict[str, Any], spent: float
) -> Remark | None:
    decimals = AsDecimals()
    positional = decimals.of(args)
    options = decimals.of({key: value for key, value in kwargs.items() if key not in ("timeout", "save")})
    reads_a_stream = any(isinstance(value, str) and value == "-" for value in (*args, *kwargs.values()))
    if not decimals.replaced or reads_a_stream:
        return None
    if kwargs.get("timeout") is not None:
        options["timeout"] = kwargs["timeout"] - spent
    try:
        if not verb(*positional, **options):
            return None
    except InputError:  # no time is left, or an iterator is spent
        return None
    named = ", ".join(decimals.replaced[:MOST_NAMED])
    return Remark(
        "floats",
        f"the claim fails only because a Python float ({named}) is not exactly its decimal;"
        f' it holds for the decimals, which you can give as strings: "{decimals.replaced[0]}"',
    )
