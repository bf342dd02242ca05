"""Pickles that hold FLINT's polynomials, matrices and balls, to the last bit."""

import io
import pickle
from typing import Any

Dyadic = tuple[Any, Any]  # a mantissa and an exponent

_RADIUS_BITS = 30  # in Arb


def dumps(value: object) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    return stream.getvalue()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        return reduce_flint(value)


def reduce_flint(value: Any) -> Any:
    """A class and the arguments that rebuild the value; NotImplemented if it needs no help."""
    kind = type(value)
    if not kind.__module__.startswith("flint."):
        return NotImplemented
    match kind.__name__:
        case "fmpz_poly" | "arb_poly" | "acb_poly":
            return kind, (value.coeffs(),)
        case "fmpq_poly":
            return kind, (value.numer(), value.denom())
        case "fmpz_mat" | "fmpq_mat" | "arb_mat" | "acb_mat":
            return kind, (value.nrows(), value.ncols(), value.entries())
        case "acb":
            return kind, (value.real, value.imag)
        case "arb" if value.is_finite():
            return kind, (value.mid().man_exp(), _just_below(value.rad().man_exp()))
        case "arb":
            return kind, ("nan",)
    return NotImplemented


def _just_below(radius: Dyadic) -> Dyadic:
    """Arb takes the next radius above the one that it is given, unless that is 0."""
    mantissa, exponent = radius
    if mantissa == 0:
        return radius
    return (mantissa << (_RADIUS_BITS + 1)) - 1, exponent - (_RADIUS_BITS + 1)
