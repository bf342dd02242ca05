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
from certqsp.model.claims import Json
from certqsp.prove.evidence import Counterexample, texts
from certqsp.prove.signs.sums_of_squares import chebyshev_integers

# Heuristics: the remainder is compared with the margin at the end.
MARGIN_BITS = 12  # by which the margin is below the least f/W that was sampled
SAMPLES = 200  # on each side of [-1, 1]
NEWTON_FROM = 200  # the bits from which doubling them is quicker than rounds of a fixed gain
GUARD_BITS = 6
ATTEMPTS = 3
RETRY_BITS = 30


def conjugate_squares(f: fmpq_poly) -> Json | None:
    """Evidence that f(y) > 0 on the whole line, for a square-free f of even degree with a positive leading term.

    Otherwise Counterexample, with an x where it is negative; or None, if the search stalls.
    """
    series = chebyshev_series(f)
    try:
        pairs = Pairs(series.numer())
        pairs.locate()
        with suppress(NegativeError):
            return _evidence(f, series, pairs)
        # The margin was too large, as a root is nearer the real line than it seemed.
        pairs.move_to(series.numer())
        pairs.separate(SEPARATION_BITS)
        return _evidence(f, series, pairs)
    except NegativeError as found:
        y = midpoint(found.point)
        if f(y) < 0:
            raise Counterexample(REAL_LINE.frame()(y)) from None
    except StalledError:
        pass
    return None


def _evidence(f: fmpq_poly, series: fmpq_poly, pairs: Pairs) -> Json | None:
    n = f.degree()
    margin = power_of_two(_margin_exponent(pairs) - series.denom().bit_length())
    lowered_series = series - fmpq_poly([2, *[0] * (n - 1), 1]) * margin
    lowered = f - (fmpq_poly(fmpz_poly.chebyshev_t(n)) + 2) * margin
    pairs.move_to(lowered_series.numer())
    size = magnitude(_norm(series))
    bits = size - magnitude(margin) + GUARD_BITS
    for _ in range(ATTEMPTS):
        if bits < NEWTON_FROM:
            pairs.sharpen(bits)
            points = [root.point for root in pairs.roots()]
        else:
            pairs.separate(SEPARATION_BITS)
            points = refine(lowered.numer(), pairs.roots(), bits + 2 * n.bit_length())
        places = bits + n.bit_length() - size // 2
        with ctx.workprec(bits + n + 64):  # powers of y cancel by 1.27 bits for each of the n/2 degrees
            q = acb_poly.from_roots(_interleaved(points)) * arb(lowered.leading_coefficient()).sqrt()
            parts = [chebyshev_integers([getattr(c, part) for c in q.coeffs()], places) for part in ("real", "imag")]
        weight = power_of_two(-2 * places)
        if _norm(lowered_series - (_square(parts[0]) + _square(parts[1])) * weight) < margin:
            squares = [{"weight": str(weight), "factor": "1", "root": texts(part)} for part in parts if part]
            return {"rule": "sos", "squares": squares, "margin": str(margin)}
        bits += RETRY_BITS
    return None


def _margin_exponent(pairs: Pairs) -> int:
    """Of a power of two well below the series over W = 2 + T_n, on the whole line.

    That quotient is least below a root, or outside [-1, 1], where it is smooth, or at infinity.
    """
    n = pairs.series.degree()
    reach = np.arccosh(pairs.leading).real.max() + math.log(n)
    outside = np.cosh(np.geomspace(1 / n, reach, SAMPLES))
    samples = np.concatenate([-outside, outside])
    sizes = np.abs(np.concatenate([samples, pairs.leading.real]))
    log_envelopes = n * np.arccosh(np.maximum(sizes, 1)) / math.log(2) + 2
    least = math.floor((pairs.log_values(samples) - log_envelopes).min())
    return min(least, pairs.series.leading_coefficient().bit_length()) - MARGIN_BITS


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


def _norm(series: fmpq_poly) -> fmpq:
    return fmpq(sum(map(abs, series.numer().coeffs())), series.denom())
