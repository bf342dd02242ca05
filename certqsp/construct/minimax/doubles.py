"""From a Chebyshev series to a design: doubles that keep clear of the bound, with proofs of the bound and the error."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import from_float, round_down
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.records import Record
from certqsp.construct.minimax.bounded_problem import BoundedProblem
from certqsp.construct.minimax.samples import rounded
from certqsp.errors import UndecidedError
from certqsp.model.claims import UNSCALED, Claim, DistanceClaim, ModulusClaim
from certqsp.model.conversions import as_flint, as_powers, as_series, from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import exactly
from certqsp.model.evidence import Counterexample, listed
from certqsp.model.inputs import Floats
from certqsp.numerics.chebyshev import ROUNDING, Series
from certqsp.numerics.peaks import Array, find_peaks
from certqsp.processes import both
from certqsp.prove.interpolants import distance_by_interpolant
from certqsp.prove.known_peaks import distance_near, modulus_near
from certqsp.prove.sup_norm import OnSegment
from certqsp.prove.weights import distance_search

# Heuristics, as shares of the error.
MARGIN = 0.0075  # between the greatest |p| and the bound, which phase finding needs
ERROR_ROOM = 0.002  # between the error and the upper end of its enclosure
ACCURACY = 1e-5  # to which a peak is located
# And beside the greatest |p|.
LEAST_MARGIN = 2e-14
LEAST_ROOM = 1e-17
WIDEST_ROOM = 1e-4
# Of the margin.
FINE = 0.01  # to which the greatest |p| is located
MODULUS_ROOM = 1 / 3  # between it and the upper end of its enclosure
# Of the bound.
FILLED = 0.993  # by a design that is rescaled; rounding the scale down costs up to 0.1% more
SCALE_DIGITS = 4
HEIGHT_ACCURACY = 1e-5
# For speed alone.
TWO_CORES_FROM = 500  # the degree
INTERPOLANT_FROM = 500  # the degree
PASSES = 3  # of the search for the highest peak, each of which starts from the height that the last one found


class BoundedDesign(Record):
    coefficients: Array
    modulus: Draft[ModulusClaim]
    distance: Draft[DistanceClaim]
    lower_bounds: tuple[Draft[Claim], ...] = ()
    is_truncated: bool = False

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def error(self) -> fmpq:
        return self.distance.claim.upper

    @property
    def height(self) -> float:
        """The greatest |p/scale|."""
        return float(self.modulus.claim.maximum.lower / self.distance.claim.scale)

    def also(self, lower_bound: Draft[Claim] | None) -> "BoundedDesign":
        return self if lower_bound is None else replace(self, lower_bounds=(*self.lower_bounds, lower_bound))

    def draft(self) -> Draft[Claim]:
        subject = listed(Floats(self.coefficients), "chebyshev")
        return self.modulus.also(self.distance, *self.lower_bounds).about(subject)


def _highest(function: Callable[[Array], Array], grid: Array, accuracy: float | None = None) -> tuple[float, float]:
    """A point where the function is greatest, and its value; NaN stands for no value. By default, to ACCURACY."""
    values = np.nan_to_num(function(grid), nan=-np.inf)
    x = grid[values.argmax()]
    top = values.max()
    enough = max(float(top) * ACCURACY if accuracy is None else accuracy, np.finfo(float).tiny)
    for _ in range(PASSES):

        def rise(points: Array, level: float = top) -> Array:
            return np.nan_to_num(function(points) - level, nan=-np.inf)[None, :]

        peaks = find_peaks(rise, grid, 0, enough)
        gain = peaks.heights.max(initial=0)
        if gain > 0:
            x = peaks.points[peaks.heights.argmax()]
            top += gain
        if gain < enough / ACCURACY**0.5:
            break
    return float(x), float(top)


def tallest(series: Series, grid: Array, accuracy: float) -> tuple[float, float]:
    """A point where the series is greatest in size, and that size."""
    return _highest(lambda points: np.abs(series(points)), grid, accuracy)


def _largest_error(
    problem: BoundedProblem, series: Series, grid: Array, target: Sequence[fmpq], scale: fmpq = UNSCALED
) -> tuple[float, float]:
    if target:  # the error is mere rounding, which values in doubles would hide
        pairs = zip_longest(target, map(from_float, series.coefficients.tolist()), fillvalue=fmpq(0))
        difference = Series(rounded(exact - near / scale for exact, near in pairs))

        def rounding(points: Array) -> Array:
            errors = np.abs(difference(points)) / np.fmin.reduce(problem.asked(points)[1])
            return np.where(problem.regions(points) % 2, errors, np.nan)

        return _highest(rounding, grid)
    return _highest(lambda points: np.maximum(*problem.errors(points, series(points) / float(scale))), grid)


def trimmed(coefficients: Array) -> Array:
    return coefficients[: np.flatnonzero(coefficients).max(initial=0) + 1] + 0.0


def filling_scale(height: float, bound: float) -> fmpq:
    return round_down(from_float(FILLED * bound / height), SCALE_DIGITS) if height else UNSCALED


def as_doubles(
    problem: BoundedProblem, coefficients: Array, grid: Array, leeway: float = 1, target: Sequence[fmpq] = ()
) -> BoundedDesign:
    """The series, rescaled, or else shrunk if it comes within the margin of the bound.

    Counterexample if the grid misses a peak.
    `leeway` is the share of the usual margin and room that may be spent. `target` is the target's exact series, if
    these are its rounded coefficients.
    """
    grid = np.union1d(grid, [0.0])
    series = Series(coefficients)
    if problem.scaled_to is None:
        bound, scale = problem.bound, UNSCALED
        error = _largest_error(problem, series, grid, target)[1]
        margin = max(leeway * MARGIN * min(error / problem.gain, bound), LEAST_MARGIN * bound)
        peak, top = tallest(series, grid, margin * FINE)
        factor = (bound - margin) / top if top > bound - margin else 1
    else:
        bound, margin = problem.scaled_to, 0
        peak, height = tallest(series, grid, HEIGHT_ACCURACY * series.height)
        scale = filling_scale(height, bound)
        factor = float(scale)
        top = height * factor
    doubles = trimmed(coefficients * factor)
    farthest, error = _largest_error(problem, Series(doubles), grid, target, scale)

    p = as_series(Floats(doubles), "chebyshev")
    samples = problem.samples
    clearance = max(bound - top, margin)
    modulus_room = from_float(min(clearance * MODULUS_ROOM, WIDEST_ROOM * (top or bound)))
    least_room = (LEAST_ROOM if target else ROUNDING) * (top or bound) * problem.heaviest / float(scale)
    error_room = from_float(max(leeway * ERROR_ROOM * error, least_room))
    worst = problem.exact_point(farthest)
    is_clear = (
        factor == 1 or problem.scaled_to is not None
    )  # of the bound, which would make the error's envelope uneven

    def enclose_error() -> Draft[DistanceClaim]:
        if p.degree >= INTERPOLANT_FROM and is_clear and problem.is_whole and samples.weight is None:
            found = distance_by_interpolant(p, samples.target, samples.on, from_float(max(error, least_room)), scale)
            if found is not None and found.claim.upper <= found.claim.lower + error_room:
                return found
        return distance_near(p, samples.target, samples.on, [worst, -worst], error_room, samples.weight, scale)

    enclose_modulus = partial(modulus_near, p, problem.exact_point(peak), modulus_room)
    enclosure, modulus = both(enclose_error, enclose_modulus, heavy=p.degree >= TWO_CORES_FROM)
    return BoundedDesign(doubles, modulus, enclosure)


def target_as_doubles(problem: BoundedProblem, bound: fmpq) -> BoundedDesign | None:
    """The target itself, rounded if need be, if on the domain it is one polynomial of the parity within the bound."""
    samples = problem.samples
    exact = samples.target.as_polynomial(samples.on)
    if exact is None:
        return None
    p = exact if type(exact) is Chebyshev else as_powers(as_flint(exact)).to_chebyshev()
    has_parity = problem.parity is None or not any(p.numerators[1 - problem.parity :: 2])
    if not has_parity or p.norm() > 2 * (p.degree + 1) * to_checker(bound):
        return None
    exactly = [from_checker(p[k]) for k in range(max(p.degree, 0) + 1)]
    coefficients = rounded(exactly)
    grid = np.union1d(problem.grid(p.degree), [0.0])
    top = tallest(Series(coefficients), grid, LEAST_MARGIN * problem.bound * FINE)[1]
    if top > problem.bound * (1 + LEAST_MARGIN):
        return None
    doubles = trimmed(coefficients)
    try:
        if list(Floats(doubles)) == exactly and (problem.scaled_to is None or top == 0):
            return _exactly(p, doubles, problem, bound)
        return as_doubles(problem, coefficients, grid, target=exactly)
    except (Counterexample, UndecidedError):
        return None


def _exactly(p: Chebyshev, doubles: Array, problem: BoundedProblem, bound: fmpq) -> BoundedDesign:
    """It has no error, and may touch the bound."""
    segment = OnSegment(p)
    finding = segment.enclose()
    if finding.upper > bound:
        finding = finding._replace(upper=bound, bound=segment.prove(bound, "auto"))
    modulus = finding.draft(BOUNDED)
    claim = replace(modulus.claim, settles_membership=finding.upper <= 1, scale=None)
    samples = problem.samples
    distance = distance_search(exactly(p), samples.target, samples.on, weight=samples.weight).enclose(4)
    return BoundedDesign(doubles, Draft(claim, modulus.evidence), distance)
