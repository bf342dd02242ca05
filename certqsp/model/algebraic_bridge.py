"""The checker's arithmetic in number fields, for the search, whose evidence must fit it.

It stands beside `bridge`, so that input without algebraic numbers does not load it.
"""

from certqsp.checker.algebraic.atoms import MAX_INDEX, Atom, confirm_atom
from certqsp.checker.algebraic.claims import escaping_way, in_series, is_within
from certqsp.checker.algebraic.evaluation import Evaluator, shallow
from certqsp.checker.algebraic.exact import Exact, read_exact
from certqsp.checker.algebraic.membership import UNIT, halves, order_of, violation, without_even_ends
from certqsp.checker.algebraic.number_field import MAX_FIELD_DEGREE, FieldPolynomial, NumberField, chebyshev_t
from certqsp.checker.algebraic.signs import envelope, without_ends

__all__ = [
    "MAX_FIELD_DEGREE",
    "MAX_INDEX",
    "UNIT",
    "Atom",
    "Evaluator",
    "Exact",
    "FieldPolynomial",
    "NumberField",
    "chebyshev_t",
    "confirm_atom",
    "envelope",
    "escaping_way",
    "halves",
    "in_series",
    "is_within",
    "order_of",
    "read_exact",
    "shallow",
    "violation",
    "without_ends",
    "without_even_ends",
]
