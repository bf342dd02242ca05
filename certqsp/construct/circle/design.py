"""A member of `circle`, in doubles and of nearly least degree, within an error of a target times a power of z."""

import math
from collections.abc import Iterable

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent, from_float, round_down, short_text
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.construct.circle.sampling import SampledTarget
from certqsp.errors import InputError, UndecidedError
from certqsp.model.claims import CircleApproximationClaim, Claim, Json
from certqsp.model.conversions import as_series
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed, texts
from certqsp.model.inputs import Floats
from certqsp.numerics.circle_fit import Bounds, CircleSamples, Complex, Fit
from certqsp.numerics.spectral_factor import highest_peak, squared_modulus
from certqsp.processes import progress
from certqsp.prove.circle.arcs import MOST_SPLITS
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.long_sup_norm import decide_long_modulus
from certqsp.prove.sup_norm import DIGITS, FoundModulus, OnCircle, circle_point, decide_modulus

LEAST_ERROR = fmpq(1, 10**15)  # rounding the coefficients to doubles costs about this much
LARGEST_TARGET = fmpq(10**50)  # well within what doubles hold
FLOOR_DIGITS = 6
ERROR_DIGITS = 3
# Heuristics. A share is one of the room between the error asked for and the error that cannot be beaten.
SHARES = (0.97, 0.85, 0.6, 0.3)  # that the fit may use; the later ones serve when a proof finds a peak that it missed
MARGIN = 0.03  # the share by which |p| stays below 1, for the sake of phase finding
SPECTRAL_FROM = 2000  # coefficients, from which a spectral factor is the quickest proof of a margin
WELL_INSIDE = 0.999
FIRST_LOOK = 64  # angles
CLIMBING_STEPS = 30
LEAST_FLOOR = fmpq(1, 10**30)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # its multiples keep in step with no period


class Height:
    """The highest point of |f| that has been seen."""

    def __init__(self, target: CircleTarget) -> None:
        self.target = target
        self.search = CircleDistanceSearch(Powers([]), Powers([]), target)
        corners = [(1, 0), (-1, 0), (0, 1), (0, -1)]
        values = [self.search.at((fmpq(re), fmpq(im))) for re, im in corners]
        self.value, self.point = max(values, key=lambda found: found[0])
        self.climb(max((k * GOLDEN_ANGLE for k in range(FIRST_LOOK)), key=self._at), math.tau / FIRST_LOOK)

    def _at(self, angle: float) -> fmpq:
        value, point = self.search.at(circle_point(from_float(math.tan(angle / 2))))
        if value > self.value + LEAST_FLOOR:
            self.value = value
            self.point = point
        return value

    def climb(self, angle: float, step: float) -> None:
        for _ in range(CLIMBING_STEPS):
            step /= 2
            angle = max((angle, angle - step, angle + step), key=self._at)

    @property
    def floor(self) -> fmpq:
        """An error that cannot be beaten."""
        return self.value - 1 if self.value > 1 + LEAST_FLOOR else fmpq(0)

    def refutation(self, error: fmpq | None = None) -> Draft[Claim]:
        """Of an error below the floor; by default, a short one just below it."""
        if error is None:
            error = round_down(self.floor * (1 - fmpq(10) ** -(FLOOR_DIGITS + 1)), FLOOR_DIGITS)
        return Draft(CircleApproximationClaim(self.target.stated, error), self.point, holds=False)


def design_on_circle(target: CircleTarget, error: fmpq) -> Draft[Claim]:
    """A member with its distance; or the refutation of the error."""
    height = Height(target)
    if error < height.floor:
        return _unreachable(height, error)
    if (error < LEAST_ERROR or height.value == 0) and (itself := _target_as_member(target)):
        return itself
    if error < LEAST_ERROR:
        raise UndecidedError(f"coefficients that are doubles do not reach an error below {short_text(LEAST_ERROR)}")
    if height.value > LARGEST_TARGET:
        raise InputError(f"the target passes {short_text(LARGEST_TARGET)}, and p must stay within 1")
    error = min(error, height.value + 1)
    sampled = SampledTarget(target, error)
    reason = ""
    for samples in sampled.grids():
        step = math.tau / len(samples.values)
        height.climb(step * int(np.argmax(np.abs(samples.values))), step)
        if error < height.floor:
            return _unreachable(height, error)
        if sampled.terms is None:
            sampled.refuse_a_jump(samples)
        for fit in fits(samples, error, height.floor, on_arcs=sampled.terms is None):
            draft, reason = _proved(fit, target, error, error - height.floor, sampled)
            if draft is not None:
                return draft.also(height.refutation()) if height.floor else draft
    raise UndecidedError(reason or not_found(sampled, error, height.floor))


def _target_as_member(target: CircleTarget) -> Draft[Claim] | None:
    """If it is a polynomial of the class, with coefficients that are doubles."""
    if not isinstance(target.term, ExactPolynomial):
        return None
    real, imaginary = target.term.in_powers()
    pairs = [(real[k], imaginary[k]) for k in range(max(real.degree, imaginary.degree, 0) + 1)]
    if not all(abs(c) <= 1 and float(c) == c for pair in pairs for c in pair):
        return None
    finding = decide_modulus(OnCircle(real, imaginary), "auto")
    if finding.upper > 1:
        return None
    distance = CircleDistanceSearch(real, imaginary, target).enclose(ERROR_DIGITS)
    return finding.draft(CIRCLE).about(_subject(np.array([complex(*pair) for pair in pairs]))).also(distance)


def _subject(coefficients: Complex) -> Json:
    return listed(Floats(coefficients.real), "monomial") | {"imaginary": texts(Floats(coefficients.imag))}


def _unreachable(height: Height, error: fmpq) -> Draft[Claim]:
    floor = height.refutation()
    assert isinstance(floor.claim, CircleApproximationClaim)
    return height.refutation(error).also(floor) if error < floor.claim.error else height.refutation(error)


def not_found(sampled: SampledTarget, error: fmpq, floor: fmpq) -> str:
    failure = f"no member within {short_text(error)} of the target was found"
    if floor:
        return f"{failure}; it leaves the unit disc by {short_text(floor)}, so try a larger error"
    if sampled.terms is None:
        return f"{failure}; it has a jump, a corner, a branch cut or a pole on or near the circle, or varies too fast"
    return f"{failure}; the error may be too small for coefficients that are doubles"


def fits(samples: CircleSamples, error: fmpq, floor: fmpq, on_arcs: bool) -> Iterable[Fit]:
    """Ever more accurate ones. A proof on arcs needs room, so it gets only those that leave enough."""
    room = float(error - floor)
    for share in SHARES:
        progress("fitting a polynomial")
        fit = samples.shortest_fit(Bounds(float(floor) + share * room, 1 - MARGIN * min(room, 1)))
        if fit is None:
            return
        if not on_arcs or share == SHARES[-1] or _arcs_needed(fit, (1 - share) * room) <= MOST_SPLITS:
            yield fit


def _arcs_needed(fit: Fit, room: float) -> float:
    """An estimate: so many that the polynomial moves by less than the room on each."""
    powers = fit.first + np.arange(len(fit.coefficients))
    return float(np.abs(powers * fit.coefficients).sum()) * math.pi / room


def _parts(coefficients: Complex) -> tuple[Powers, Powers]:
    real, imaginary = (as_series(Floats(part), "monomial") for part in (coefficients.real, coefficients.imag))
    return real.to_powers(), imaginary.to_powers()


def without_noise(coefficients: Complex) -> Complex:
    """A part that is only the transform's rounding would make the exact numbers long, and hide a symmetry."""
    noise = np.abs(coefficients).max() * np.finfo(float).eps / 4
    real, imaginary = (np.where(np.abs(part) < noise, 0, part) for part in (coefficients.real, coefficients.imag))
    return real + 1j * imaginary


def inside_disc(coefficients: Complex, room: fmpq) -> tuple[Complex, FoundModulus]:
    """Scaled down, if a peak between the samples comes too near to 1."""
    if len(coefficients) > SPECTRAL_FROM and highest_peak(squared_modulus(coefficients), (1,))[0] < WELL_INSIDE**2:
        parts = [Floats(coefficients.real), Floats(coefficients.imag)]
        return coefficients, decide_long_modulus(CIRCLE, parts, lambda: OnCircle(*_parts(coefficients)))
    digits = max(DIGITS, 3 - decimal_exponent(room))
    margin = MARGIN * min(float(room), 1)
    finding = OnCircle(*_parts(coefficients)).enclose(digits)
    if finding.upper > 1 - from_float(margin / 4):
        coefficients = coefficients * ((1 - margin / 2 - np.finfo(float).eps) / float(finding.upper))
        finding = OnCircle(*_parts(coefficients)).enclose(digits)
    return coefficients, finding


def _proved(
    fit: Fit, target: CircleTarget, error: fmpq, room: fmpq, sampled: SampledTarget
) -> tuple[Draft[Claim] | None, str]:
    """The draft, or else what stood in the way."""
    coefficients, finding = inside_disc(without_noise(fit.coefficients), room)
    search = CircleDistanceSearch(*_parts(coefficients), target, -fit.first, series=sampled.series)
    distance = search.enclose(ERROR_DIGITS, goal=error)
    if finding.upper > 1 or distance.claim.upper > error:
        reached = f"the best found has degree {len(coefficients) - 1} and an error up to"
        return None, f"the error {short_text(error)} was not proved; {reached} {short_text(distance.claim.upper)}"
    return finding.draft(CIRCLE).about(_subject(coefficients)).also(distance), ""
