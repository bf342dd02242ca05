"""Arrays of numbers that are each the sum of two doubles (Dekker, 1971), and their elementary functions.

They serve where a double's rounding would be magnified, as that of 20000x is by a cosine. Arithmetic keeps about
100 bits, and the functions about 63. A result that overflows or is undefined is what it would be in doubles.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np
from flint import arb, ctx, fmpq

from certqsp.numerics.peaks import Array, Indices

SPLITTER = 2.0**27 + 1  # cuts a double into halves whose products are exact
BALL_BITS = 128
BESSEL_BITS = (128, 512, 4096)  # tried in turn
BESSEL_TERMS = 16  # after the first, which leave under 2^-64 at a distance of 1/2
SINC_SERIES_UP_TO = 1 / 16
ANGLES = 2**12  # in the table of cosines, so that rounding the rest of an angle costs under 2^-63
POWERS = 2**9  # of 2, in the table for each octave
LARGEST_ANGLE = 2.0**40  # of a greater one too few places are known
LARGEST_LOGARITHM = 800  # of any double
SLOPE_STEP = 2.0**-42  # relative: a thousand units in the last place, which give a slope to three digits


@dataclass(frozen=True)
class Pair:
    """head + tail, where the head is the nearest double."""

    head: Array
    tail: Array

    @staticmethod
    def of(number: "Pair | Array | float") -> "Pair":
        if isinstance(number, Pair):
            return number
        head = np.asarray(number, dtype=float)
        return Pair(head, np.zeros(head.shape))

    @staticmethod
    def nearest(numbers: Iterable[arb | fmpq]) -> "Pair":
        with ctx.workprec(BALL_BITS):
            balls = [arb(number).mid() for number in numbers]
            head = list(map(float, balls))
            tail = [float(ball - near) if math.isfinite(near) else 0.0 for ball, near in zip(balls, head)]
        return Pair(np.array(head), np.array(tail))

    def __getitem__(self, index: Indices | slice) -> "Pair":
        return Pair(self.head[index], self.tail[index])

    def __neg__(self) -> "Pair":
        return Pair(-self.head, -self.tail)

    def __abs__(self) -> "Pair":
        return self.scaled(np.sign(self.head))

    def __add__(self, term: "Pair | Array | float") -> "Pair":
        other = Pair.of(term)
        total = self.head + other.head
        share = total - self.head
        lost = (self.head - (total - share)) + (other.head - share)
        return _normalised(total, lost + self.tail + other.tail)

    def __sub__(self, term: "Pair | Array | float") -> "Pair":
        return self + -term

    def __mul__(self, factor: "Pair | Array | float") -> "Pair":
        other = Pair.of(factor)
        product = self.head * other.head
        a, b = _halves(self.head)
        c, d = _halves(other.head)
        lost = ((a * c - product) + a * d + b * c) + b * d
        return _normalised(product, lost + (self.head * other.tail + self.tail * other.head))

    def __truediv__(self, divisor: "Pair | Array | float") -> "Pair":
        other = Pair.of(divisor)
        quotient = self.head / other.head
        return _normalised(quotient, (self - other * quotient).head / other.head)

    def __pow__(self, exponent: "Pair") -> "Pair":
        if exponent.head.size == 1 and exponent.head.item().is_integer() and not exponent.tail.any():
            return _whole_power(self, int(exponent.head.item()))
        return exp(log(self) * exponent)

    def scaled(self, factor: Array | float) -> "Pair":
        """By a sign or a power of 2, which is exact."""
        return Pair(self.head * factor, self.tail * factor)


ONE = Pair.of(1.0)
with ctx.workprec(BALL_BITS):
    PI = Pair.nearest([arb.pi()])
    LOG_2 = Pair.nearest([arb.const_log2()])


def _halves(x: Array) -> tuple[Array, Array]:
    spread = SPLITTER * x
    high = spread - (spread - x)
    return high, x - high


def _normalised(large: Array, small: Array) -> Pair:
    head = large + small
    tail = small - (head - large)
    is_finite = np.isfinite(tail)
    if is_finite.all():
        return Pair(head, tail)
    return Pair(np.where(is_finite, head, large), np.where(is_finite, tail, 0))


def _whole_power(base: Pair, exponent: int) -> Pair:
    if exponent < 0:
        return ONE / _whole_power(base, -exponent)
    if exponent <= 1:
        return base if exponent else ONE
    root = _whole_power(base, exponent // 2)
    return root * root * base if exponent % 2 else root * root


@cache
def cosines(size: int) -> Pair:
    """cos(2πj/size) for j below `size`, a power of 2 from 4 on. Each angle is a coarse one plus a fine one."""
    quarter = size // 4
    stride = math.isqrt(quarter)

    def sines_and_cosines(steps: range) -> list[Pair]:
        with ctx.workprec(BALL_BITS):
            values = [arb.sin_cos_pi_fmpq(fmpq(2 * j, size)) for j in steps]
        return [Pair.nearest(column) for column in zip(*values)]

    coarse, fine = np.divmod(np.arange(quarter), stride)
    sin_a, cos_a = (column[coarse] for column in sines_and_cosines(range(0, quarter, stride)))
    sin_b, cos_b = (column[fine] for column in sines_and_cosines(range(stride)))
    first = cos_a * cos_b - sin_a * sin_b
    halves = (np.concatenate([part, [0], -part[:0:-1]]) for part in (first.head, first.tail))
    return Pair(*(np.concatenate([half, -half]) for half in halves))


def _reduced(a: Pair, step: Pair) -> tuple[Indices, Array]:
    """The nearest multiple of the step, and the rest."""
    steps = np.rint(a.head / step.head)
    return steps.astype(np.intp), (a - step * steps).head


def cos(a: Pair, quarter_turns_back: int = 0) -> Pair:
    table = cosines(ANGLES)
    steps, rest = _reduced(a, PI.scaled(2 / ANGLES))
    rest = np.where(np.abs(a.head) < LARGEST_ANGLE, rest, np.nan)
    cosine = table[(steps - quarter_turns_back * ANGLES // 4) % ANGLES]
    sine = table.head[(steps - (quarter_turns_back + 1) * ANGLES // 4) % ANGLES]
    return cosine - (2 * cosine.head * np.sin(rest / 2) ** 2 + sine * np.sin(rest))


def sin(a: Pair) -> Pair:
    return cos(a, quarter_turns_back=1)


def tan(a: Pair) -> Pair:
    return sin(a) / cos(a)


@cache
def _powers_of_two() -> Pair:
    with ctx.workprec(BALL_BITS):
        return Pair.nearest([2 ** (arb(j) / POWERS) for j in range(POWERS)])


def exp(a: Pair) -> Pair:
    head = np.clip(a.head, -LARGEST_LOGARITHM, LARGEST_LOGARITHM)
    steps, rest = _reduced(Pair(head, np.where(head == a.head, a.tail, 0)), LOG_2.scaled(1 / POWERS))
    octaves, places = np.divmod(steps, POWERS)
    power = _powers_of_two()[places]
    value = power + power.head * np.expm1(rest)
    exponents = octaves.astype(np.intc)
    return _normalised(np.ldexp(value.head, exponents), np.ldexp(value.tail, exponents))


def sinh(a: Pair) -> Pair:
    return (exp(a) - exp(-a)).scaled(0.5)


def cosh(a: Pair) -> Pair:
    return (exp(a) + exp(-a)).scaled(0.5)


def tanh(a: Pair) -> Pair:
    decay = exp(abs(a).scaled(-2))
    return ((ONE - decay) / (ONE + decay)).scaled(np.sign(a.head))


def extended(
    function: Callable[[Array], Array], inverse: Callable[[Pair], Pair] | None = None
) -> Callable[[Pair], Pair]:
    """A function of doubles, with a step of Newton's method. Without its inverse, it keeps its own rounding."""

    def of_pair(a: Pair) -> Pair:
        value = function(a.head)
        nearby = a.head * (1 - SLOPE_STEP)
        slope = (function(nearby) - value) / (nearby - a.head)
        miss = a.tail if inverse is None else (a - inverse(Pair.of(value))).head
        return _normalised(value, slope * miss)

    return of_pair


log = extended(np.log, exp)
acos = extended(np.arccos, cos)


def where(switch: Pair, positive: Pair, otherwise: Pair) -> Pair:
    cases = [switch.head > 0, switch.head <= 0]
    head = np.select(cases, [positive.head, otherwise.head], np.nan)
    return Pair(head, np.select(cases, [positive.tail, otherwise.tail]))


def sinc(a: Pair) -> Pair:
    """Near 0 the sine's rounding would be magnified, so the series takes over."""
    square = a.head * a.head
    drop = square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)))
    return where(abs(a) - SINC_SERIES_UP_TO, sin(a) / a, ONE - Pair.of(drop))


_erfc = extended(np.vectorize(math.erfc, otypes=[float]))
_small_erf = extended(np.vectorize(math.erf, otypes=[float]))


def erf(a: Pair) -> Pair:
    """Its tail holds the complement, so that 1 - erf(a) keeps its digits."""
    return where(abs(a) - 0.5, (ONE - _erfc(abs(a))).scaled(np.sign(a.head)), _small_erf(a))


@lru_cache(maxsize=2**16)
def _bessel_orders(sign: int, n: int, centre: float) -> list[float]:
    """J (sign -1) or I (sign 1) of the orders around n, from f_(k-1) = 2k f_k / x + sign f_(k+1)."""
    function = arb(centre).bessel_j if sign < 0 else arb(centre).bessel_i
    for bits in BESSEL_BITS:
        with ctx.workprec(bits):
            balls = [function(order) for order in (n + BESSEL_TERMS, n + BESSEL_TERMS - 1)]
            for k in range(n + BESSEL_TERMS - 1, n - BESSEL_TERMS, -1):
                balls.append(2 * k * balls[-1] / centre + sign * balls[-2] if centre else function(k - 1))
        if all(ball.rel_accuracy_bits() >= 60 for ball in balls):
            break
    return list(map(float, reversed(balls)))


def _bessel(sign: int, n: Pair, a: Pair) -> Pair:
    """By the series about the nearest integer. It keeps the rounding of a double, but does not magnify that of a."""
    centres = np.rint(np.where(np.abs(a.head) < LARGEST_ANGLE, a.head, np.nan))
    distinct, places = np.unique(centres, return_inverse=True)
    rows = np.array([_bessel_orders(sign, int(n.head[0]), centre) for centre in distinct.tolist()]).T
    series: list[Array] = []
    while len(rows):  # Taylor's coefficients, from 2 f_n' = f_(n-1) + sign f_(n+1)
        series.append(rows[len(rows) // 2])
        rows = (rows[:-2] + sign * rows[2:]) / (2 * len(series))
    step = (a - centres).head
    total = np.zeros(step.shape)
    for column in reversed(series):
        total = total * step + column[places]
    return Pair.of(total)


def _chosen(is_first: Callable[[Array], np.ndarray]) -> Callable[[Pair, Pair], Pair]:
    def choose(a: Pair, b: Pair) -> Pair:
        first = is_first((a - b).head) | np.isnan(a.head)
        return Pair(np.where(first, a.head, b.head), np.where(first, a.tail, b.tail))

    return choose


FUNCTIONS: dict[str, Callable[..., Pair]] = {
    "abs": abs,
    "sign": lambda a: Pair.of(np.sign(a.head)),
    "min": _chosen(lambda difference: difference < 0),
    "max": _chosen(lambda difference: difference > 0),
    "sqrt": extended(np.sqrt, lambda y: y * y),
    "exp": exp,
    "expm1": lambda a: exp(a) - 1,
    "log": log,
    "log1p": extended(np.log1p, lambda y: exp(y) - 1),
    "sin": sin,
    "cos": cos,
    "tan": tan,
    "sinh": sinh,
    "cosh": cosh,
    "tanh": tanh,
    "asin": extended(np.arcsin, sin),
    "acos": acos,
    "atan": extended(np.arctan, tan),
    "asinh": extended(np.arcsinh, sinh),
    "acosh": extended(np.arccosh, cosh),
    "atanh": extended(np.arctanh, tanh),
    "erf": erf,
    "sinc": sinc,
    "besselj": partial(_bessel, -1),
    "besseli": partial(_bessel, 1),
    "where": where,
    "T": lambda n, a: cos(n * acos(a)),
}
