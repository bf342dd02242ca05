"""The results of Sarkar and Yoder, "Density theorems with applications in quantum signal processing"."""

from certqsp.construct.decomposition import Decomposition
from certqsp.lemmas.constructibility import constructible, decompose
from certqsp.lemmas.density import (
    bernstein_approximation,
    corrected,
    correction,
    monotone_approximation,
    monotone_interpolation,
)
from certqsp.lemmas.step import (
    bernstein_step,
    bernstein_step_error,
    equiripple,
    level_peaks,
    ripple,
    ripple_in_p,
    ripple_peak_bounds,
    ripple_peaks,
)

__all__ = [
    "Decomposition",
    "bernstein_approximation",
    "bernstein_step",
    "bernstein_step_error",
    "constructible",
    "corrected",
    "correction",
    "decompose",
    "equiripple",
    "level_peaks",
    "monotone_approximation",
    "monotone_interpolation",
    "ripple",
    "ripple_in_p",
    "ripple_peak_bounds",
    "ripple_peaks",
]
