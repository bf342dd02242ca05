"""From a list of phases to its response, a Chebyshev series within a proved radius.

In the Hadamard basis the signal is diag(w, 1/w) with w = e^(iθ/2), and a phase is e^(iφX). A product of L signals
and any phases is F + G iX, where F and G are real polynomials in diag(w, 1/w), with the powers -L, 2 - L, ..., L.
"""

from operator import add
from typing import NamedTuple

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Chebyshev, from_base
from certqsp.checker.sequences.entries import ENTRIES
from certqsp.checker.sequences.packing import Packing

Rotation = tuple[mpz, mpz]

MAX_PHASES = 2**17
SHORT_RUN = 8  # so many steps, taken one by one, round no more coefficients than the radius allows for three levels


def response(rotations: list[Rotation], bits: int, entry: str, any_order: bool = False) -> tuple[Chebyshev, mpq]:
    """The entry and its radius, from the cosine and sine of each wx angle in units of 2^-bits, each within 2.

    The exact factors are unitary, so errors in norm just add up, but for a factor of at most 2 while their sum is
    below 1/2. A factor is off by at most 4 units, and each level of the tree rounds at most 2 (2L + 2) coefficients.
    The radius allows for one level more than there are. Unless any order will do, the tree is the format's reference.
    """
    count = len(rotations)
    unit = mpz(1) << bits
    afford(16 * count * bits)
    spend(4 * count.bit_length(), 2 * count * bits)
    error = mpq(8 * count * (count.bit_length() + 2), unit)
    require(2 * error < 1, "phases", "the precision is too low")
    multiplier = _Multiplier(bits, any_order)
    left, right = multiplier.two_factors(rotations)
    real = imaginary = Chebyshev([])  # an amplitude needs only its own half of the last and longest product
    if entry != "imag":
        real = Chebyshev(_even_part(from_base(multiplier.f_of(left, right), multiplier.width, count)), unit)
    if entry != "real":
        imaginary = Chebyshev(_even_part(from_base(multiplier.g_of(left, right), multiplier.width, count)), unit)
    return ENTRIES[entry].from_amplitude(real, imaginary), ENTRIES[entry].error_growth * error


def _even_part(powers: list[mpz]) -> list[mpz]:
    """U00 is the part of F + iG that is even in θ, and w^k + w^-k is 2 T_k(cos θ/2)."""
    steps = len(powers) - 1
    series = [mpz(0)] * (steps + 1)
    series[steps::-2] = map(add, powers[: steps // 2 + 1], reversed(powers))
    series[0] //= 2  # w^0 was added to itself
    return series


class _Run(NamedTuple):
    """A product of factors: the values of F and G at 2^width, and how many coefficients each has."""

    f: mpz
    g: mpz
    length: int


class _Multiplier(Packing):
    """Each coefficient of a product is rounded by less than a unit. Every partial product has a norm below 3/2."""

    def __init__(self, bits: int, any_order: bool) -> None:
        super().__init__(bits)
        self.any_order = any_order
        self._no_rotation = (mpz(1) << bits, mpz(0))

    def two_factors(self, rotations: list[Rotation]) -> tuple[_Run, _Run]:
        """Of the whole sequence, in which every rotation but the very first has a signal before it."""
        if len(rotations) == 1:
            return _Run(*rotations[0], 1), _Run(*self._no_rotation, 1)
        inner = rotations[1:-1]
        if self.any_order and len(inner) > SHORT_RUN and inner == inner[::-1]:
            return self._palindrome(rotations[0], inner, rotations[-1])
        middle = len(rotations) // 2
        return self._times(*self.two_factors(rotations[:middle])), self._steps(rotations[middle:])

    def _palindrome(self, first: Rotation, inner: list[Rotation], last: Rotation) -> tuple[_Run, _Run]:
        """Signals and rotations are symmetric matrices, so the same steps backwards give the transpose, F + iX G.

        The half has one level fewer than the whole, and the other products round fewer coefficients than two levels.
        """
        count = len(inner) // 2
        half = self._steps(inner[:count])
        transpose = half._replace(g=self.mirrored(half.g, half.length))
        middle = self._steps([*inner[count:-count], self._no_rotation])
        return self._times(self._times(_Run(*first, 1), half), middle), self._times(transpose, _Run(*last, 1))

    def _steps(self, rotations: list[Rotation]) -> _Run:
        """A step is a signal and then a rotation. A tree takes two of them just as this loop does."""
        if len(rotations) > (SHORT_RUN if self.any_order else 2):
            middle = len(rotations) // 2
            return self._times(self._steps(rotations[:middle]), self._steps(rotations[middle:]))
        f, g = (part << self.width for part in rotations[0])
        for length, (cosine, sine) in enumerate(rotations[1:], 3):
            f <<= self.width
            f, g = self.rounded(f * cosine - g * sine, length), self.rounded(f * sine + g * cosine, length)
        return _Run(f, g, len(rotations) + 1)

    def _times(self, left: _Run, right: _Run) -> _Run:
        return _Run(self.f_of(left, right), self.g_of(left, right), left.length + right.length - 1)

    def f_of(self, left: _Run, right: _Run) -> mpz:
        """Of their product. X reverses the powers that it passes."""
        exact = left.f * right.f - left.g * self.mirrored(right.g, right.length)
        return self.rounded(exact, left.length + right.length - 1)

    def g_of(self, left: _Run, right: _Run) -> mpz:
        exact = left.f * right.g + left.g * self.mirrored(right.f, right.length)
        return self.rounded(exact, left.length + right.length - 1)
