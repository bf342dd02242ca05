"""Real polynomials in fixed point, each held as one integer: its value at 2^width (Kronecker substitution)."""

from functools import cache

from gmpy2 import mpz, pack, unpack


class Packing:
    """In units of 2^-bits. With factors of norm below 2, a product's coefficients are below 4 * 2^(2 bits)."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.width = 2 * bits + 4
        self._patterns = cache(self._make_patterns)

    def _make_patterns(self, length: int) -> tuple[mpz, mpz]:
        """Half the base in every digit, which makes each positive; and a mask for all but its lowest `bits` bits."""
        half = mpz(1) << (self.width - 1)
        ones = pack([1] * length, self.width)
        return ones * half, ones * (2 * half - (1 << self.bits))

    def mirrored(self, value: mpz, length: int) -> mpz:
        """With its coefficients in reverse order."""
        halves, _ = self._patterns(length)
        return pack(unpack(value + halves, self.width)[::-1], self.width) - halves

    def rounded(self, value: mpz, length: int) -> mpz:
        """Each coefficient over 2^bits, rounded down."""
        halves, mask = self._patterns(length)
        return (((value + halves) & mask) - halves) >> self.bits
