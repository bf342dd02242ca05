"""The functions of the signal that a sequence can stand for: one row for each."""

from certqsp.checker.core.polynomial import Chebyshev, Shifted
from certqsp.checker.language.domains import SEGMENT, UNIT
from certqsp.checker.language.rows import Entry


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
TRANSITION = Entry("transition", "|U10|^2", "sin^2(theta/2)", UNIT, UNIT, "shifted-chebyshev", 1, _transition, 3)
ENTRIES = {
    row.name: row
    for row in (
        TRANSITION,
        Entry("real", "Re U00", _COSINE, SEGMENT, SEGMENT, "chebyshev", 1, _real, 1),
        Entry("imag", "Im U00", _COSINE, SEGMENT, SEGMENT, "chebyshev", 1, _imaginary, 1),
        Entry("survival", "|U00|^2", _COSINE, SEGMENT, UNIT, "chebyshev", 2, _survival, 3),
    )
}
