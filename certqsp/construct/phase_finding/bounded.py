"""From a bounded polynomial p of degree n and one parity to a symmetric wx list whose Im U00 it is.

With x = cos θ and z = e^(2iθ), let b(z) = e^(inθ) p(x), and let a be its complement: |a|^2 + |b|^2 = 1. The tangents
of the phases are then the inverse nonlinear Fourier transform of the pair. Only the first `half` of the list is
computed, with the middle phase if there is one.

The ways differ in how they find a: by FFT in doubles, which needs a margin below 1; by Newton's method, for which
the tolerance is margin enough; or from roots. Every distance here is the sum of the sizes of the differences of the
Chebyshev coefficients.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np
from flint import arb, ctx
from gmpy2 import mpq
from numpy.typing import NDArray

from certqsp.algebra.rationals import magnitude, midpoint
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.sequences.conventions import WX
from certqsp.construct.phase_finding.from_roots import b_of, from_roots, strip_half
from certqsp.errors import UndecidedError, argument
from certqsp.model.conversions import from_checker
from certqsp.model.enclosures import centre_of
from certqsp.numerics.fourier import Coefficients
from certqsp.numerics.nonlinear_fourier import inverse_transform
from certqsp.numerics.spectral_factor import highest_peak, outer_complement
from certqsp.numerics.wilson import by_elimination, by_recursion, newton, newton_in_doubles
from certqsp.processes import progress
from certqsp.subjects.phases import Phases

T = TypeVar("T")
Array = NDArray[np.float64]

# Heuristics: the checker confirms the distance.
FEW_ROOTS = 40  # are found at once, and give the plainest phases where p touches 1
ROOTS_UP_TO = 4000  # a degree, as are the next four
RECURSION_FROM = 400  # where a step of Newton's method in quadratic time is worth the risk that it fails
NEWTON_FIRST_UP_TO = 2000  # where a dense solve beats a second transform
ELIMINATION_UP_TO = 6000
NEWTON_UP_TO = 20_000
SAMPLES_PER_SOLVE = 1  # times the square of the degree: an FFT completion that costs a few steps of Newton's method
FEWEST_SAMPLES = 2**16
START_MARGIN = 1e-4  # of the polynomial whose completion by FFT starts Newton's method
VISIBLE_MARGIN = 1e-14  # a smaller one is lost in doubles
PROBE = 1e-7  # the size of a difference that stands for a derivative
PROBE_SHARE = 1 / 16  # of the margin, which that difference must not use up
GUARD_BITS = 40


def mirrored(half: list[T], degree: int) -> list[T]:
    """The whole list."""
    return half + half[: degree + 1 - len(half)][::-1]


class BoundedPolynomial:
    """A Chebyshev series of one parity."""

    def __init__(self, p: Chebyshev) -> None:
        self.p = p
        self.degree = max(p.degree, 0)
        self.doubles = self._in_doubles(p)

    def _in_doubles(self, series: Chebyshev) -> Array:
        denominator = int(series.denominator)
        numerators = series.numerators[self.degree % 2 :: 2]
        doubles = np.zeros(self.degree + 1)
        doubles[self.degree % 2 :: 2][: len(numerators)] = [int(c) / denominator for c in numerators]
        return doubles

    @cached_property
    def margin(self) -> float:
        """About 1 - max |p|."""
        return 1 - highest_peak(self.doubles, (1, -1))[0]

    @cached_property
    def guess(self) -> Array | None:
        """The half in doubles, if the margin allows a completion in them."""
        return self._transform(self.doubles) if self.margin > VISIBLE_MARGIN else None

    def _transform(self, series: Array) -> Array | None:
        terms = series[::-2] / 2
        count = len(terms)
        b = np.zeros(self.degree + 1)
        b[:count] += terms
        b[::-1][:count] += terms
        if (a := self._complement(b, count)) is None:
            return None
        progress(f"taking off {self.degree} steps")
        return np.arctan(inverse_transform(b[:count], a[:count]).real)

    def _complement(self, b: Array, count: int) -> Coefficients | None:
        """At least its first coefficients. A peak that nearly touches 1 takes too fine a grid for the FFT alone."""
        samples = FEWEST_SAMPLES + SAMPLES_PER_SOLVE * self.degree**2
        a = outer_complement(b, count, max_samples=samples if self.degree <= NEWTON_UP_TO else None)
        if a is not None or not RECURSION_FROM <= self.degree <= NEWTON_UP_TO:
            return a
        start = outer_complement(b * (1 - START_MARGIN), tolerance=START_MARGIN**2)
        return None if start is None else newton_in_doubles(b, start)

    def half_within(self, tolerance: mpq) -> list[arb]:
        """The first half of a list that is within the tolerance of p, which must be bounded."""
        bits = GUARD_BITS - magnitude(from_checker(tolerance))
        with ctx.workprec(bits + 2 * GUARD_BITS):
            for half in self._candidates(tolerance, bits):
                if all(phase.is_finite() for phase in half) and self._residual(half, bits).norm() <= tolerance:
                    return half
        raise UndecidedError(
            f"|p| comes too near 1 for phases of this accuracy to be found at degree {self.degree};"
            f" scale p down a little, or ask for fewer {argument('digits')}"
        )

    def _candidates(self, tolerance: mpq, bits: int) -> Iterator[list[arb]]:
        """The cheapest first."""
        if self.degree == 0:
            value = from_checker(self.p[0])
            yield [arb.atan2(arb(value), arb(1 - value * value).sqrt()).mid()]
            return
        yield from self._by_transform(tolerance, bits)
        if self.guess is None and self.degree <= ROOTS_UP_TO:
            yield from from_roots(self.p, bits, FEW_ROOTS)

        # Half of the tolerance is spent on a margin.
        shrinkage = mpq(2) ** (magnitude(from_checker(tolerance / (1 + self.p.norm()))) - 2)
        smaller = self.p * (1 - shrinkage)
        if float(shrinkage) > max(self.margin, VISIBLE_MARGIN):
            yield from BoundedPolynomial(smaller)._by_transform(tolerance / 2, bits)
        b = b_of(smaller)
        if RECURSION_FROM <= self.degree <= NEWTON_UP_TO:
            yield strip_half(b, newton(b, bits, by_recursion))
        if self.degree <= ELIMINATION_UP_TO:
            yield strip_half(b, newton(b, bits, by_elimination))
        if self.degree <= ROOTS_UP_TO:
            yield from from_roots(self.p, bits, self.degree)

    def _by_transform(self, tolerance: mpq, bits: int) -> Iterator[list[arb]]:
        if self.guess is None:
            return
        half = list(map(arb, self.guess.tolist()))
        yield half if self.degree <= NEWTON_FIRST_UP_TO else self._corrected(half, self.guess, tolerance, bits)

    def _corrected(self, half: list[arb], guess: Array, tolerance: mpq, bits: int) -> list[arb]:
        """Add the transform's derivative in the direction of the exact residual, for as long as that halves it."""
        probe = min(PROBE, PROBE_SHARE * self.margin)
        previous = mpq(1)
        while tolerance < (size := (residual := self._residual(half, bits)).norm()) < previous / 2:
            previous = size
            exponent = magnitude(from_checker(size))
            moved = self._transform(self.doubles + probe * self._in_doubles(residual * mpq(2) ** -exponent))
            if moved is None:
                break
            scale = arb((1, exponent)) / probe
            half = [(phase + change * scale).mid() for phase, change in zip(half, (moved - guess).tolist())]
        return half

    def _residual(self, half: list[arb], bits: int) -> Chebyshev:
        texts = mirrored([str(midpoint(phase)) for phase in half], self.degree)
        sequence = Phases(tuple(texts), WX.name, "imag")
        return self.p - centre_of(sequence.near(bits + 2 * self.degree.bit_length()))
