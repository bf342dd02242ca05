"""A polynomial as its user gave it: the numbers in their own basis, and what is known of their accuracy."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, overload

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.model.bridge import Record

if TYPE_CHECKING:
    from numpy import ndarray

MOST_PLACES = 1074  # binary places of a double
MOST_PLACES_IN_FULL = 160


class Floats(Sequence[fmpq]):
    """The exact values of a one-dimensional array of finite doubles, converted only when asked for."""

    def __init__(self, array: "ndarray") -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def __iter__(self) -> Iterator[fmpq]:
        return (fmpq(*value.as_integer_ratio()) for value in self.array.tolist())

    def nearest_doubles(self) -> "ndarray":
        return self.array

    def texts(self) -> list[str]:
        """Exact, as fractions; a tiny one with its binary exponent, which is far shorter."""
        endings = {1 << k: f"p-{k}" if k > MOST_PLACES_IN_FULL else f"/{1 << k}" for k in range(1, MOST_PLACES + 1)}
        endings[1] = ""
        return [f"{p}{endings[q]}" for p, q in map(float.as_integer_ratio, self.array.tolist())]

    @overload
    def __getitem__(self, index: int) -> fmpq: ...
    @overload
    def __getitem__(self, index: slice) -> "Floats": ...
    def __getitem__(self, index: int | slice) -> "fmpq | Floats":
        if isinstance(index, slice):
            return Floats(self.array[index])
        return fmpq(*float(self.array[index]).as_integer_ratio())


class Decimals(Sequence[fmpq]):
    """The exact values of short decimals within the range of doubles, converted only when asked for."""

    def __init__(self, decimals: Sequence[str]) -> None:
        self.decimals = decimals

    def __len__(self) -> int:
        return len(self.decimals)

    def __iter__(self) -> Iterator[fmpq]:
        return (fmpq(digits, 10**places) for digits, places in self.scaled())

    def scaled(self) -> Iterator[tuple[int, int]]:
        """For each number, the n and the k >= 0 for which it is n / 10^k."""
        for text in self.decimals:
            mantissa, _, exponent = text.lower().partition("e")
            whole, _, part = mantissa.partition(".")
            places = len(part) - int(exponent or 0)
            digits = int(whole + part)
            yield (digits, places) if places >= 0 else (digits * 10**-places, 0)

    def texts(self) -> list[str]:
        """Exact, as fractions."""
        return [f"{digits}/1{'0' * places}" for digits, places in self.scaled()]

    def nearest_doubles(self) -> "ndarray":
        import numpy as np

        return np.fromiter(map(float, self.decimals), float, len(self))

    @overload
    def __getitem__(self, index: int) -> fmpq: ...
    @overload
    def __getitem__(self, index: slice) -> "Decimals": ...
    def __getitem__(self, index: int | slice) -> "fmpq | Decimals":
        if isinstance(index, slice):
            return Decimals(self.decimals[index])
        return next(iter(Decimals([self.decimals[index]])))


class Given(Record):
    """Every sequence is ascending, has the zeros of a parity-reduced list put back, and has one length."""

    basis: str
    values: Sequence[fmpq]
    """Exact real parts; the midpoints of balls. Empty when `constants` or `formula` is set."""
    description: str
    """How the input was read, such as "6 coefficients from p.csv, monomial basis, ascending"."""
    imaginary: Sequence[fmpq] | None = None
    """Exact imaginary parts; None when all are zero."""
    radii: Sequence[fmpq] | None = None
    """Radii of ball coefficients; None when no ball was given."""
    half_units: Sequence[fmpq] | None = None
    """The radius that each number stands for if it was rounded. None when the digits give no such radii:
    for binary floats, and for decimals in an expression that is not a plain sum of terms."""
    constants: Sequence[Expression] | None = None
    """All the coefficients of a list that holds an irrational constant."""
    formula: Expression | None = None
    """A polynomial in x, typed as an expression that holds an irrational constant."""
    parity: str | None = None
    """"even" or "odd" when the list left out the zeros, which are then exact."""
    inexact: str | None = None
    """"decimal" or "float" when some number was given in that form."""
    shift: int = 0
    """The power of the variable by which the input was multiplied, to clear its negative powers."""
    is_list: bool = False
    """True for a bare list of numbers, whose basis and order only the options gave."""

    @property
    def is_laurent(self) -> bool:
        """Whether negative powers were cleared, which changes everything but the modulus on the unit circle."""
        return self.shift > 0
