"""A target on the unit circle, as doubles at the roots of unity."""

import math
from collections.abc import Iterator

import numpy as np
from flint import acb, ctx, fmpq

from certqsp.algebra.rationals import magnitude
from certqsp.errors import InputError, UndecidedError
from certqsp.model.bridge import Field, Subject, Tree, complex_value, parts_in_powers, read_complex_tree
from certqsp.model.claims import Json
from certqsp.numerics.circle_fit import SAMPLES_PER_TERM, Complex, Samples
from certqsp.prove.circle.laurent import Laurent, laurent_series

MAX_DEGREE = 60_000
# Heuristics.
SERIES_BITS = 24  # beyond the error; enough for the proof to use the same series
NEGLIGIBLE = 1 / 16  # of the error: what the terms that do not count for the number of samples add up to
FEWEST_SAMPLES = 2**10
ROUGH_SAMPLES = (2**12, 2**14)  # for a target that is not analytic
VALUE_BITS = 96


class SampledTarget:
    def __init__(self, target: Json, error: fmpq) -> None:
        self.error = float(error)
        self.series: Laurent | None = None
        self.tree: Tree | None = None
        self.terms: Complex | None = None
        self.first = 0
        if "formula" not in target:
            real, imaginary = parts_in_powers(Subject(Field(target, "target")))
            count = max(real.degree, imaginary.degree, 0) + 1
            self.terms = np.array([complex(real[k], imaginary[k]) for k in range(count)])
            return
        self.tree = read_complex_tree(Field(target["formula"], "target"))
        self.series = laurent_series(self.tree, SERIES_BITS + max(-magnitude(error), 0))
        if self.series is not None:
            self.terms = np.array([complex(c) for c in self.series.coefficients])
            self.first = -(len(self.terms) // 2)

    def grids(self) -> Iterator[Samples]:
        """Ever finer ones."""
        if self.terms is not None:
            yield from self._from_terms(self.terms)
            return
        for count in ROUGH_SAMPLES:
            yield Samples(self._values(count), -count // 2)

    def _from_terms(self, terms: Complex) -> Iterator[Samples]:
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
        yield Samples(np.fft.ifft(folded, norm="forward"), middle - count // 2)

    def _values(self, count: int) -> Complex:
        assert self.tree is not None
        with ctx.workprec(VALUE_BITS):
            balls = [complex_value(self.tree, (acb(2 * j) / count).exp_pi_i()) for j in range(count)]
        for j, ball in enumerate(balls):
            if not ball.is_finite():
                angle = math.remainder(math.tau * j / count, math.tau)
                raise UndecidedError(f"the target may be undefined at z = exp(iθ) for θ = {angle:g}")
        return np.array([complex(ball) for ball in balls])
