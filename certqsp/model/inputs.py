"""A polynomial as its user gave it: the numbers in their own basis, and what is known of their accuracy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from flint import fmpq

from certqsp.algebra.expression import Expression


class Floats(Sequence[fmpq]):
    """The exact values of a one-dimensional array of finite doubles, converted only when asked for."""

    def __init__(self, array: Any) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def __iter__(self) -> Iterator[fmpq]:
        return (fmpq(*value.as_integer_ratio()) for value in self.array.tolist())

    def texts(self) -> list[str]:
        """Exact, as fractions; a tiny one with its binary exponent, which is far shorter."""
        endings = {1 << k: f"p-{k}" if k > 160 else f"/{1 << k}" if k else "" for k in range(1075)}
        return [f"{p}{endings[q]}" for p, q in map(float.as_integer_ratio, self.array.tolist())]

    @overload
    def __getitem__(self, index: int) -> fmpq: ...
    @overload
    def __getitem__(self, index: slice) -> "Floats": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return Floats(self.array[index])
        return fmpq(*float(self.array[index]).as_integer_ratio())


@dataclass(frozen=True)
class Given:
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
