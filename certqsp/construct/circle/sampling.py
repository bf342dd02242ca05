"""A target on the unit circle, as doubles at the roots of unity."""

import math
from collections.abc import Iterator

import numpy as np
from flint import acb, ctx, fmpq

from certqsp.algebra.rationals import magnitude
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.errors import InputError, UndecidedError
from certqsp.numerics.circle_fit import SAMPLES_PER_TERM, CircleSamples, Complex
from certqsp.prove.circle.arcs import angle_text
from certqsp.prove.circle.laurent import Laurent, laurent_series, samples_for
from certqsp.prove.circle.targets import CircleTarget

MAX_DEGREE = 60_000
# Heuristics.
SERIES_BITS = 24  # beyond the error; enough for the proof to use the same series
NEGLIGIBLE = 1 / 16  # of the error: what the terms that do not count for the number of samples add up to
FEWEST_SAMPLES = 2**10
ROUGH_SAMPLES = (2**12, 2**14)  # for a target that is not analytic
SCREENING_SAMPLES = 2**16  # just above the greatest degree
ROUNDING = 1e-14  # of a transform in doubles
VALUE_BITS = 96
JUMP_HALVINGS = 60


class SampledTarget:
    def __init__(self, target: CircleTarget, error: fmpq) -> None:
        self.error = float(error)
        self.series: Laurent | None = None
        self.tree: Tree | None = None
        self.terms: Complex | None = None
        self.first = 0
        if isinstance(target.term, ExactPolynomial):
            real, imaginary = target.term.in_powers()
            count = max(real.degree, imaginary.degree, 0) + 1
            self.terms = np.array([complex(real[k], imaginary[k]) for k in range(count)])
            return
        self.tree = target.term.tree
        accuracy = SERIES_BITS + max(-magnitude(error), 0)
        if samples_for(self.tree, accuracy) > 2 * SCREENING_SAMPLES:
            self._refuse_a_wide_spectrum()
        self.series = laurent_series(self.tree, accuracy)
        if self.series is not None:
            self.terms = np.array([complex(c) for c in self.series.coefficients])
            self.first = -(len(self.terms) // 2)

    def grids(self) -> Iterator[CircleSamples]:
        """Ever finer ones."""
        if self.terms is not None:
            yield from self._from_terms(self.terms)
            return
        for count in ROUGH_SAMPLES:
            yield CircleSamples(np.array([self._value(fmpq(j, count)) for j in range(count)]), -count // 2)

    def refuse_a_jump(self, samples: CircleSamples) -> None:
        """The largest step between two samples is halved again and again, to see whether it shrinks."""
        count = len(samples.values)
        j = int(np.argmax(np.abs(np.roll(samples.values, -1) - samples.values)))
        low = fmpq(j, count)
        high = fmpq(j + 1, count)
        for _ in range(JUMP_HALVINGS):
            middle = (low + high) / 2
            if abs(self._value(middle) - self._value(low)) > abs(self._value(high) - self._value(middle)):
                high = middle
            else:
                low = middle
        jump = abs(self._value(high) - self._value(low))
        if jump > 2 * self.error:
            raise UndecidedError(
                f"the target seems to jump by {jump:.3g} {_place(low)}, as across a branch cut;"
                " no polynomial comes within less than half of a jump"
            )

    def _refuse_a_wide_spectrum(self) -> None:
        """By Parseval's theorem at the samples, the error is at least the norm of the terms that a polynomial lacks."""
        values = [self._value(fmpq(j, SCREENING_SAMPLES)) for j in range(SCREENING_SAMPLES)]
        squares = np.abs(np.fft.fft(values, norm="forward")) ** 2
        lacking = SCREENING_SAMPLES - MAX_DEGREE - 1
        least = np.convolve(np.append(squares, squares[:lacking]), np.ones(lacking), "valid").min()
        if least > self.error**2 + ROUNDING**2 * squares.sum():
            raise InputError(f"that error would take a higher degree than the limit on the circle, {MAX_DEGREE}")

    def _from_terms(self, terms: Complex) -> Iterator[CircleSamples]:
        sizes = np.abs(terms)
        low = int(np.searchsorted(np.cumsum(sizes), NEGLIGIBLE * self.error))
        high = len(terms) - int(np.searchsorted(np.cumsum(sizes[::-1]), NEGLIGIBLE * self.error))
        span = max(high - low, 1)
        if span > MAX_DEGREE:
            raise InputError(f"that error would take degree about {span}; the limit on the circle is {MAX_DEGREE}")
        count = max(FEWEST_SAMPLES, 2 ** math.ceil(math.log2(SAMPLES_PER_TERM * span)))
        folded = np.zeros(count, complex)
        np.add.at(folded, (self.first + np.arange(len(terms))) % count, terms)
        middle = self.first + (low + high) // 2
        yield CircleSamples(np.fft.ifft(folded, norm="forward"), middle - count // 2)

    def _value(self, turns: fmpq) -> complex:
        assert self.tree is not None
        with ctx.workprec(VALUE_BITS):
            ball = complex_value(self.tree, acb(2 * turns).exp_pi_i())
        if not ball.is_finite():
            raise UndecidedError(f"the target may be undefined {_place(turns)}")
        return complex(ball)


def _place(turns: fmpq) -> str:
    return f"at z = exp(iθ) for θ near {angle_text(math.tau * float(turns))}"
