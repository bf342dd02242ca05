"""Values of a polynomial, accurate on the scale of a picture whatever cancels in them."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import accumulate
from math import isqrt
from operator import mul
from typing import NamedTuple

import numpy as np
from flint import acb, arb, arb_mat, arb_poly, ctx, fmpq_poly
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from certqsp.algebra.bases import chebyshev_series
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, bit_size, height
from certqsp.checker.enclosures.balls import ball, exactly, value
from certqsp.checker.language.formulas import Tree
from certqsp.model.conversions import as_flint, from_checker

Function = Callable[[arb], arb]
Floats = NDArray[np.float64]

# Heuristics: no proof rests on a picture.
PER_DEGREE = 12  # samples, so that a ripple has 24
COARSE_PER_DEGREE = 4
FEWEST = 801
FEWEST_IN_BALLS = 65
MOST_OF_A_FORMULA = 48_000
MOST_IN_BALLS = 12_000
BALL_BUDGET = 8 * 10**6  # points times degree
DOUBLES_FROM = 100  # the degree from which a transform is quicker than balls
OWN_SPAN_FROM = 1500  # the degree from which a Chebyshev series is not expanded again on the interval
COARSER_FROM = 300_000  # the degree from which a third of those samples is taken
BUCKETS = 6000
MAX_BITS = 2**20
HUGE = 1e150  # stands for infinity; its square is still a double
GOOD_BITS = 20  # of a value that is drawn: a millionth
SPARE_BITS = 96
KEPT_BITS = 200  # of a coefficient on its way to a double
MAX_CANCELLATION = 1e12  # of a sum in doubles, beside the unit of its axis


class Trace(NamedTuple):
    """Points of a curve, with x increasing."""

    x: Floats
    y: Floats


def log2(x: mpq) -> int:
    """Within 1 of the logarithm of |x|; 0 for 0."""
    return int(x.numerator.bit_length() - x.denominator.bit_length()) if x else 0


def to_float(x: mpq) -> float:
    return float(max(min(x, mpq(HUGE)), mpq(-HUGE)))


def _power_series(p: Polynomial) -> Callable[[acb], acb]:
    """The sum of p's coefficients times powers of z.

    Each complex product can cost a ball half a bit, so the sum goes by blocks of about the root of its length.
    """
    width = isqrt(len(p.numerators)) + 1
    entries = [arb(int(c)) for c in p.numerators] + [arb(0)] * (width * width - len(p.numerators))
    blocks = arb_mat(width, width, entries)
    denominator = int(p.denominator)

    def at(z: acb) -> acb:
        *powers, stride = accumulate([z] * width, mul, initial=acb(1))
        sums = (blocks * arb_mat([[power.real, power.imag] for power in powers])).tolist()
        return reduce(lambda total, row: total * stride + acb(*row), sums[::-1], acb(0)) / denominator

    return at


def in_balls(p: Polynomial, minus: "Tree | None" = None) -> Function:
    """p, less a formula, at the working precision."""
    if isinstance(p, Chebyshev):
        at: Function = partial(_chebyshev_sum, _power_series(p), p.span[0] == 0)
    else:  # made from an integer polynomial, a ball polynomial would be rounded
        at = partial(_quotient, arb_poly([arb(int(c)) for c in p.numerators]), int(p.denominator))
    return at if minus is None else lambda x: at(x) - value(minus, x, lenient=True)


def _quotient(numerator: arb_poly, denominator: int, x: arb) -> arb:
    return numerator(x) / denominator


def _chebyshev_sum(series: Callable[[acb], acb], is_shifted: bool, x: arb) -> arb:
    """T_k(y) is the mean of z^k and z^-k for y = (z + 1/z)/2."""
    y = 2 * x - 1 if is_shifted else x
    root = abs(1 - y * y).nonnegative_part().sqrt()
    if abs(y.mid()) <= 1:
        return series(acb(y, root)).real
    z = acb(y + root if y > 0 else y - root)
    return (series(z) + series(1 / z)).real / 2


def modulus(real: Polynomial, imaginary: Polynomial, start: tuple[mpq, mpq]) -> Function:
    """|p| on the unit circle, as a function of the angle from the point `start`."""
    first, second = _power_series(real), _power_series(imaginary)

    def at(angle: arb) -> arb:
        z = acb(*map(ball, start)) * acb(0, angle).exp()
        return abs(first(z) + second(z) * acb(0, 1))

    return at


def starting_bits(p: Polynomial) -> int:
    """A precision that is likely to outlast the cancellation in a value of p."""
    return SPARE_BITS + isqrt(max(p.degree, 0)) + max(height(p.numerators) - int(p.denominator.bit_length()), 0)


def evaluate(
    f: Function, points: Sequence[mpq], bits: int, unit: mpq | None = None, level: mpq | int = 0
) -> list[mpq | None]:
    """f - level, to a millionth of the unit or of its own size. None where f is undefined."""
    bits += max(-log2(unit or mpq(1)), 0)
    return [_value(f, x, bits, unit, mpq(level)) for x in points]


def _value(f: Function, x: mpq, bits: int, unit: mpq | None, level: mpq) -> mpq | None:
    """The precision doubles until the value is good, or until it is taken for zero or for undefined."""
    undefined_from = 4 * bits + 2 * bit_size(x)
    most = MAX_BITS
    if unit is None:  # a value that is exactly zero has no size to go by, so the sizes of the inputs set a limit
        most = min(MAX_BITS, 16 * (bits + bit_size(x) + bit_size(level)) + 2**14)
    precision = bits
    while True:
        with ctx.workprec(precision):
            y = f(ball(x)) - ball(level)
            is_good = y.rel_accuracy_bits() > GOOD_BITS or (unit is not None and y.rad() * 2**GOOD_BITS < ball(unit))
        if is_good or precision > (most if y.is_finite() else undefined_from):
            break
        precision *= 2
    if not y.is_finite():
        return None
    if unit is None and 0 in y:
        return mpq(0)
    return exactly(y.mid()) if is_good else None


def _transform_size(degree: int, fewest: int) -> int:
    """A power of two that gives enough samples."""
    per_degree = PER_DEGREE if degree < COARSER_FROM else COARSE_PER_DEGREE
    return 1 << (max(fewest, per_degree * degree) - 1).bit_length()


def as_floats(values: Sequence[mpq | None], unit: mpq) -> Floats:
    return np.array([np.nan if y is None else to_float(y / unit) for y in values])


def nodes(count: int) -> Floats:
    """Fractions of an interval that crowd towards its ends, as the ripples of a polynomial do."""
    return np.sin(np.linspace(0, np.pi / 2, count)) ** 2


def sample(p: Polynomial, a: mpq, b: mpq, unit: mpq, minus: "Tree | None" = None, count: int | None = None) -> Trace:
    """(p - minus)/unit on [a, b], against the fraction of the way from a to b. `count` overrules the degree."""
    n = max(p.degree, 1)
    if count is None and n >= DOUBLES_FROM and a < b and (trace := _by_transform(p, a, b, unit, minus)):
        return thinned(trace)
    count = count or min(max(FEWEST, PER_DEGREE * n), MOST_IN_BALLS)
    t = nodes(min(count, max(BALL_BUDGET // n, FEWEST_IN_BALLS)) if a < b else 1)
    points = [a + (b - a) * mpq(fraction) for fraction in t]
    return Trace(t, as_floats(evaluate(in_balls(p, minus), points, starting_bits(p), unit), unit))


def _by_transform(p: Polynomial, a: mpq, b: mpq, unit: mpq, minus: "Tree | None") -> Trace | None:
    """From a Chebyshev series in doubles; None if their rounding errors would show."""
    if isinstance(p, Chebyshev) and p.degree >= OWN_SPAN_FROM:
        low, high = map(mpq, p.span)
        numerators, denominator = p.numerators, p.denominator
        if a < low or high < b:
            return None
    else:
        frame = fmpq_poly([from_checker((a + b) / 2), from_checker((b - a) / 2)])
        series = chebyshev_series(as_flint(p)(frame))
        low, high = a, b
        numerators = [mpz(int(c)) for c in series.numer().coeffs()]
        denominator = mpz(int(series.denom()))
    coefficients = scaled_floats(numerators, denominator * unit)
    if np.abs(coefficients).sum() > MAX_CANCELLATION:
        return None
    size = _transform_size(p.degree, FEWEST)
    y = np.fft.rfft(coefficients, 2 * size).real[::-1]
    t = (nodes(size + 1) - to_float((a - low) / (high - low))) * to_float((high - low) / (b - a))
    kept = np.flatnonzero((t >= 0) & (t <= 1))
    if len(kept) < FEWEST // 2:
        return None
    if minus is None:
        return Trace(t[kept], y[kept])
    if len(kept) > MOST_OF_A_FORMULA:  # at random, since equal steps could miss every crest
        kept = np.sort(np.random.default_rng(0).choice(kept, MOST_OF_A_FORMULA, replace=False))
    with ctx.workprec(SPARE_BITS + max(-log2(unit), 0) + bit_size(a) + bit_size(b)):
        start = ball(low)
        width = ball(high - low)
        scale = ball(unit)
        points = (start + width * (1 - (arb(int(k)) / size).cos_pi()) / 2 for k in kept)
        target = np.array([float(value(minus, x, lenient=True) / scale) for x in points])
    return Trace(t[kept], y[kept] - target)


def scaled_floats(numerators: Sequence[mpz], divisor: mpq) -> Floats:
    shift = max(height(numerators) - KEPT_BITS, 0)
    return np.array([float(c >> shift) for c in numerators] or [0.0]) * to_float(mpq(2) ** shift / divisor)


def sample_modulus(real: Polynomial, imaginary: Polynomial, unit: mpq) -> Trace:
    """|p(e^(iθ))|/unit, against θ/π from -1 to 1."""
    n = max(real.degree, imaginary.degree, 1)
    size = _transform_size(n, 2 * FEWEST)
    coefficients = np.zeros(size, complex)
    for part, factor in ((real, 1), (imaginary, 1j)):
        listed = scaled_floats(part.numerators, part.denominator * unit)
        coefficients[: len(listed)] += factor * listed
    y = np.fft.fftshift(np.abs(np.fft.ifft(coefficients, norm="forward")))
    return thinned(Trace(np.linspace(-1, 1, size + 1), np.append(y, y[0])))


def thinned(trace: Trace) -> Trace:
    """Of each run of neighbours that is narrower than a pixel, the lowest and the highest."""
    run = len(trace.x) // BUCKETS
    if run < 4:  # too little would be saved
        return trace
    rows = np.nan_to_num(np.pad(trace.y, (0, -len(trace.y) % run), "edge")).reshape(-1, run)
    starts = run * np.arange(len(rows))
    last = len(trace.x) - 1
    kept = np.unique(np.concatenate([[0, last], starts + rows.argmin(1), starts + rows.argmax(1)]).clip(0, last))
    return Trace(trace.x[kept], trace.y[kept])
