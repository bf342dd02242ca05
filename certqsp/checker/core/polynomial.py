"""Exact polynomials on gmpy2 integers, in powers of x or in the Chebyshev polynomials T_k(x)."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from operator import add
from typing import Self

from gmpy2 import divexact, gcd, lcm, mpq, mpz, pack, sign, unpack, xmpz

from certqsp.checker.core.budget import GCD, afford, limit, spend

MAX_DEGREE = 50_000  # for any step that takes quadratic time
EXACT_VALUES_UP_TO = 2000  # above this degree, `near` encloses a value instead
NEAR_BITS = 256  # the accuracy of that enclosure
COPIES = 64  # a heuristic for how many numbers of the size of a value are made on the way to it


def height(values: Sequence[mpz | int]) -> int:
    """Every value is below 2^height in size."""
    return int(max(max(values, default=0), -min(values, default=0)).bit_length())


def to_base(values: Sequence[mpz | int], width: int) -> mpz:
    """The polynomial's value at 2^width. Adding half the base, which is above each size, makes each a digit."""
    half = mpz(1) << (width - 1)
    return pack([v + half for v in values], width) - pack([half] * len(values), width)


def from_base(number: mpz, width: int, length: int) -> list[mpz]:
    """The inverse of `to_base`."""
    half = mpz(1) << (width - 1)
    return [v - half for v in unpack(number + pack([half] * length, width), width)]


def convolve(a: Sequence[mpz], b: Sequence[mpz]) -> list[mpz]:
    """The coefficients of a product, from one product of integers (Kronecker substitution)."""
    if not a or not b:
        return []
    width = height(a) + height(b) + min(len(a), len(b)).bit_length() + 1  # holds any coefficient and its sign
    length = len(a) + len(b) - 1
    afford(width * length)
    spend(4 * length, width, 0)
    spend(1, width * len(a), width * len(b))
    return from_base(to_base(a, width) * to_base(b, width), width, length)


def shift(values: Sequence[mpz]) -> list[mpz]:
    """The coefficients of f(x + 1), as the digits of f(2^width + 1) by Horner's rule."""
    width = 64 * ((height(values) + len(values)) // 64 + 1)  # holds any of them and its sign, in whole words
    spend(len(values), width * len(values), 0)
    total = xmpz(0)  # a mutable integer
    for value in reversed(values):
        total += total << width
        total += value
    return from_base(mpz(total), width, len(values)) if values else []


def scaled(values: list[mpz], factor: mpz) -> list[mpz]:
    return values if factor == 1 else [v * factor for v in values]


def bit_size(x: mpq | int) -> int:
    return int(max(x.numerator.bit_length(), x.denominator.bit_length()))


class Polynomial:
    """Integer coefficients, ascending and without trailing zeros, over one positive denominator."""

    def __init__(self, numerators: Iterable[mpz], denominator: mpz | int = 1) -> None:
        self.numerators = list(numerators)
        self.denominator = mpz(denominator)
        while self.numerators and not self.numerators[-1]:
            self.numerators.pop()

    @classmethod
    def of(cls, coefficients: Sequence[mpq | int]) -> Self:
        scales = [c.denominator for c in coefficients]
        denominator = mpz(1)
        for scale in (distinct := set(scales)):
            spend(GCD, denominator.bit_length(), scale.bit_length())
            denominator = lcm(denominator, scale)
            afford(denominator.bit_length() * len(coefficients))
        spend(2 * len(coefficients), denominator.bit_length(), 0)
        factor = {scale: denominator // scale for scale in distinct}
        return cls([c.numerator * factor[scale] for c, scale in zip(coefficients, scales)], denominator)

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return len(self.numerators) - 1

    @property
    def width(self) -> int:
        """About how many bits a coefficient has, from a sample of them."""
        sample = self.numerators[:: -(self.degree // 16 + 1) or -1]
        return max(height(sample), self.denominator.bit_length())

    def spend_on(self, count: int, bits: int = 0, growth: int = 0) -> None:
        """Pay for multiplying each coefficient, once it has grown by some bits, by so many numbers of a size."""
        spend(count * (self.degree + 2), self.width + growth, bits)

    def __getitem__(self, k: int) -> mpq:
        return mpq(self.numerators[k] if 0 <= k <= self.degree else 0, self.denominator)

    def norm(self) -> mpq:
        """The sum of the sizes of the coefficients."""
        return mpq(sum(map(abs, self.numerators)), self.denominator)

    def sign_at_infinity(self, side: int) -> int:
        """The sign far to the right (side 1) or far to the left (side -1)."""
        return int(sign(self[self.degree]) * side ** max(self.degree, 0))

    def __add__(self, other: "Polynomial | mpq | int") -> Self:
        addend = self._alike(other)
        self.spend_on(1, addend.denominator.bit_length())
        addend.spend_on(1, self.denominator.bit_length())
        denominator = lcm(self.denominator, addend.denominator)
        afford(denominator.bit_length() * max(self.degree, addend.degree))  # all of it, as it grows over many sums
        u, v = denominator // self.denominator, denominator // addend.denominator
        short, long = sorted((scaled(self.numerators, u), scaled(addend.numerators, v)), key=len)
        return type(self)([*map(add, short, long), *long[len(short) :]], denominator)

    def __mul__(self, other: "Polynomial | mpq | int") -> Self:
        factor = self._alike(other)
        if factor.degree > 0:
            return self._times(factor)
        c = factor[0]
        afford(bit_size(c) * self.degree)
        self.spend_on(1, bit_size(c))
        return type(self)(scaled(self.numerators, c.numerator), self.denominator * c.denominator)

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: "Polynomial | mpq | int") -> Self:
        return self + -other

    def __rsub__(self, other: mpq | int) -> Self:
        return -self + other

    def _alike(self, other: "Polynomial | mpq | int") -> Self:
        if not isinstance(other, Polynomial):
            return self.of([other])
        same = other.in_span(*self.span) if isinstance(self, Chebyshev) else other.to_powers()
        return type(self)(same.numerators, same.denominator)

    def in_span(self, low: mpq | int, high: mpq | int) -> "Chebyshev":
        """As a series in the y that runs from -1 to 1 as x runs from low to high."""
        if isinstance(self, Chebyshev) and self.span == (low, high):
            return Chebyshev(self.numerators, self.denominator)
        return self.to_powers().compose(mpq(low + high, 2), mpq(high - low, 2)).to_chebyshev()

    def near(self, x: mpq) -> tuple[mpq, mpq]:
        """Bounds on the value at x, for when the exact one would take too long."""
        value = self(x)
        return value, value

    def _afford_quadratic(self, growth: int) -> None:
        limit(self.degree <= MAX_DEGREE, f"the degree is above {MAX_DEGREE}")
        afford(self.degree * (height(self.numerators) + self.degree * growth))

    @abstractmethod
    def _times(self, other: Self) -> Self: ...

    @abstractmethod
    def __call__(self, x: mpq | int) -> mpq: ...

    @abstractmethod
    def to_powers(self) -> "Powers": ...


class Powers(Polynomial):
    """The sum of c_k x^k."""

    def _times(self, other: Self) -> Self:
        return type(self)(convolve(self.numerators, other.numerators), self.denominator * other.denominator)

    def __call__(self, x: mpq | int) -> mpq:
        afford(COPIES * self.degree * bit_size(x))
        u, v = mpq(x).as_integer_ratio()
        self.spend_on(2, bit_size(x))
        spend(2 * GCD, self.degree * bit_size(x))
        values = self.numerators or [mpz(0)]
        scale = mpz(1)
        while len(values) > 1:  # pair the terms: a polynomial of half the length in x^2
            values = [a * v + b * u for a, b in zip_longest(values[::2], values[1::2], fillvalue=0)]
            scale *= v
            u, v = u * u, v * v
        return mpq(values[0], scale * self.denominator)

    def derivative(self) -> "Powers":
        self.spend_on(1)
        return Powers([k * c for k, c in enumerate(self.numerators)][1:], self.denominator)

    def reverse(self, degree: int) -> "Powers":
        """x^degree p(1/x), for a degree that is at least that of p."""
        return Powers([mpz(0)] * (degree - self.degree) + self.numerators[::-1], self.denominator)

    def primitive(self) -> "Powers":
        """The positive multiple whose coefficients are coprime integers."""
        spend(GCD, self.width)
        self.spend_on(1, self.width // 2)
        content = gcd(*self.numerators)
        return Powers(c // content for c in self.numerators)

    def compose(self, offset: mpq | int, slope: mpq | int) -> "Powers":
        """p(offset + slope x)."""
        self._afford_quadratic(1 + bit_size(offset) + bit_size(slope))
        if offset == 0:
            return self._stretch(slope)
        stretched = self._stretch(offset)
        return Powers(shift(stretched.numerators), stretched.denominator)._stretch(mpq(slope) / offset)

    def _stretch(self, factor: mpq | int) -> "Powers":
        if factor == 1:
            return self
        u, v = mpq(factor).as_integer_ratio()
        n = max(self.degree, 0)
        self.spend_on(2, n * (bit_size(factor) - 1), growth=n * (bit_size(factor) - 1))
        power = v**n
        terms = []
        for c in self.numerators:
            terms.append(c * power)
            power = power * u // v
        content = gcd(self.denominator * v**n, *terms)
        return Powers([divexact(c, content) for c in terms], self.denominator * v**n // content)

    def quotient(self, divisor: "Powers") -> "Powers | None":
        """p / divisor, or None if that is no polynomial. By Gauss's lemma, long division stays in integers."""
        if divisor.degree < 0:
            return None
        self._afford_quadratic(1)
        whole = divisor.primitive()
        rest = list(self.numerators)
        digits = []
        terms = [(k, c) for k, c in enumerate(whole.numerators[:-1]) if c]
        self.spend_on(2 * len(terms) + 1, whole.width)
        largest = height(rest) + 2 * len(rest)  # Mignotte's bound on a factor, so that a misfit ends early
        if rest and height(whole.numerators) > largest:
            return None
        for position in range(self.degree - whole.degree, -1, -1):
            digit, remainder = divmod(rest.pop(), whole.numerators[-1])
            if remainder or digit.bit_length() > largest:
                return None
            digits.append(digit)
            for k, c in terms:
                rest[position + k] -= digit * c
        if any(rest):
            return None
        return Powers(digits[::-1], self.denominator) * (whole[whole.degree] / divisor[divisor.degree])

    def to_powers(self) -> "Powers":
        return self

    def to_chebyshev(self) -> "Chebyshev":
        """Horner's rule on sums b_0 + b_1 (2 T_1) + b_2 (2 T_2) + ..., where 2x T_k = T_(k+1) + T_|k-1|."""
        self._afford_quadratic(2)
        self.spend_on(self.degree, growth=self.degree)
        b: list[mpz] = []
        for k, c in enumerate(self.numerators[::-1]):
            above = [*b[1:], mpz(0), mpz(0)]
            b = [2 * above[0] + (c << k), *map(add, b, above[1:])]
        return Chebyshev(b[:1] + [2 * v for v in b[1:]], self.denominator << max(self.degree, 0))


class Chebyshev(Polynomial):
    """The sum of c_k T_k(x)."""

    span = (-1, 1)

    def _variable(self, x: mpq | int) -> mpq:
        return mpq(2 * x - sum(self.span)) / (self.span[1] - self.span[0])

    def laurent(self) -> list[mpz]:
        """The numerators of z^-n, ..., z^n in 2 p((z + 1/z)/2), as 2 T_k = z^k + z^-k."""
        c = self.numerators
        return [*c[:0:-1], 2 * c[0], *c[1:]] if c else []

    def _times(self, other: Self) -> Self:
        product = convolve(self.laurent(), other.laurent())
        half = product[len(product) // 2 :]
        return type(self)(half[:1] + [2 * v for v in half[1:]], 4 * self.denominator * other.denominator)

    def __call__(self, x: mpq | int) -> mpq:
        """Clenshaw's recurrence b_k = c_k + 2x b_(k+1) - b_(k+2), times powers of the denominator of x."""
        u, v = self._variable(x).as_integer_ratio()
        if v > 1 or abs(u) > 1:
            self._afford_quadratic(0)
            afford(COPIES * self.degree * bit_size(x))
        self.spend_on(4, self.width + bit_size(x), growth=self.degree * (max(abs(u), v).bit_length() - 1))
        b1 = b2 = mpz(0)
        power = mpz(1)
        for c in self.numerators[:0:-1]:
            b1, b2 = c * power + 2 * u * b1 - v * v * b2, b1
            power *= v
        return self[0] + mpq(u * b1 - v * v * b2, power * self.denominator)

    def to_powers(self) -> Powers:
        self._afford_quadratic(2)
        in_y = Powers(_sum_in_powers(self.numerators), self.denominator)
        return in_y.compose(self._variable(0), self._variable(1) - self._variable(0))

    def near(self, x: mpq) -> tuple[mpq, mpq]:
        """Rounding a step of the recurrence down is like changing c_k by less than a unit, and |T_k| <= 1."""
        y = self._variable(x)
        if self.degree <= EXACT_VALUES_UP_TO or abs(y) >= 1:
            return super().near(x)
        u, v = y.as_integer_ratio()
        bits = NEAR_BITS + 2 * bit_size(y)
        afford(self.degree * bits)
        self.spend_on(4, bit_size(y), growth=bits)
        b1 = b2 = mpz(0)
        for c in self.numerators[:0:-1]:
            b1, b2 = (c << bits) + 2 * u * b1 // v - b2, b1
        value = (self.numerators[0] << bits) + y * b1 - b2
        unit = self.denominator << bits
        return (value - self.degree) / unit, (value + self.degree) / unit


def _sum_in_powers(c: list[mpz]) -> list[mpz]:
    """The sum of c_k T_k. Its length is halved by T_(m+k) = 2 T_m T_k - T_(m-k), for 0 < k <= m."""
    if len(c) <= 2 or not any(c):
        return c
    m = len(c) // 2
    low = c[:m]
    high = [c[m], *(2 * v for v in c[m + 1 :])]
    for k in range(1, len(high)):
        low[m - k] -= c[m + k]
    product = convolve(_chebyshev_t(m), _sum_in_powers(high))
    return [u + v for u, v in zip_longest(_sum_in_powers(low), product, fillvalue=mpz(0))]


def _chebyshev_t(m: int) -> list[mpz]:
    """T_m in powers of x, for m >= 1, from the differential equation (1 - x^2) T'' - x T' + m^2 T = 0."""
    spend(m, 2 * m, 0)
    c = [mpz(0)] * m + [mpz(1) << (m - 1)]
    for k in range(m - 2, -1, -2):
        c[k] = divexact(c[k + 2] * (k + 2) * (k + 1), k * k - m * m)
    return c


class Shifted(Chebyshev):
    """The sum of c_k T_k(2x - 1)."""

    span = (0, 1)


X = Powers.of([0, 1])
