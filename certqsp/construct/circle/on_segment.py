"""A complex Chebyshev series with |p| <= 1 near a target on [-1, 1]: a design on the circle, even in its angle."""

import math
from collections.abc import Iterator

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import from_float, round_down, short_text
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.construct.circle import design
from certqsp.construct.circle.sampling import MAX_DEGREE, SampledTarget
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.claims import DistanceClaim, ModulusClaim
from certqsp.model.conversions import as_series
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed, texts
from certqsp.model.inputs import Floats
from certqsp.numerics.circle_fit import SAMPLES_PER_TERM, Bounds, CircleSamples, Complex, Fit
from certqsp.prove.circle.lifting import lowered, search_above, series_degree, target_above
from certqsp.prove.targets import Target

SCALE_DIGITS = 4
# Heuristics.
HEADROOM = 0.998  # the greatest |p| of a rescaled design
FILLED = fmpq(991, 1000)  # and the least that will do
RESCALINGS = 4
ROUGH_ERROR = fmpq(1, 10**13)  # to which a target is sampled when the degree is given
IMPROVEMENTS = 12  # steps by which the error at a given degree is lowered
IMPROVED = 0.9  # each to this share
IMPROVING_ROUNDS = 30


class SegmentDesigner:
    def __init__(self, target: Target) -> None:
        self.target = target
        self.above = target_above(target, series_degree(target.term))
        self.height = design.Height(self.above)
        if self.height.value > design.LARGEST_TARGET:
            raise InputError(f"the target passes {short_text(design.LARGEST_TARGET)}, too large to approximate")

    def _grids(self, sampled: SampledTarget) -> Iterator[CircleSamples]:
        """Of the target itself, without the power of z that a polynomial has."""
        for samples in sampled.grids():
            count = len(samples.values)
            step = math.tau / count
            self.height.climb(step * int(np.argmax(np.abs(samples.values))), step)
            turns = self.above.shift * np.arange(count) % count
            yield CircleSamples(samples.values * np.exp(-1j * step * turns), -count // 2)

    def scale_for(self, error: fmpq) -> fmpq:
        """Nearly the greatest factor that keeps everything within the error of the target in the unit disc."""
        list(self._grids(SampledTarget(self.above, max(error, self.height.value * ROUGH_ERROR, design.LEAST_FLOOR))))
        size = self.height.value
        return round_down(from_float(HEADROOM) / (size + min(error, size / 200)), SCALE_DIGITS) if size else fmpq(1)

    def design(self, degree: int | None, error: fmpq | None) -> tuple[Draft[ModulusClaim], Draft[DistanceClaim]]:
        return self._of_degree(present(degree)) if error is None else self._within(error)

    def _within(self, error: fmpq) -> tuple[Draft[ModulusClaim], Draft[DistanceClaim]]:
        """Of nearly least degree."""
        if error < design.LEAST_ERROR:
            least = short_text(design.LEAST_ERROR)
            raise UndecidedError(f"coefficients that are doubles do not reach an error below {least}")
        self._require_reachable(error)
        error = min(error, self.height.value + 1)
        sampled = SampledTarget(self.above, error)
        for samples in self._grids(sampled):
            self._require_reachable(error)
            if sampled.terms is None:
                sampled.refuse_a_jump(samples)
            for fit in design.fits(samples, error, self.height.floor, on_arcs=sampled.terms is None):
                modulus, distance = self._proved(fit, sampled, error - self.height.floor, error)
                if modulus.claim.maximum.upper <= 1 and distance.claim.upper <= error:
                    return modulus, distance
        raise UndecidedError(design.not_found(sampled, error, self.height.floor).replace("the circle", "[-1, 1]"))

    def _of_degree(self, degree: int) -> tuple[Draft[ModulusClaim], Draft[DistanceClaim]]:
        """The truncated series, improved while the fit finds a lower error."""
        if 2 * degree > MAX_DEGREE:
            raise InputError(f"{argument('degree')} is limited to {MAX_DEGREE // 2} for a complex target")
        sampled = SampledTarget(self.above, ROUGH_ERROR)
        *_, samples = self._grids(sampled)
        count = len(samples.values)
        degree = min(degree, count // SAMPLES_PER_TERM)
        powers = np.arange(-degree, degree + 1) % count
        terms: Complex = np.zeros(count, complex)
        terms[powers] = np.fft.fft(samples.values, norm="forward")[powers]
        values = np.fft.ifft(terms, norm="forward")
        shrink = 1 / max(np.abs(values).max(), 1)
        fit = Fit(-degree, np.asarray(terms[powers] * shrink, complex))
        error = max(float(np.abs(values * shrink - samples.values).max()), float(design.LEAST_ERROR))
        for _ in range(IMPROVEMENTS):
            bounds = Bounds(error * IMPROVED, 1 - design.MARGIN * min(error, 1))
            better = samples.fit(2 * degree + 1, bounds, IMPROVING_ROUNDS)
            if better is None or better.first != -degree:
                break
            fit, error = better, bounds.error
        return self._proved(fit, sampled, from_float(error), None)

    def _require_reachable(self, error: fmpq) -> None:
        if error < self.height.floor:
            x = short_text(fmpq(self.height.point["re"]), 4)
            raise UndecidedError(
                f"|f| reaches {short_text(self.height.value)} where x is {x}, and |p| must stay within 1;"
                f" unless f has a pole, divide it or give {argument('rescale')}"
            )

    def _proved(
        self, fit: Fit, sampled: SampledTarget, room: fmpq, goal: fmpq | None
    ) -> tuple[Draft[ModulusClaim], Draft[DistanceClaim]]:
        terms, finding = design.inside_disc(_symmetric(fit), room)
        half = terms[len(terms) // 2 :]
        series = np.concatenate([half[:1], 2 * half[1:]]) + 0.0
        parts = [Floats(series.real), Floats(series.imag)]
        real, imaginary = (as_series(part, BOUNDED.basis) for part in parts)
        search = search_above(ExactPolynomial(real, imaginary), self.target, sampled.series)
        distance = lowered(search.enclose(design.ERROR_DIGITS, goal), self.target)
        assert isinstance(distance.claim, DistanceClaim)
        above = finding.draft(BOUNDED)
        subject = listed(parts[0], BOUNDED.basis) | {"imaginary": texts(parts[1])}
        modulus = Draft(above.claim, {"circle": above.evidence}, subject=subject)
        return modulus, Draft(distance.claim, distance.evidence)


def rescaled(
    target: Target, degree: int | None, error: fmpq | None
) -> tuple[fmpq, Draft[ModulusClaim], Draft[DistanceClaim]]:
    """A scale, and the design for that multiple of the target. A rough design can fall short of the target's peak."""
    scale = SegmentDesigner(target).scale_for(error or fmpq(0))
    for attempt in range(1, RESCALINGS + 1):
        modulus, distance = SegmentDesigner(target.times(scale)).design(degree, error and error * scale)
        height = modulus.claim.maximum.lower
        if not fmpq(1, 2) < height < FILLED or attempt == RESCALINGS:
            break
        scale = round_down(scale * from_float(HEADROOM) / height, SCALE_DIGITS)
    return scale, modulus, distance


def _symmetric(fit: Fit) -> Complex:
    """The terms from z^-d to z^d of the mean of q(z) and q(1/z), which meets every bound that q meets."""
    last = fit.first + len(fit.coefficients) - 1
    reach = max(abs(fit.first), abs(last))
    terms = np.pad(fit.coefficients, (reach + fit.first, reach - last))
    terms = design.without_noise((terms + terms[::-1]) / 2)
    spare = int(np.flatnonzero(terms).min(initial=reach))
    return terms[spare : len(terms) - spare]
