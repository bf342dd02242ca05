"""The search's one door to the checker's internals.

Some evidence must fit the checker's own arithmetic, and the tables of classes, conventions and entries exist only
there. Whatever the search shares with the checker is listed here, so that a reviewer sees it all at once.
"""

# ruff: noqa: F401

from importlib import import_module
from typing import TYPE_CHECKING

from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.core.classes import (
    BOUNDED,
    CIRCLE,
    CLASSES,
    MODULUS_CLASSES,
    PROBABILITY_CLASSES,
    Q_STRICT,
    ModulusClass,
    P,
    ProbabilityClass,
    Q,
)
from certqsp.checker.core.fields import Field
from certqsp.checker.core.fields import Interval as Stretch  # with gmpy2's rationals for its ends
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted, X, convolve, height
from certqsp.checker.core.signs import check_positive
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.records import Record
from certqsp.checker.statement import Profile

# The other parts load on first use, to keep the start short. Each name stands here and, for mypy, below.
_LENDERS = {
    "against": ["Input"],
    "algebraic.atoms": ["MAX_INDEX", "Atom", "confirm_atom"],
    "algebraic.claims": ["escaping_way", "in_series", "is_within"],
    "algebraic.evaluation": ["Evaluator", "shallow"],
    "algebraic.exact": ["Exact", "read_exact"],
    "algebraic.membership": ["UNIT", "halves", "order_of", "violation", "without_even_ends"],
    "algebraic.number_field": ["MAX_FIELD_DEGREE", "FieldPolynomial", "NumberField", "chebyshev_t"],
    "algebraic.signs": ["envelope", "without_ends"],
    "approximation.alternation": ["PARITIES"],
    "approximation.chords": ["subtracting_table"],
    "approximation.circle_distances": ["exact_difference", "parts_in_powers"],
    "approximation.optimality": ["greatest_sum"],
    "approximation.rational_functions": ["as_quotient"],
    "approximation.targets": ["Formula", "Series", "Table", "read_target"],
    "enclosures.balls": ["value"],
    "enclosures.circle": ["Gap", "aliasing", "annulus_bound", "laurent_interpolant", "remainder"],
    "enclosures.complex_values": ["complex_value", "read_complex_tree"],
    "enclosures.constants": ["SANITY_BITS", "enclose_coefficients"],
    "enclosures.phases": ["rotations"],
    "enclosures.pulses": ["exponential_type", "interpolant", "interpolation_error"],
    "enclosures.taylor_models": ["jump", "subtracting"],
    "formulas": ["Tree", "has_variable", "read_tree"],
    "pulses.profiles": ["MAX_SERIES_DEGREE", "in_powers_of_x"],
    "pulses.tables": ["MAX_PULSES", "MEASURES", "PULSE_UNITS", "VARIATIONS", "read_profile"],
    "sequences.constructible": ["failed_conditions"],
    "sequences.conventions": ["CONVENTIONS", "REDUCED", "UNITS", "WX", "wx_angles"],
    "sequences.entries": ["ENTRIES", "TRANSITION"],
    "sequences.gqsp": ["Tube", "read_gqsp", "tube_of"],
    "sequences.gqsp_conventions": ["ANGLE_NAMES", "GQSP", "GQSP_CONVENTIONS", "GQSP_UNITS", "NLFT_GQSP"],
    "sequences.products": ["MAX_PHASES"],
    "sequences.responses": ["Response"],
    "series.spectral_factor": ["Wave"],
    "series.sup_norm": [
        "LEAST_SCALE",
        "headroom",
        "least_size",
        "least_squared_modulus",
        "product_of_halves",
        "rounding_cost",
    ],
    "series.taylor_cells": ["PI_ABOVE", "Layout", "Node", "Subtract", "first_nodes"],
}

if TYPE_CHECKING:
    from certqsp.checker.against import Input
    from certqsp.checker.algebraic.atoms import MAX_INDEX, Atom, confirm_atom
    from certqsp.checker.algebraic.claims import escaping_way, in_series, is_within
    from certqsp.checker.algebraic.evaluation import Evaluator, shallow
    from certqsp.checker.algebraic.exact import Exact, read_exact
    from certqsp.checker.algebraic.membership import UNIT, halves, order_of, violation, without_even_ends
    from certqsp.checker.algebraic.number_field import MAX_FIELD_DEGREE, FieldPolynomial, NumberField, chebyshev_t
    from certqsp.checker.algebraic.signs import envelope, without_ends
    from certqsp.checker.approximation.alternation import PARITIES
    from certqsp.checker.approximation.chords import subtracting_table
    from certqsp.checker.approximation.circle_distances import exact_difference, parts_in_powers
    from certqsp.checker.approximation.optimality import greatest_sum
    from certqsp.checker.approximation.rational_functions import as_quotient
    from certqsp.checker.approximation.targets import Formula, Series, Table, read_target
    from certqsp.checker.enclosures.balls import value
    from certqsp.checker.enclosures.circle import Gap, aliasing, annulus_bound, laurent_interpolant, remainder
    from certqsp.checker.enclosures.complex_values import complex_value, read_complex_tree
    from certqsp.checker.enclosures.constants import SANITY_BITS, enclose_coefficients
    from certqsp.checker.enclosures.phases import rotations
    from certqsp.checker.enclosures.pulses import exponential_type, interpolant, interpolation_error
    from certqsp.checker.enclosures.taylor_models import jump, subtracting
    from certqsp.checker.formulas import has_variable, read_tree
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
    from certqsp.checker.statement import Tree
else:

    def __getattr__(name: str) -> object:
        for module, names in _LENDERS.items():
            if name in names:
                return getattr(import_module(f"certqsp.checker.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
