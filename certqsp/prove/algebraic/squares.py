"""Repeated factors of a polynomial over a number field, found modulo primes and lifted to the rationals."""

from collections.abc import Callable, Iterator
from math import prod

from flint import fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly, fq_default_ctx, fq_default_poly_ctx, nmod_poly
from gmpy2 import mpq, mpz

from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.core.polynomial import Powers
from certqsp.errors import UndecidedError
from certqsp.processes import progress
from certqsp.prove.algebraic.fields import field_of, in_alpha

PRIME_BITS = 62
MAX_PRIMES = 4096
CONFIDENCE = 40  # a heuristic: the bits by which a residue must be shorter than its modulus to be believed

Residues = list[fmpz_poly]  # for each power of x, a polynomial in α
Power = Callable[[int], int]  # from the multiplicity of a factor in g to that in the part of g that is wanted


def split_square(g: FieldPolynomial) -> tuple[FieldPolynomial, FieldPolynomial] | None:
    """h and a square-free k, with h²k a multiple of g by a constant; None if g is square-free itself."""
    return _split(g, lambda multiplicity: multiplicity // 2, 2)


def split_repeated(g: FieldPolynomial) -> tuple[FieldPolynomial, FieldPolynomial] | None:
    """The square-free h of the repeated roots of g, and a k with hk a multiple of g by a constant; None if none."""
    return _split(g, lambda multiplicity: min(multiplicity - 1, 1), 1)


def _primes() -> Iterator[int]:
    return (n for n in range(2**PRIME_BITS - 1, 2 ** (PRIME_BITS - 1), -2) if fmpz(n).is_prime())


def _split(g: FieldPolynomial, power: Power, exponent: int) -> tuple[FieldPolynomial, FieldPolynomial] | None:
    """A prime that gives other degrees than the one before it starts the lifting again, as one of them is unlucky."""
    if g.degree < 2:
        return None
    m = field_of(g).m.numer()
    d = m.degree()
    whole = [fmpz_poly([int(c) for c in g.flat.numerators[k * d : (k + 1) * d]]) for k in range(g.degree + 1)]
    lifts: list[_Lift] = []
    for tried, prime in zip(range(MAX_PRIMES), _primes()):
        progress(f"splitting off squares modulo prime {tried + 1}")
        images = _images(whole, m, prime, power, exponent)
        if images is None:
            continue
        if len(images[0]) == 1:
            return None
        if not lifts or len(lifts[0].residues) != len(images[0]):
            lifts = [_Lift(g, len(image)) for image in images]
        h, k = (lift.refined(image, prime) for lift, image in zip(lifts, images))
        if h is not None and k is not None:
            product = h**exponent * k
            if g * product.leading == product * g.leading:
                return h, k
            for lift in lifts:
                lift.found = None
    raise UndecidedError("the repeated factors of the polynomial have coefficients that are too long")


def _images(g: Residues, m: fmpz_poly, prime: int, power: Power, exponent: int) -> list[list[nmod_poly]] | None:
    """The monic h and k modulo the prime, from their images in each residue field. None for an unfit prime."""
    modulus = nmod_poly(m, prime)
    factors = modulus.factor()[1]
    if any(times > 1 for _, times in factors) or modulus.gcd(nmod_poly(g[-1], prime)) != 1:
        return None
    sums: list[list[nmod_poly]] = []
    for factor, _ in factors:
        parts = _split_in_residue_field(g, factor, prime, power, exponent)
        sums = sums or [[modulus * 0] * len(part) for part in parts]
        if len(parts[0]) != len(sums[0]):
            return None
        others = modulus // factor
        idempotent = others * others.xgcd(factor)[1]
        sums = [[total + c * idempotent for total, c in zip(totals, part)] for totals, part in zip(sums, parts)]
    return [[total % modulus for total in totals] for totals in sums]


def _split_in_residue_field(
    g: Residues, factor: nmod_poly, prime: int, power: Power, exponent: int
) -> list[list[nmod_poly]]:
    modulus = fmpz_mod_poly_ctx(prime)([int(c) for c in factor.coeffs()])
    residue_field = fq_default_ctx(modulus=modulus, check_prime=False, check_modulus=False)
    ring = fq_default_poly_ctx(residue_field)
    image = ring([residue_field(c) for c in g])  # type: ignore[arg-type]  # python-flint's stub lacks lists
    factors = image.factor_squarefree()[1]
    h = prod((part ** power(times) for part, times in factors), start=ring.one())
    k = prod((part ** (times - exponent * power(times)) for part, times in factors), start=ring.one())
    return [[nmod_poly(c.to_list(), prime) for c in part.coeffs()] for part in (h, k)]


class _Lift:
    """A monic factor of g modulo a growing product of primes."""

    def __init__(self, g: FieldPolynomial, length: int) -> None:
        self.field = field_of(g)
        self.residues: Residues = [fmpz_poly()] * length
        self.modulus = fmpz(1)
        self.found: FieldPolynomial | None = None
        m = self.field.m
        leading = in_alpha(g.leading)
        scales = (fmpq_poly([1]), leading, m.derivative(), leading * m.derivative() % m)
        self.scales = [scale.numer() / scale.numer().content() for scale in scales]
        """One of these multiples has short coefficients: lc(g) makes them integral, and m'(α) puts those in Z[α]."""

    def refined(self, image: list[nmod_poly], prime: int) -> FieldPolynomial | None:
        """A multiple of the factor, once the primes suffice."""
        if self.found is not None:
            return self.found
        inverse = pow(int(self.modulus), -1, prime)
        for k, (residue, wanted) in enumerate(zip(self.residues, image)):
            digit = (wanted - nmod_poly(residue, prime)) * inverse
            self.residues[k] = residue + fmpz_poly([int(c) for c in digit.coeffs()]) * self.modulus
        self.modulus *= prime
        self.found = next((found for scale in self.scales if (found := self._reconstructed(scale))), None)
        return self.found

    def _reconstructed(self, scale: fmpz_poly) -> FieldPolynomial | None:
        """With whole coefficients. The denominators are much alike, so one is looked for only when it is missed."""
        m = self.field.m.numer()
        modulus = mpz(int(self.modulus))
        denominator = mpz(1)
        fractions = []
        for residue in self.residues:
            scaled = residue * scale % m
            for j in range(m.degree()):
                fraction = _fraction(int(scaled[j]) * denominator % modulus, modulus)
                if fraction is None:
                    return None
                fractions.append(fraction / denominator)
                denominator *= fraction.denominator
        return FieldPolynomial(self.field, Powers.of(fractions).primitive())


def _fraction(residue: mpz, modulus: mpz) -> mpq | None:
    """A fraction with that residue, shown by a large quotient in Euclid's algorithm (Monagan, 2004)."""
    a, b = modulus, residue
    s, t = mpz(0), mpz(1)
    while b:
        quotient, remainder = divmod(a, b)
        if quotient.bit_length() > CONFIDENCE:
            return mpq(b, t)
        a, b = b, remainder
        s, t = t, s - quotient * t
    return None if residue else mpq(0)
