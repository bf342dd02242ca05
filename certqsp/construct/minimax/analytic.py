"""The proofs of a long design for an analytic target, by transforms and long products alone."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.algebra.rationals import from_float
from certqsp.checker.language.classes import BOUNDED
from certqsp.construct.minimax.bounded_problem import BoundedProblem
from certqsp.construct.minimax.doubles import BoundedDesign, filling_scale, trimmed
from certqsp.model.claims import UNSCALED
from certqsp.model.conversions import as_series
from certqsp.model.inputs import Floats
from certqsp.numerics.chebyshev import ROUNDING
from certqsp.numerics.peaks import Array
from certqsp.numerics.spectral_factor import highest_peak
from certqsp.processes import both
from certqsp.prove.interpolants import distance_by_interpolant
from certqsp.prove.long_sup_norm import decide_long_modulus
from certqsp.prove.sup_norm import OnSegment

# Heuristics.
TALLEST = 0.9995  # of the bound: a spectral factor is slow to find for a thinner margin
WIDEST = fmpq(21, 20)  # the upper end of the error over its lower end, but for rounding
NOISY = 100  # an error of up to so many times the rounding of a value is mere rounding


def analytic_design(problem: BoundedProblem, coefficients: Array, error: float) -> BoundedDesign | None:
    """The series has about that error. None if it nears the bound, or if the target is not seen to be analytic."""
    height = highest_peak(coefficients, (1, -1))[0]
    bound = problem.scaled_to or problem.bound
    scale = UNSCALED if problem.scaled_to is None else filling_scale(height, bound)
    if not 0 < height * float(scale) < TALLEST * bound:
        return None
    doubles = trimmed(coefficients * float(scale))
    p = as_series(Floats(doubles), BOUNDED.basis)
    samples = problem.samples
    rounding = from_float(NOISY * ROUNDING * height)
    distance, found = both(
        partial(
            distance_by_interpolant, p, samples.target, samples.on, max(from_float(error), rounding / NOISY), scale
        ),
        partial(decide_long_modulus, BOUNDED, [Floats(doubles)], partial(OnSegment, p)),
        heavy=True,
    )
    if distance is None or distance.claim.upper > WIDEST * distance.claim.lower + rounding:
        return None
    if found.upper > from_float(bound):
        return None
    modulus = found.draft(BOUNDED)
    claim = replace(modulus.claim, settles_membership=found.upper <= 1, scale=None)
    return BoundedDesign(doubles, replace(modulus, claim=claim, holds=True), distance, is_truncated=True)
