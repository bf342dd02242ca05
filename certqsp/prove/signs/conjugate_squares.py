"""A sum of two squares on the whole line, at high degree: f - margin W = |q|² for the q that has its upper roots.

The evidence is that of `sums_of_squares`. All is done on Chebyshev series, and with roots in conjugate pairs.
"""

import math
from contextlib import suppress

import numpy as np
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.conjugate_pairs import NegativeError, Pairs, StalledError
from certqsp.algebra.intervals import REAL_LINE
from certqsp.algebra.rationals import magnitude, midpoint, power_of_two
from certqsp.algebra.roots import SEPARATION_BITS, refine
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.evidence import Counterexample, texts
from certqsp.prove.signs.sums_of_squares import chebyshev_integers, sum_of_sizes

# Heuristics: the remainder is compared with the margin at the end.
MARGIN_BITS = 12  # by which the margin is below the least f/W that was sampled
SAMPLES = 200  # on each side of [-1, 1]
NEWTON_FROM = 200  # the bits from which doubling them is quicker than rounds of a fixed gain
GUARD_BITS = 6
RETRY_BITS = 30


def conjugate_squares(f: fmpq_poly) -> Json | None:
    """Evidence that f(y) > 0 on the whole line, for a square-free f of even degree with a positive leading term.

    Otherwise Counterexample, with an x where it is negative; or None, if the search stalls.
    """
    series = chebyshev_series(f)
    try:
        pairs = Pairs(series.numer())
        pairs.locate()
        return _by_more_rounds(series, pairs) or _by_newton(f, series, pairs)
    except NegativeError as found:
        y = midpoint(found.point)
        if f(y) < 0:
            raise Counterexample(REAL_LINE.frame()(y)) from None
    except StalledError:
        pass
    return None


def _by_more_rounds(series: fmpq_poly, pairs: Pairs) -> Json | None:
    """Where the margin is wide, a round or two takes the roots to those of the lowered series."""
    margin = _margin(series, pairs, MARGIN_BITS)
    bits = _bits_needed(series, margin)
    if bits >= NEWTON_FROM:
        return None
    pairs.move_to(_lowered(series, margin).numer())
    with suppress(NegativeError):  # the margin was too large, as a root is nearer the real line than it seemed
        for accuracy in (bits, bits + RETRY_BITS):
            pairs.sharpen(accuracy)
            if evidence := _evidence(series, margin, [root.point for root in pairs.roots()], accuracy):
                return evidence
    pairs.move_to(series.numer())
    return None


def _by_newton(f: fmpq_poly, series: fmpq_poly, pairs: Pairs) -> Json | None:
    """With a margin so small that it moves no root by more than its error, Newton's method can start at once."""
    n = f.degree()
    pairs.separate(SEPARATION_BITS)
    margin = _margin(series, pairs, MARGIN_BITS + SEPARATION_BITS)
    lowered = f - (fmpq_poly(fmpz_poly.chebyshev_t(n)) + 2) * margin
    bits = _bits_needed(series, margin)
    for accuracy in (bits, bits + RETRY_BITS):
        try:
            points = refine(lowered.numer(), pairs.roots(), accuracy + 2 * n.bit_length())
        except UndecidedError:
            return None
        if evidence := _evidence(series, margin, points, accuracy):
            return evidence
    return None


def _evidence(series: fmpq_poly, margin: fmpq, points: list[acb], bits: int) -> Json | None:
    """From the upper roots of the lowered series; None if they are not accurate enough."""
    n = series.degree()
    lowered = _lowered(series, margin)
    places = bits + n.bit_length() - magnitude(sum_of_sizes(series)) // 2
    with ctx.workprec(bits + n + 64):  # powers of y cancel by 1.27 bits for each of the n/2 degrees
        lead = arb(lowered[n] * 2 ** (n - 1))
        q = (acb_poly.from_roots(_interleaved(points)) * lead.sqrt()).coeffs()
        parts = [chebyshev_integers([getattr(c, part) for c in q], places) for part in ("real", "imag")]
    weight = power_of_two(-2 * places)
    if sum_of_sizes(lowered - (_square(parts[0]) + _square(parts[1])) * weight) >= margin:
        return None
    squares = [{"weight": str(weight), "factor": "1", "root": texts(part)} for part in parts if part]
    return {"rule": "sos", "squares": squares, "margin": str(margin)}


def _lowered(series: fmpq_poly, margin: fmpq) -> fmpq_poly:
    return series - fmpq_poly([2, *[0] * (series.degree() - 1), 1]) * margin


def _bits_needed(series: fmpq_poly, margin: fmpq) -> int:
    return magnitude(sum_of_sizes(series)) - magnitude(margin) + GUARD_BITS


def _margin(series: fmpq_poly, pairs: Pairs, bits: int) -> fmpq:
    """A power of two that is so many bits below the series over W = 2 + T_n, on the whole line.

    That quotient is least below a root, or outside [-1, 1], where it is smooth, or at infinity.
    """
    n = pairs.series.degree()
    reach = np.arccosh(pairs.leading).real.max() + math.log(n)
    outside = np.cosh(np.geomspace(1 / n, reach, SAMPLES))
    samples = np.concatenate([-outside, outside])
    sizes = np.abs(np.concatenate([samples, pairs.leading.real]))
    log_envelopes = n * np.arccosh(np.maximum(sizes, 1)) / math.log(2) + 2
    least = math.floor((pairs.log_values(samples) - log_envelopes).min())
    at_infinity = pairs.series.leading_coefficient().bit_length()
    return power_of_two(min(least, at_infinity) - series.denom().bit_length() - bits)


def _interleaved(points: list[acb]) -> list[acb]:
    """Ordered with each half, quarter and so on spread like the whole, so that its product is well scaled."""
    if len(points) <= 2:
        return points
    return _interleaved(points[::2]) + _interleaved(points[1::2])


def _square(series: list[fmpz]) -> fmpq_poly:
    """The square of a Chebyshev series, by 2 T_k = w^k + w^-k."""
    if not series:
        return fmpq_poly([])
    laurent = fmpz_poly([*series[:0:-1], 2 * series[0], *series[1:]])
    half = (laurent * laurent).right_shift(2 * len(series) - 2)
    return fmpq_poly(2 * half - half[0], 4)
