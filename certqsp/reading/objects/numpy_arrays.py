"""NumPy arrays and polynomial objects. NumPy is imported only once one of them is at hand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import prod
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X, over_common_denominator, to_polynomial
from certqsp.errors import InputError, argument
from certqsp.reading.expressions.budget import Allowance, check_count
from certqsp.reading.literals import Number, combined_form
from certqsp.reading.messages import clip
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.selection import Selection, as_slice
from certqsp.reading.table import FloatColumn, Stored, Table, read_column

if TYPE_CHECKING:
    from numpy import ndarray
MAX_COLUMNS = 64
_TERMS_PER_PRODUCT = 64  # a heuristic: so many steps of a recurrence cost as much as one product

# (a, b, c) in P[k+1] = (a x + b) P[k] - c P[k-1]
_RECURRENCES: dict[str, Callable[[int], tuple[fmpq | int, fmpq | int, fmpq | int]]] = {
    "Legendre": lambda k: (fmpq(2 * k + 1, k + 1), 0, fmpq(k, k + 1)),
    "Laguerre": lambda k: (fmpq(-1, k + 1), fmpq(2 * k + 1, k + 1), fmpq(k, k + 1)),
    "Hermite": lambda k: (2, 0, 2 * k),
    "HermiteE": lambda k: (1, 0, k),
}


def check_shape(shape: Sequence[int]) -> None:
    check_count(prod(shape))
    long = [n for n in shape if n != 1]
    if 0 in long:
        raise InputError("there are no numbers")
    if len(long) > 2 or (len(long) == 2 and long[1] > MAX_COLUMNS):
        raise InputError(f"expected a list of numbers, found an array of shape {clip(str(tuple(shape)))}")


def deferred(array: "ndarray", budget: Allowance) -> Table | Stored:
    """An array of records as a table; any other is left until it is known which part is wanted."""
    return read_array(array, budget) if array.dtype.names else Stored(tuple(array.shape), lambda: array)


def read_stored(stored: Stored, budget: Allowance, selection: Selection | None = None) -> Table:
    """Axes of length 1 need no index, so MATLAB's row is sliced as a list."""
    selection = selection or Selection()
    check_count(prod(stored.shape))
    array = stored.read()
    indices = selection.indices
    if len(indices) < array.ndim:
        array = array.reshape([length for length in array.shape if length != 1] or [1])
    if len(indices) > array.ndim:
        raise InputError(f"{selection} has more indices than the numbers have axes")
    if indices:
        array = array[tuple(as_slice(index, length, selection) for index, length in zip(indices, array.shape))]
    long = [length for length in array.shape if length != 1]
    if len(long) > 2 or (len(long) == 2 and long[1] > MAX_COLUMNS):
        example = argument(selection.option, f"{selection.within}[{'0,' * (len(long) - 1)}:]")
        raise InputError(f"this is an array of shape {clip(str(array.shape))}; take one list from it, as in {example}")
    table = read_array(array, budget)
    return replace(table, notes=(f"by {selection}",)) if indices else table


def read_array(array: "ndarray", budget: Allowance) -> Table:
    import numpy as np

    check_shape(array.shape)
    if array.dtype.names:
        return _read_records(array, budget)
    if hasattr(array, "mask") and np.any(array.mask):
        raise InputError(f"entry {np.argmax(array.mask) + 1}: the value is masked")
    if array.dtype.kind not in "iufcOU":
        raise InputError(f"expected an array of numbers, found one of type {clip(str(array.dtype))}")
    array = np.squeeze(np.asarray(array))
    columns = list(array.T) if array.ndim == 2 else [array.reshape(-1)]
    return Table([_column(column, budget) for column in columns])


def _read_records(array: "ndarray", budget: Allowance) -> Table:
    """A column for each field. Words and missing numbers count as they do in any table."""
    import numpy as np

    from certqsp.reading.objects.containers import named_columns

    fields = {name: array[name] for name in array.dtype.names or ()}
    if any(field.dtype.names or np.squeeze(field).ndim > 1 or field.size != array.size for field in fields.values()):
        raise InputError("each field of an array of records must be a flat list")
    if all(field.dtype.kind in "iufc" and np.isfinite(field).all() for field in fields.values()):
        return Table([read_array(field, budget).columns[0] for field in fields.values()], list(fields))
    return named_columns({name: plain_entries(field) for name, field in fields.items()}, budget)


def plain_entries(array: "ndarray") -> list[Any]:
    """As Python's own objects, with text in place of bytes."""
    entries = array.ravel().tolist()
    return [entry.decode(errors="replace") if isinstance(entry, bytes) else entry for entry in entries]


def as_struct(array: "ndarray") -> dict[str, object] | None:
    """The members of a single record whose fields hold lists; None for any other array."""
    names = array.dtype.names or ()
    if array.size != 1 or all(array[name].size == 1 for name in names):
        return None
    return {name: plain_entries(array[name])[0] if array[name].size == 1 else array[name].squeeze() for name in names}


def _column(array: "ndarray", budget: Allowance) -> Sequence[Number]:
    import numpy as np

    kind = array.dtype.kind
    double = np.dtype(np.float64 if kind == "f" else np.complex128)
    if kind in "fc" and array.dtype.itemsize <= double.itemsize:
        finite = np.isfinite(array)
        if not finite.all():
            k = int(np.argmin(finite))
            raise InputError(f"entry {k + 1}: {array[k]} is not a finite number")
        return FloatColumn(array.astype(double, copy=False))
    return read_column(array.tolist(), read_scalar, budget, lambda k: f"entry {k + 1}")


def read_series(series: Any, budget: Allowance) -> Table:
    """A numpy.polynomial object: a series in the variable that maps its domain onto its window."""
    known = ("Polynomial", "Chebyshev", *_RECURRENCES)
    kind = next((cls.__name__ for cls in type(series).__mro__ if cls.__name__ in known), None)
    if kind is None:
        raise InputError(f"the basis of a {clip(type(series).__name__)} is not known")
    ends = [read_scalar(end, budget) for end in (*series.domain, *series.window)]
    a, b, c, d = (end.value for end in ends)
    if a == b or not all(_is_rational(end) and end.imaginary == 0 for end in ends):
        raise InputError("the domain and the window must each be two different real numbers")
    argument = c + (X - a) * ((d - c) / (b - a))
    table = replace(read_array(series.coef, budget), basis="monomial", order="ascending")
    if kind == "Polynomial" and argument == X:
        return table
    if kind == "Chebyshev" and argument in (X, 2 * X - 1):
        return replace(table, basis="chebyshev" if argument == X else "shifted-chebyshev")
    count = len(table.columns[0])
    height = max(argument.numer().height_bits(), argument.denom().bit_length())
    if kind in _RECURRENCES:  # Its coefficients grow like a factorial, and it is summed a term at a time.
        budget.polynomial(count - 1, count * (height + count.bit_length()), weight=count / _TERMS_PER_PRODUCT)
    else:  # Each degree of a Chebyshev series adds under two bits.
        budget.polynomial(count - 1, count * (height + 2))
    numbers = list(table.columns[0])
    if not all(map(_is_rational, numbers)):
        raise InputError(f"the coefficients of a {kind} on this domain must be rational")
    real = _sum_series(kind, [n.value for n in numbers])(argument)
    imaginary = _sum_series(kind, [n.imaginary for n in numbers])(argument)
    form = combined_form({n.form for n in numbers})
    column = [Number(real[k], form, imaginary=imaginary[k]) for k in range(count)]
    return replace(table, columns=[column], notes=(f"converted exactly from a NumPy {kind}",))


def _is_rational(number: Number) -> bool:
    return number.tree is None and number.radius is None


def _sum_series(kind: str, coefficients: list[fmpq]) -> fmpq_poly:
    if kind not in _RECURRENCES:
        return to_polynomial(coefficients, "chebyshev" if kind == "Chebyshev" else "monomial")
    total = fmpq_poly()
    previous, current = fmpq_poly(), fmpq_poly([1])
    for k, coefficient in enumerate(over_common_denominator(coefficients).coeffs()):
        total += coefficient * current
        a, b, c = _RECURRENCES[kind](k)
        previous, current = current, (a * X + b) * current - c * previous
    return total
