"""The functions of the signal that a sequence can stand for: one row for each."""

from collections.abc import Callable
from dataclasses import dataclass

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Chebyshev, Shifted

PROBABILITIES = Interval(mpq(0), mpq(1))
AMPLITUDES = Interval(mpq(-1), mpq(1))


@dataclass(frozen=True)
class Entry:
    name: str
    symbol: str
    variable: str
    """What x is."""
    signals: Interval
    """The values of x."""
    limits: Interval
    """The values that this entry of a unitary matrix can have."""
    basis: str
    degree_per_step: int
    from_amplitude: Callable[[Chebyshev, Chebyshev], Chebyshev]
    """From the real and imaginary parts of U00, as series in cos(θ/2)."""
    error_growth: int
    """An error of e <= 1 in U00 moves the entry by at most this many e."""


def _real(real: Chebyshev, imaginary: Chebyshev) -> Chebyshev:
    return real


def _imaginary(real: Chebyshev, imaginary: Chebyshev) -> Chebyshev:
    return imaginary


def _survival(real: Chebyshev, imaginary: Chebyshev) -> Chebyshev:
    return real * real + imaginary * imaginary


def _transition(real: Chebyshev, imaginary: Chebyshev) -> Chebyshev:
    """The survival probability is even, and T_2k(cos θ/2) is (-1)^k T_k(2x - 1)."""
    survival = _survival(real, imaginary)
    even = survival.numerators[::2]
    return 1 - Shifted((-c if k % 2 else c for k, c in enumerate(even)), survival.denominator)


_COSINE = "cos(theta/2)"
TRANSITION = Entry(
    "transition", "|U10|^2", "sin^2(theta/2)", PROBABILITIES, PROBABILITIES, "shifted-chebyshev", 1, _transition, 3
)
ENTRIES = {
    row.name: row
    for row in (
        TRANSITION,
        Entry("real", "Re U00", _COSINE, AMPLITUDES, AMPLITUDES, "chebyshev", 1, _real, 1),
        Entry("imag", "Im U00", _COSINE, AMPLITUDES, AMPLITUDES, "chebyshev", 1, _imaginary, 1),
        Entry("survival", "|U00|^2", _COSINE, AMPLITUDES, PROBABILITIES, "chebyshev", 2, _survival, 3),
    )
}
