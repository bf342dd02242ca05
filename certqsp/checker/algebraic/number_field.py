"""Polynomials in x whose coefficients are polynomials in a real number α, reduced modulo a polynomial m with m(α) = 0.

Nothing here needs m to be irreducible. What is zero modulo m is zero at α; the converse is never used. That a number
is not zero is learnt only from an enclosure of it.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from gmpy2 import gcd, mpq, mpz

from certqsp.checker.core.budget import GCD, OVERHEAD, afford, limit, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers, bit_size, convolve, from_base, height, to_base

MAX_FIELD_DEGREE = 128
MAX_POLYNOMIAL_DEGREE = 1024
COPIES = 8  # a heuristic for how many numbers of the size of a product are made on the way to it
GUARD_BITS = 8  # of the powers of α, beyond what its interval gives


class NumberField:
    """α is any root of the monic m in an interval where m changes sign."""

    def __init__(self, modulus: Powers, interval: Interval) -> None:
        self.modulus = modulus
        self.degree = modulus.degree
        is_monic = self.degree > 0 and modulus.denominator == 1 and modulus.numerators[-1] == 1
        require(is_monic, "field", "m must be monic, with whole coefficients and a positive degree")
        afford(self.degree**2 * height(modulus.numerators))
        self._lower_terms = [(k, c) for k, c in enumerate(modulus.numerators[:-1]) if c]
        self.growth = self._growth()
        self.locate(interval)

    def locate(self, interval: Interval) -> None:
        """Enclose the powers of α in units of 2^-bits, by interval arithmetic that rounds outwards."""
        low, high = interval.finite("field")
        afford(self.degree**2 * (bit_size(low) + bit_size(high)))
        require(self.modulus(low) * self.modulus(high) < 0, "field", "m does not change sign on the interval")
        spend(4 * GCD * self.degree, bit_size(low) + bit_size(high))
        self.interval = interval
        self.bits = GUARD_BITS + (mpq(1) // (high - low)).bit_length()
        self._powers = [(mpz(1) << self.bits, mpz(1) << self.bits)]
        while len(self._powers) < self.degree:
            products = [power * end for power in self._powers[-1] for end in (low, high)]
            self._powers.append((min(products) // 1, -(-max(products) // 1)))

    def reduced(self, coefficients: list[mpz]) -> list[mpz]:
        """The remainder of a polynomial in α. The list is used up."""
        steps = len(coefficients) - self.degree
        spend(2 * steps * len(self._lower_terms), height(coefficients), self.modulus.width)
        while len(coefficients) > self.degree:
            top = coefficients.pop()
            start = len(coefficients) - self.degree
            for k, c in self._lower_terms:
                coefficients[start + k] -= top * c
        return coefficients

    def _growth(self) -> int:
        """A proved bound on the bits by which reducing a product can lengthen its coefficients."""
        power = [mpz(0)] * (self.degree - 1) + [mpz(1)]
        largest = 1
        for _ in range(self.degree - 1):
            power = self.reduced([mpz(0), *power])
            largest = max(largest, height(power))
        return largest + self.degree.bit_length()

    def enclose(self, number: "FieldPolynomial") -> tuple[mpq, mpq]:
        """Bounds on the value of a constant."""
        number.flat.spend_on(GCD, self.bits)
        least = most = mpz(0)
        for c, (low, high) in zip(number.flat.numerators, self._powers):
            least += c * (low if c > 0 else high)
            most += c * (high if c > 0 else low)
        unit = number.flat.denominator << self.bits
        return mpq(least, unit), mpq(most, unit)

    def sign(self, number: "FieldPolynomial") -> int:
        if number.is_zero:
            return 0
        low, high = self.enclose(number)
        require(low > 0 or high < 0, "field", "the interval does not settle a sign")
        return 1 if low > 0 else -1

    def number(self, coordinates: Sequence[mpq | int]) -> "FieldPolynomial":
        """The constant with these coefficients of 1, α, α² and so on."""
        return FieldPolynomial(self, Powers.of(coordinates))

    def rational(self, p: Powers) -> "FieldPolynomial":
        return self.from_components([p])

    def from_components(self, made: Iterable[Powers]) -> "FieldPolynomial":
        """The sum of α^j times the j-th of them. Each is paid for before the next is made."""
        components = []
        paid = 0
        for component in made:
            paid += size_of(component)
            afford(COPIES * paid)
            components.append(component)
        length = max(component.degree for component in components) + 1
        afford_degree(length - 1)
        weights = Powers.of([mpq(1, component.denominator) for component in components])
        afford(length * self.degree * (OVERHEAD + height(weights.numerators)))
        flat = [mpz(0)] * (length * self.degree)
        for j, (component, weight) in enumerate(zip(components, weights.numerators)):
            for i, c in enumerate(component.numerators):
                flat[i * self.degree + j] = c * weight
        return FieldPolynomial(self, Powers(flat, weights.denominator))

    def read_number(self, field: Field) -> "FieldPolynomial":
        return self.number(field.rationals(self.degree))

    def read_polynomial(self, field: Field) -> "FieldPolynomial":
        """A list of constants, in ascending powers of x."""
        afford_degree(len(field.array()) - 1)
        flat: list[mpq] = []
        for entry in field.entries():
            coordinates = entry.rationals(self.degree)
            flat += coordinates + [mpq(0)] * (self.degree - len(coordinates))
        return FieldPolynomial(self, Powers.of(flat))


def read_number_field(field: Field) -> NumberField:
    modulus = Powers.of(field["modulus"].rationals(MAX_FIELD_DEGREE + 1))
    return NumberField(modulus, field["interval"].interval())


def size_of(p: Powers) -> int:
    """In bits."""
    return sum(c.bit_length() for c in p.numerators) + p.denominator.bit_length()


def afford_degree(degree: int) -> None:
    limit(degree <= MAX_POLYNOMIAL_DEGREE, f"the degree over a number field is above {MAX_POLYNOMIAL_DEGREE}")


class FieldPolynomial:
    """`flat` holds the coefficient of x^i α^j at the place i deg(m) + j, in lowest terms."""

    def __init__(self, field: NumberField, flat: Powers) -> None:
        self.field = field
        flat.spend_on(2, flat.denominator.bit_length())
        spend(GCD, flat.width, flat.denominator.bit_length())
        content = gcd(flat.denominator, *flat.numerators)
        if content > 1:
            flat = Powers((c // content for c in flat.numerators), flat.denominator // content)
        self.flat = flat

    def __eq__(self, other: object) -> bool:
        """Modulo m."""
        return isinstance(other, FieldPolynomial) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[mpz, ...]:
        return (self.flat.denominator, *self.flat.numerators)

    @property
    def degree(self) -> int:
        """Modulo m, so the degree at α is at most this."""
        return self.flat.degree // self.field.degree

    @property
    def is_zero(self) -> bool:
        return self.flat.degree < 0

    @property
    def leading(self) -> "FieldPolynomial":
        return self[max(self.degree, 0)]

    def __getitem__(self, i: int) -> "FieldPolynomial":
        """The coefficient of x^i."""
        d = self.field.degree
        return FieldPolynomial(self.field, Powers(self.flat.numerators[i * d : (i + 1) * d], self.flat.denominator))

    def components(self) -> list[Powers]:
        """The rational polynomials in x that multiply 1, α, α² and so on, up to the last that is not zero."""
        d = self.field.degree
        found = [Powers(self.flat.numerators[j::d], self.flat.denominator) for j in range(d)]
        while len(found) > 1 and found[-1].degree < 0:
            found.pop()
        return found

    def as_rational(self) -> Powers | None:
        components = self.components()
        return components[0] if len(components) == 1 else None

    def mapped(self, linear: Callable[[Powers], Powers]) -> "FieldPolynomial":
        """The image under a linear map of rational polynomials."""
        return self.field.from_components(map(linear, self.components()))

    def to_powers(self) -> "FieldPolynomial":
        return self

    def quotient(self, divisor: Powers) -> "FieldPolynomial | None":
        """By a rational polynomial; None if it does not divide modulo m."""
        quotients = []
        for component in self.components():
            quotient = component.quotient(divisor)
            if quotient is None:
                return None
            quotients.append(quotient)
        return self.field.from_components(quotients)

    def __call__(self, x: mpq) -> "FieldPolynomial":
        afford(self.field.degree * self.degree * bit_size(x))
        return self.field.number([component(x) for component in self.components()])

    def sign(self) -> int:
        """Of a constant, at α."""
        return self.field.sign(self)

    def sign_at_infinity(self, side: int) -> int:
        return int(self.leading.sign() * side ** max(self.degree, 0))

    def __add__(self, other: "FieldPolynomial | mpq | int") -> "FieldPolynomial":
        return FieldPolynomial(self.field, self.flat + (other.flat if isinstance(other, FieldPolynomial) else other))

    def __neg__(self) -> "FieldPolynomial":
        return self * -1

    def __sub__(self, other: "FieldPolynomial | mpq | int") -> "FieldPolynomial":
        return self + -other

    def __rsub__(self, other: mpq | int) -> "FieldPolynomial":
        return -self + other

    def __mul__(self, other: "FieldPolynomial | mpq | int") -> "FieldPolynomial":
        if not isinstance(other, FieldPolynomial):
            afford(COPIES * (size_of(self.flat) + len(self.flat.numerators) * bit_size(other)))
            return FieldPolynomial(self.field, self.flat * other)
        if other.flat.degree <= 0:
            return self * other.flat[0]
        if self.flat.degree <= 0:
            return other * self.flat[0]
        return self._times(other)

    def _times(self, other: "FieldPolynomial") -> "FieldPolynomial":
        """At x = 2^width both are polynomials in α alone. The width holds any coefficient of the reduced product."""
        d = self.field.degree
        length = self.degree + other.degree + 1
        afford_degree(length - 1)
        width = height(self.flat.numerators) + height(other.flat.numerators)
        width += (length * d).bit_length() + self.field.growth + 1
        denominator_bits = self.flat.denominator.bit_length() + other.flat.denominator.bit_length()
        afford(COPIES * (length * d * (width + OVERHEAD) + denominator_bits))
        left, right = ([_packed(c, width) for c in factor.components()] for factor in (self, other))
        flat = [mpz(0)] * (length * d)
        for j, packed in enumerate(self.field.reduced(convolve(left, right))):
            flat[j::d] = from_base(packed, width, length)
        return FieldPolynomial(self.field, Powers(flat, self.flat.denominator * other.flat.denominator))

    def __pow__(self, n: int) -> "FieldPolynomial":
        if n == 0:
            return self.field.number([1])
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half


def _packed(component: Powers, width: int) -> mpz:
    return to_base(component.numerators, width) if component.numerators else mpz(0)


def chebyshev_t(n: int, a: FieldPolynomial) -> FieldPolynomial:
    """By T_(j+k) = 2 T_j T_k - T_(k-j)."""

    @cache
    def t(k: int) -> FieldPolynomial:
        if k < 2:
            return a**k
        return t(k // 2) * t(k - k // 2) * 2 - t(k % 2)

    return t(n)


def chebyshev_u(n: int, a: FieldPolynomial) -> FieldPolynomial:
    """By U_(2k-1) = 2 T_k U_(k-1) and U_2k = 2 T_k U_k - 1."""
    if n == 0:
        return a.field.number([1])
    product = chebyshev_t(n - n // 2, a) * chebyshev_u(n // 2, a) * 2
    return product if n % 2 else product - 1
