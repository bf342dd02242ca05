"""From a bounded polynomial of one parity to symmetric phases whose Im U00 it is.

The inverse nonlinear Fourier transform is the quickest way, but needs a margin below 1. Corrections for the exact
residual add digits, and reach polynomials that only their tolerance keeps from touching. Roots serve the rest.
Every distance here is the sum of the sizes of the differences of the Chebyshev coefficients.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np
from flint import arb, ctx
from gmpy2 import mpq

from certqsp.algebra.rationals import magnitude, midpoint
from certqsp.construct.phase_finding.in_doubles import Array, by_transform, newton_step
from certqsp.errors import UndecidedError, argument
from certqsp.model.bridge import WX, Chebyshev
from certqsp.model.conversions import from_checker
from certqsp.model.phase_lists import Phases
from certqsp.numerics.spectral_factor import highest_peak
from certqsp.numerics.weiss import MAX_SAMPLES
from certqsp.processes import progress

T = TypeVar("T")

# Heuristics: the checker confirms the distance.
ROOTS_FIRST_UP_TO = 40  # the degree up to which roots are quick, and give the plainest phases where p touches 1
ROOTS_UP_TO = 4000
NEWTON_FIRST_UP_TO = 2000  # the degree up to which a dense solve beats a second transform
NEWTON_UP_TO = 12_000  # its matrix takes twice the square of the degree in bytes
SAMPLES_PER_SOLVE = 4  # times the square of the degree: a completion that costs as much as Newton's method
FEWEST_SAMPLES = 2**16
VISIBLE_MARGIN = 1e-12  # a smaller one is lost in doubles
NEWTON_MARGIN = mpq(1, 10**22)  # a smaller one makes the slopes singular in doubles
PROBE = 1e-7  # the size of a difference that stands for a derivative
PATIENCE = 12  # corrections in a row that fail to halve the residual
DOUBLE_BITS = 53
GUARD_BITS = 40


def mirrored(half: list[T], degree: int) -> list[T]:
    """The whole list."""
    return half + half[: degree + 1 - len(half)][::-1]


class BoundedPolynomial:
    """A Chebyshev series of one parity."""

    def __init__(self, p: Chebyshev) -> None:
        self.p = p
        self.degree = max(p.degree, 0)
        self.terms = self._terms(p)

    def _terms(self, series: Chebyshev) -> Array:
        denominator = int(series.denominator)
        numerators = series.numerators + [0] * (self.degree - series.degree)
        return np.array([int(c) / denominator for c in numerators[self.degree :: -2]])

    @cached_property
    def margin(self) -> float:
        """About 1 - max |p|."""
        series = np.zeros(self.degree + 1)
        series[self.degree :: -2] = self.terms
        return 1 - highest_peak(series, (1, -1))[0]

    @cached_property
    def guess(self) -> Array | None:
        """The half in doubles, if the margin allows a transform."""
        return self._transform(self.terms) if self.margin > VISIBLE_MARGIN else None

    def _transform(self, terms: Array) -> Array | None:
        if self.degree > NEWTON_UP_TO:
            return by_transform(terms, self.degree, MAX_SAMPLES)
        return by_transform(terms, self.degree, FEWEST_SAMPLES + SAMPLES_PER_SOLVE * self.degree**2)

    def half_within(self, tolerance: mpq) -> list[arb]:
        """The first half of a list that is within the tolerance of p, which must be bounded."""
        bits = GUARD_BITS - magnitude(from_checker(tolerance))
        with ctx.workprec(bits + 2 * GUARD_BITS):
            if self.degree == 0:
                value = from_checker(self.p[0])
                return [arb.atan2(arb(value), arb(1 - value * value).sqrt()).mid()]
            ways = [self._by_corrections, self._by_roots]
            if self.guess is None and self.degree <= ROOTS_FIRST_UP_TO:
                ways.reverse()
            for way in ways:
                if (half := way(tolerance, bits)) is not None:
                    return half
        raise UndecidedError(
            f"|p| comes too near 1 for phases of this accuracy to be found at degree {self.degree};"
            f" scale p down a little, or ask for fewer {argument('digits')}"
        )

    def _by_roots(self, tolerance: mpq, bits: int) -> list[arb] | None:
        from certqsp.construct.phase_finding.from_roots import from_roots

        halves = from_roots(self.p, bits) if self.degree <= ROOTS_UP_TO else []
        return next((half for half in halves if self._residual(half, bits).norm() <= tolerance), None)

    def _by_corrections(self, tolerance: mpq, bits: int) -> list[arb] | None:
        """Without a margin, half of the tolerance is spent on making one."""
        if self.guess is not None:
            return self._corrected(self.guess, tolerance, bits)
        shrinkage = mpq(2) ** (magnitude(from_checker(tolerance / (1 + self.p.norm()))) - 2)
        if shrinkage < NEWTON_MARGIN and self.margin < VISIBLE_MARGIN:
            return None
        smaller = BoundedPolynomial(self.p * (1 - shrinkage))
        start = smaller.guess if shrinkage > self.margin else None
        if start is None and self.degree <= NEWTON_UP_TO:
            start = np.zeros_like(self.terms)
        return None if start is None else smaller._corrected(start, tolerance / 2, bits)

    def _corrected(self, start: Array, tolerance: mpq, bits: int) -> list[arb] | None:
        """Each correction is computed in doubles, for the residual brought to size 1. None if they stall."""
        by_newton = self.degree <= NEWTON_FIRST_UP_TO or not start.any()
        correction: Callable[[Array, Array], Array | None] = self._newton if by_newton else self._difference
        half = [arb(phase) for phase in start.tolist()]
        level = 0  # about log2 of the least residual so far
        stalled = 0
        while stalled < PATIENCE:
            precision = min(bits, GUARD_BITS + 2 * DOUBLE_BITS - level)
            residual = self._residual(half, precision)
            size = residual.norm()
            if size <= tolerance and precision == bits:
                return half
            exponent = max(magnitude(from_checker(size)), -precision)
            stalled = 0 if exponent < level else stalled + 1
            level = min(level, exponent)
            progress(f"correcting {len(half)} phases, which are off by 2^{exponent}")
            step = correction(np.array(list(map(float, half))), self._terms(residual * mpq(2) ** -exponent))
            if step is None or not np.isfinite(step).all():
                return None
            scale = arb((1, exponent))
            half = [(phase + change * scale).mid() for phase, change in zip(half, step.tolist())]
        return None

    def _newton(self, half: Array, residual: Array) -> Array | None:
        try:
            return newton_step(half, self.degree, residual)
        except np.linalg.LinAlgError:
            return None

    def _difference(self, half: Array, residual: Array) -> Array | None:
        """The transform's derivative in the direction of the residual, by a step that is small beside the margin."""
        size = min(PROBE, self.margin / 16)
        moved = self._transform(self.terms + size * residual)
        return None if moved is None or self.guess is None else (moved - self.guess) / size

    def _residual(self, half: list[arb], bits: int) -> Chebyshev:
        texts = [str(midpoint(phase)) for phase in half]
        sequence = Phases(tuple(mirrored(texts, self.degree)), WX.name, "imag")
        return self.p - sequence.curve(bits + 2 * self.degree.bit_length()).centre
