"""The precision to which a list of phases is multiplied out."""

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude

GUARD_BITS = 160  # a heuristic: room for the rounding of a long product, and for a near miss


def precision_for(digits: int, error: fmpq | None) -> int:
    """Enough bits for figures with that many digits, and for a claimed error, if there is one."""
    return GUARD_BITS + BITS_PER_DIGIT * digits + max(0, -magnitude(error or fmpq(1)))
