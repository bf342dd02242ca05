"""The search's one door to the checker's internals.

Some evidence must fit the checker's own arithmetic, and the tables of classes, conventions and entries exist only
there. Whatever the search shares with the checker is listed here, so that a reviewer sees it all at once.
"""

from certqsp.checker.against import Input
from certqsp.checker.approximation.alternation import PARITIES
from certqsp.checker.approximation.chords import subtracting_table
from certqsp.checker.approximation.circle_distances import exact_difference, parts_in_powers
from certqsp.checker.approximation.optimality import greatest_sum
from certqsp.checker.approximation.rational_functions import as_quotient
from certqsp.checker.approximation.targets import Formula, Series, Table, read_target
from certqsp.checker.core.classes import (
    BOUNDED,
    CIRCLE,
    CLASSES,
    CLOSED_CLASSES,
    MODULUS_CLASSES,
    PROBABILITY_CLASSES,
    Q_STRICT,
    ModulusClass,
    P,
    ProbabilityClass,
    Q,
)
from certqsp.checker.core.fields import Field, ProofTooLargeError
from certqsp.checker.core.fields import Interval as Stretch
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted, X, convolve, height
from certqsp.checker.core.signs import check_positive
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.enclosures.balls import value
from certqsp.checker.enclosures.circle import Gap, aliasing, annulus_bound, laurent_interpolant, remainder
from certqsp.checker.enclosures.complex_values import complex_value, read_complex_tree
from certqsp.checker.enclosures.constants import SANITY_BITS, enclose_coefficients
from certqsp.checker.enclosures.phases import rotations
from certqsp.checker.enclosures.pulses import exponential_type, interpolant, interpolation_error
from certqsp.checker.enclosures.taylor_models import jump, subtracting
from certqsp.checker.formulas import Tree, has_variable, read_tree
from certqsp.checker.pulses.profiles import MAX_SERIES_DEGREE, in_powers_of_x
from certqsp.checker.pulses.tables import MAX_PULSES, MEASURES, PULSE_UNITS, VARIATIONS, read_profile
from certqsp.checker.sequences.constructible import failed_conditions
from certqsp.checker.sequences.conventions import CONVENTIONS, REDUCED, UNITS, WX, wx_angles
from certqsp.checker.sequences.entries import ENTRIES, TRANSITION
from certqsp.checker.sequences.gqsp import Tube, read_gqsp, tube_of
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, GQSP, GQSP_CONVENTIONS, GQSP_UNITS, NLFT_GQSP
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.checker.sequences.responses import Response
from certqsp.checker.series.spectral_factor import Wave
from certqsp.checker.series.sup_norm import (
    LEAST_SCALE,
    headroom,
    least_size,
    least_squared_modulus,
    product_of_halves,
    rounding_cost,
)
from certqsp.checker.series.taylor_cells import PI_ABOVE, Layout, Node, Subtract, first_nodes
from certqsp.checker.statement import Profile

# `Stretch` is the checker's interval, with gmpy2's rationals for its ends.
__all__ = [
    "ANGLE_NAMES",
    "BOUNDED",
    "CIRCLE",
    "CLASSES",
    "CLOSED_CLASSES",
    "CONVENTIONS",
    "ENTRIES",
    "GQSP",
    "GQSP_CONVENTIONS",
    "GQSP_UNITS",
    "LEAST_SCALE",
    "MAX_PHASES",
    "MAX_PULSES",
    "MAX_SERIES_DEGREE",
    "MEASURES",
    "MODULUS_CLASSES",
    "NLFT_GQSP",
    "PARITIES",
    "PI_ABOVE",
    "PROBABILITY_CLASSES",
    "PULSE_UNITS",
    "Q_STRICT",
    "REDUCED",
    "SANITY_BITS",
    "TRANSITION",
    "UNITS",
    "VARIATIONS",
    "WX",
    "Chebyshev",
    "Curve",
    "Field",
    "Formula",
    "Gap",
    "Input",
    "Layout",
    "ModulusClass",
    "Node",
    "P",
    "Polynomial",
    "Powers",
    "ProbabilityClass",
    "Profile",
    "ProofTooLargeError",
    "Q",
    "Response",
    "Series",
    "Shifted",
    "Stretch",
    "Subject",
    "Subtract",
    "Table",
    "Tree",
    "Tube",
    "Wave",
    "X",
    "aliasing",
    "annulus_bound",
    "as_quotient",
    "check_positive",
    "complex_value",
    "convolve",
    "enclose_coefficients",
    "exact_difference",
    "exponential_type",
    "failed_conditions",
    "first_nodes",
    "greatest_sum",
    "has_variable",
    "headroom",
    "height",
    "in_powers_of_x",
    "interpolant",
    "interpolation_error",
    "jump",
    "laurent_interpolant",
    "least_size",
    "least_squared_modulus",
    "parts_in_powers",
    "product_of_halves",
    "read_complex_tree",
    "read_gqsp",
    "read_profile",
    "read_target",
    "read_tree",
    "remainder",
    "rotations",
    "rounding_cost",
    "subtracting",
    "subtracting_table",
    "tube_of",
    "value",
    "wx_angles",
]
