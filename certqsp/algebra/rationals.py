"""Exact rationals: simple ones near a given value, rounding in a chosen direction, and text."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Protocol, SupportsInt

from flint import arb, fmpq, fmpz

MAGNITUDE_OF_ZERO = -(10**9)  # far below that of any number within the limits on input
_LOG10_OF_2 = fmpq(30102999566, 10**11)  # only for a first guess, which is then corrected exactly
BITS_PER_DIGIT = 4  # above log2(10)

# Choices of layout, none of which affects a value:
_PLAIN_EXPONENTS = range(-4, 16)  # written without "e", as Python writes floats
TYPED_DIGITS = 12  # a computed double has so short a decimal only once in thousands
_DOUBLE_HEIGHT = 1023  # bits; no smaller number overflows a double
_SHORT_FRACTION = 5  # characters, as in 15/16
_SHORT_HEIGHT = 20  # bits of a numerator and denominator that are always shown exactly
_LONG_HEIGHT = 4096  # bits beyond which the exact text is not even tried
_SPARE_CHARACTERS = 8  # by which an exact text may be longer than the digits asked for
SHORT_DIGITS = 6  # of a number that is rounded for a reader


class BinaryFloat(Protocol):
    """A float of Python, of NumPy or of gmpy2."""

    def as_integer_ratio(self) -> tuple[SupportsInt, SupportsInt]: ...


def from_float(x: BinaryFloat) -> fmpq:
    """The exact value of a finite float of any length."""
    numerator, denominator = x.as_integer_ratio()
    return fmpq(int(numerator), int(denominator))


def nearest_double(x: fmpq) -> float:
    return int(x.p) / int(x.q)  # Python rounds this correctly


def round_to(x: fmpq, unit: fmpq) -> fmpq:
    """The multiple of the unit that is nearest to x; of two, the even one."""
    return (x / unit).round() * unit


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa << int(exponent)) if exponent >= 0 else fmpq(mantissa, fmpz(1) << int(-exponent))


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    centre = midpoint(ball)
    radius = midpoint(ball.rad())
    return centre - radius, centre + radius


def magnitude(value: arb | fmpq) -> int:
    """An integer within 1 of log2 |value| (of the midpoint, for a ball); very negative for zero."""
    if isinstance(value, arb):
        mantissa, exponent = value.mid().man_exp()
        return int(mantissa.bit_length() + exponent) if mantissa else MAGNITUDE_OF_ZERO
    return int(value.p.bit_length() - value.q.bit_length()) if value else MAGNITUDE_OF_ZERO


def power_of_two(exponent: int) -> fmpq:
    return fmpq(2) ** exponent


def nearest_integer(value: arb, bits: int = 0) -> fmpz:
    """The integer nearest to 2^bits times the ball's midpoint."""
    mantissa, exponent = value.mid().man_exp()
    shift = int(exponent) + bits
    return mantissa << shift if shift >= 0 else ((mantissa >> (-shift - 1)) + 1) >> 1


def convergents(x: fmpq) -> Iterator[fmpq]:
    """Ever better simple approximations of x, ending in x. Long expansions are thinned out."""
    u, v = x.p, x.q
    p, p_before = fmpz(1), fmpz(0)
    q, q_before = fmpz(0), fmpz(1)
    count = due = 0
    while v:
        whole, rest = divmod(u, v)
        u, v = v, rest
        p, p_before = whole * p + p_before, p
        q, q_before = whole * q + q_before, q
        count += 1
        if count >= due or not v:
            due = count + 1 + count // 8  # heuristic: each is about an eighth longer than the one before
            yield fmpq(p, q)


def simplest_between(a: fmpq | None, b: fmpq | None) -> fmpq:
    """The fraction of least denominator, then least size, strictly between a < b. None is an infinite end."""
    if (a is None or a < 0) and (b is None or b > 0):
        return fmpq(0)
    if a is None or a < 0:
        return -simplest_between(None if b is None else -b, None if a is None else -a)
    u, v = a.p, a.q
    s, t = (fmpz(1), fmpz(0)) if b is None else (b.p, b.q)
    p, p_before = fmpz(1), fmpz(0)
    q, q_before = fmpz(0), fmpz(1)
    while True:
        whole = u // v
        if (whole + 1) * t < s:
            return fmpq((whole + 1) * p + p_before, (whole + 1) * q + q_before)
        p, p_before = whole * p + p_before, p
        q, q_before = whole * q + q_before, q
        # Take the whole part off both ends, u/v and s/t, and invert them, which swaps them.
        (u, v), (s, t) = (t, s - whole * t), (v, u - whole * v)


def decimal_exponent(x: fmpq) -> int:
    """The e with 10^e <= |x| < 10^(e+1), for x that is not zero."""
    e = int((magnitude(x) * _LOG10_OF_2).floor())
    while fmpq(10) ** e > abs(x):
        e -= 1
    while fmpq(10) ** (e + 1) <= abs(x):
        e += 1
    return e


def round_down(x: fmpq, digits: int) -> fmpq:
    """The greatest decimal of that many significant digits that is at most x."""
    if x == 0:
        return fmpq(0)
    unit = fmpq(10) ** (decimal_exponent(x) - digits + 1)
    return (x / unit).floor() * unit


def round_up(x: fmpq, digits: int) -> fmpq:
    return -round_down(-x, digits)


def exact_text(x: fmpq) -> str:
    """x exactly: as a decimal where there is one, unless a fraction is the simpler."""
    fraction = str(x)
    if len(fraction.lstrip("-")) <= _SHORT_FRACTION or (fmpz(10) ** x.q.bit_length()) % x.q:
        return fraction
    decimal = decimal_text(x)
    return decimal if len(decimal) <= len(fraction) else fraction


def decimal_text(x: fmpq) -> str:
    """The exact decimal for an x whose denominator divides a power of ten."""
    if x == 0:
        return "0"
    places = x.q.bit_length()
    digits = str(abs(x.p) * fmpz(10) ** places // x.q)
    exponent = len(digits) - places - 1
    digits = digits.rstrip("0")
    if exponent not in _PLAIN_EXPONENTS:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"
    elif exponent < 0:
        text = "0." + "0" * (-exponent - 1) + digits
    else:
        whole = digits[: exponent + 1].ljust(exponent + 1, "0")
        text = f"{whole}.{digits[exponent + 1 :]}".rstrip(".")
    return "-" + text if x < 0 else text


def fixed_text(x: fmpq, places: int) -> str:
    """A multiple of 10^-places, with all its places."""
    return with_point(str(x.p * fmpz(10) ** places // x.q), places)


def with_point(whole: str, places: int) -> str:
    """The text of a whole number, as that of so many units of 10^-places."""
    digits = whole.removeprefix("-").rjust(places + 1, "0")
    return f"{'-' if whole.startswith('-') else ''}{digits[:-places]}.{digits[-places:]}"


def significant_digits(decimal: str) -> int:
    mantissa, _, _ = decimal.partition("e")
    return len(mantissa.replace(".", "").strip("-0"))


def float_text(x: fmpq) -> str | None:
    """For the double that stands for a short decimal which it is not, that decimal, marked so."""
    if x.q & (x.q - 1) or x.height_bits() > _DOUBLE_HEIGHT:
        return None
    double = nearest_double(x)
    if from_float(double) != x or significant_digits(repr(double)) > TYPED_DIGITS:
        return None
    decimal = from_fraction(Fraction(repr(double)))
    return None if decimal == x else f"{decimal_text(decimal)} (float)"


def short_text(x: fmpq, digits: int = SHORT_DIGITS) -> str:
    """x for a reader: exact if that is short, else rounded and marked so."""
    if x.height_bits() <= _SHORT_HEIGHT:
        return exact_text(x)
    if as_float := float_text(x):
        return as_float
    if x.height_bits() <= _LONG_HEIGHT and len(text := exact_text(x)) <= digits + _SPARE_CHARACTERS:
        return text
    nearest = round_down(abs(x) + fmpq(10) ** (decimal_exponent(x) - digits + 1) / 2, digits)
    text = decimal_text(nearest if x > 0 else -nearest)
    return text if nearest == abs(x) else f"about {text}"


def at_x(x: fmpq, digits: int = SHORT_DIGITS) -> str:
    """A place for a reader: "at x = 1/2" if that is exact, and "near x = 0.707107" if it is rounded."""
    text = short_text(x, digits)
    if text.startswith("about "):
        return f"near x = {text.removeprefix('about ')}"
    return f"at x = {text}"


def to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def from_fraction(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)
