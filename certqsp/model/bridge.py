"""The search's one door to the checker's internals.

Some evidence must fit the checker's own arithmetic, and the tables of classes, conventions and entries exist only
there. Whatever the search shares with the checker is listed here, so that a reviewer sees it all at once.
"""

# ruff: noqa: F401

from importlib import import_module
from typing import TYPE_CHECKING

from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.core.fields import Field
from certqsp.checker.core.fields import Interval as Stretch  # with gmpy2's rationals for its ends
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted, X, convolve, height
from certqsp.checker.language.classes import (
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
from certqsp.checker.language.terms import Profile
from certqsp.checker.records import Record

# The other parts load on first use, to keep the start short. Each name stands here and, for mypy, below.
_LENDERS = {
    "algebraic.atoms": ["MAX_INDEX", "Atom", "confirm_atom"],
    "algebraic.evaluation": ["Evaluator", "shallow"],
    "algebraic.number_field": ["MAX_FIELD_DEGREE", "FieldPolynomial", "NumberField", "chebyshev_t"],
    "algebraic.signs": ["envelope", "without_ends"],
    "algebraic.values": ["in_series", "is_within", "order_of"],
    "approximation.chords": ["subtracting_table"],
    "approximation.optimality": ["greatest_sum"],
    "approximation.rational_functions": ["as_quotient"],
    "derived.membership": ["violation"],
    "enclosures.balls": ["value"],
    "enclosures.circle": ["Gap", "aliasing", "annulus_bound", "laurent_interpolant", "remainder"],
    "enclosures.complex_values": ["complex_value"],
    "enclosures.constants": ["SANITY_BITS", "enclose_coefficients"],
    "enclosures.phases": ["rotations"],
    "enclosures.pulses": ["exponential_type", "interpolant", "interpolation_error"],
    "enclosures.taylor_models": ["jump", "subtracting"],
    "kernel.bounds": ["escaping_way"],
    "kernel.membership": ["without_even_ends"],
    "language.classes": ["PARITIES"],
    "language.domains": ["PI_ABOVE", "UNIT"],
    "language.formulas": ["Tree", "has_variable", "read_complex_tree", "read_tree"],
    "language.polynomials": ["read_target"],
    "language.rounding": ["LEAST_SCALE", "rounding_cost"],
    "meaning.against": ["Input"],
    "pulses.profiles": ["MAX_SERIES_DEGREE", "in_powers_of_x"],
    "pulses.tables": ["MAX_PULSES", "MEASURES", "PULSE_UNITS", "VARIATIONS", "read_profile"],
    "sequences.constructible": ["failed_conditions"],
    "sequences.conventions": ["CONVENTIONS", "REDUCED", "UNITS", "WX", "wx_angles"],
    "sequences.entries": ["ENTRIES", "TRANSITION"],
    "sequences.gqsp": ["read_gqsp"],
    "sequences.gqsp_conventions": ["ANGLE_NAMES", "GQSP", "GQSP_CONVENTIONS", "GQSP_UNITS", "NLFT_GQSP"],
    "sequences.products": ["MAX_PHASES"],
    "series.moduli": ["exact_difference", "headroom", "least_size", "least_squared_modulus", "product_of_halves"],
    "series.spectral_factor": ["Wave"],
    "series.taylor_cells": ["Layout", "Node", "Subtract", "first_nodes"],
}

if TYPE_CHECKING:
    from certqsp.checker.algebraic.atoms import MAX_INDEX, Atom, confirm_atom
    from certqsp.checker.algebraic.evaluation import Evaluator, shallow
    from certqsp.checker.algebraic.number_field import MAX_FIELD_DEGREE, FieldPolynomial, NumberField, chebyshev_t
    from certqsp.checker.algebraic.signs import envelope, without_ends
    from certqsp.checker.algebraic.values import in_series, is_within, order_of
    from certqsp.checker.approximation.chords import subtracting_table
    from certqsp.checker.approximation.optimality import greatest_sum
    from certqsp.checker.approximation.rational_functions import as_quotient
    from certqsp.checker.derived.membership import violation
    from certqsp.checker.enclosures.balls import value
    from certqsp.checker.enclosures.circle import Gap, aliasing, annulus_bound, laurent_interpolant, remainder
    from certqsp.checker.enclosures.complex_values import complex_value
    from certqsp.checker.enclosures.constants import SANITY_BITS, enclose_coefficients
    from certqsp.checker.enclosures.phases import rotations
    from certqsp.checker.enclosures.pulses import exponential_type, interpolant, interpolation_error
    from certqsp.checker.enclosures.taylor_models import jump, subtracting
    from certqsp.checker.kernel.bounds import escaping_way
    from certqsp.checker.kernel.membership import without_even_ends
    from certqsp.checker.language.classes import PARITIES
    from certqsp.checker.language.domains import PI_ABOVE, UNIT
    from certqsp.checker.language.formulas import Tree, has_variable, read_complex_tree, read_tree
    from certqsp.checker.language.polynomials import read_target
    from certqsp.checker.language.rounding import LEAST_SCALE, rounding_cost
    from certqsp.checker.meaning.against import Input
    from certqsp.checker.pulses.profiles import MAX_SERIES_DEGREE, in_powers_of_x
    from certqsp.checker.pulses.tables import MAX_PULSES, MEASURES, PULSE_UNITS, VARIATIONS, read_profile
    from certqsp.checker.sequences.constructible import failed_conditions
    from certqsp.checker.sequences.conventions import CONVENTIONS, REDUCED, UNITS, WX, wx_angles
    from certqsp.checker.sequences.entries import ENTRIES, TRANSITION
    from certqsp.checker.sequences.gqsp import read_gqsp
    from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, GQSP, GQSP_CONVENTIONS, GQSP_UNITS, NLFT_GQSP
    from certqsp.checker.sequences.products import MAX_PHASES
    from certqsp.checker.series.moduli import (
        exact_difference,
        headroom,
        least_size,
        least_squared_modulus,
        product_of_halves,
    )
    from certqsp.checker.series.spectral_factor import Wave
    from certqsp.checker.series.taylor_cells import Layout, Node, Subtract, first_nodes
else:

    def __getattr__(name: str) -> object:
        for module, names in _LENDERS.items():
            if name in names:
                return getattr(import_module(f"certqsp.checker.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
