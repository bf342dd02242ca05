"""Exact rationals: simple ones near a given value, rounding in a chosen direction, and text."""

from collections.abc import Iterator
from fractions import Fraction

from flint import arb, fmpq, fmpz


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa << int(exponent)) if exponent >= 0 else fmpq(mantissa, fmpz(1) << int(-exponent))


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    centre, radius = midpoint(ball), midpoint(ball.rad())
    return centre - radius, centre + radius


def magnitude(value: arb | fmpq) -> int:
    """An integer within 1 of log2 |value| (of the midpoint, for a ball); very negative for zero."""
    if isinstance(value, arb):
        mantissa, exponent = value.mid().man_exp()
        return int(mantissa.bit_length() + exponent) if mantissa else -(10**9)
    return int(value.p.bit_length() - value.q.bit_length()) if value else -(10**9)


def power_of_two(exponent: int) -> fmpq:
    return fmpq(2) ** exponent


def nearest_integer(value: arb, bits: int = 0) -> fmpz:
    """The integer nearest to 2^bits times the ball's midpoint."""
    mantissa, exponent = value.mid().man_exp()
    shift = int(exponent) + bits
    return mantissa << shift if shift >= 0 else ((mantissa >> (-shift - 1)) + 1) >> 1


def convergents(x: fmpq) -> Iterator[fmpq]:
    """Ever better simple approximations of x, ending in x. Long expansions are thinned out."""
    u, v, count, due = x.p, x.q, 0, 0
    p, q, p_before, q_before = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while v:
        whole, rest = divmod(u, v)
        u, v, p, q, p_before, q_before = v, rest, whole * p + p_before, whole * q + q_before, p, q
        count += 1
        if count >= due or not v:
            due = count + 1 + count // 8
            yield fmpq(p, q)


def simplest_between(a: fmpq | None, b: fmpq | None) -> fmpq:
    """The fraction of least denominator, then least size, strictly between a < b. None is an infinite end."""
    if (a is None or a < 0) and (b is None or b > 0):
        return fmpq(0)
    if a is None or a < 0:
        return -simplest_between(None if b is None else -b, None if a is None else -a)
    u, v = a.p, a.q
    s, t = (fmpz(1), fmpz(0)) if b is None else (b.p, b.q)
    p, q, p_before, q_before = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while True:
        whole = u // v
        if (whole + 1) * t < s:
            return fmpq((whole + 1) * p + p_before, (whole + 1) * q + q_before)
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        u, v, s, t = t, s - whole * t, v, u - whole * v


def decimal_exponent(x: fmpq) -> int:
    """The e with 10^e <= |x| < 10^(e+1), for x that is not zero."""
    e = magnitude(x) * 30102999566 // 10**11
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
    if len(fraction.lstrip("-")) <= 5 or (fmpz(10) ** x.q.bit_length()) % x.q:
        return fraction
    decimal = decimal_text(x)
    return decimal if len(decimal) <= len(fraction) else fraction


def decimal_text(x: fmpq) -> str:
    """The exact decimal for an x whose denominator divides a power of ten."""
    if x == 0:
        return "0"
    places = x.q.bit_length()
    digits = str(abs(x.p) * fmpz(10) ** places // x.q)
    exponent, digits = len(digits) - places - 1, digits.rstrip("0")
    if -4 <= exponent < 0:
        text = "0." + "0" * (-exponent - 1) + digits
    elif 0 <= exponent < 16:
        text = (digits[: exponent + 1].ljust(exponent + 1, "0") + "." + digits[exponent + 1 :]).rstrip(".")
    else:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"
    return "-" + text if x < 0 else text


def fixed_text(x: fmpq, places: int) -> str:
    """A multiple of 10^-places, with all its places."""
    digits = str(abs(x.p) * fmpz(10) ** places // x.q).rjust(places + 1, "0")
    return f"{'-' if x < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def short_text(x: fmpq, digits: int = 6) -> str:
    """x for a reader: exact if that is short, else rounded and marked so."""
    if x.height_bits() <= 20:
        return exact_text(x)
    if x.height_bits() <= 4096 and len(text := exact_text(x)) <= digits + 8:
        return text
    nearest = round_down(abs(x) + fmpq(10) ** (decimal_exponent(x) - digits + 1) / 2, digits)
    return ("" if nearest == abs(x) else "about ") + decimal_text(nearest if x > 0 else -nearest)


def to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def from_fraction(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)
