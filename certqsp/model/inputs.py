"""A polynomial as its user gave it: the numbers in their own basis, and what is known of their accuracy."""

from collections.abc import Iterator, Sequence
from operator import lshift
from typing import TYPE_CHECKING

from flint import fmpq
from gmpy2 import mpz

from certqsp.algebra.expression import Expression
from certqsp.checker.records import Record
from certqsp.model.on_demand import OnDemand

if TYPE_CHECKING:
    from numpy import ndarray

MANTISSA_BITS = 53
MOST_PLACES = 1074  # binary places of a double
MOST_PLACES_IN_FULL = 160


class Floats(OnDemand[fmpq]):
    """The exact values of a one-dimensional array of finite doubles, converted only when asked for."""

    entries: "ndarray"

    @property
    def array(self) -> "ndarray":
        return self.entries

    def __iter__(self) -> Iterator[fmpq]:
        return (fmpq(*value.as_integer_ratio()) for value in self.array.tolist())

    def nearest_doubles(self) -> "ndarray":
        return self.array

    def over_one_denominator(self) -> tuple[list[mpz], mpz]:
        import numpy as np

        fractions, exponents = np.frexp(self.array)
        lowest = int(exponents.min(initial=0))
        mantissas = np.ldexp(fractions, MANTISSA_BITS).astype(np.int64).tolist()
        numerators = map(lshift, map(mpz, mantissas), (exponents - lowest).tolist())
        return list(numerators), mpz(1) << (MANTISSA_BITS - lowest)

    def texts(self) -> list[str]:
        """Exact, as fractions; a tiny one with its binary exponent, which is far shorter."""
        endings = {1 << k: f"p-{k}" if k > MOST_PLACES_IN_FULL else f"/{1 << k}" for k in range(1, MOST_PLACES + 1)}
        endings[1] = ""
        return [f"{p}{endings[q]}" for p, q in map(float.as_integer_ratio, self.array.tolist())]

    def converted(self, entry: float) -> fmpq:
        return fmpq(*float(entry).as_integer_ratio())


class Decimals(OnDemand[fmpq]):
    """The exact values of short decimals within the range of doubles, converted only when asked for."""

    entries: Sequence[str]

    def __iter__(self) -> Iterator[fmpq]:
        return (fmpq(digits, 10**places) for digits, places in self.scaled())

    def scaled(self) -> Iterator[tuple[int, int]]:
        """For each number, the n and the k >= 0 for which it is n / 10^k."""
        for text in self.entries:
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

        return np.fromiter(map(float, self.entries), float, len(self))

    def converted(self, entry: str) -> fmpq:
        return next(iter(Decimals([entry])))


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
    is_disguised: bool = False
    """True if roots, sizes or inverse functions of the variable were cancelled, as they do when it is real."""

    @property
    def is_laurent(self) -> bool:
        """Whether negative powers were cleared, which changes everything but the modulus on the unit circle."""
        return self.shift > 0
