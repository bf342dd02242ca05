"""The exact form of a term, as a polynomial over a number field."""

from certqsp.checker.algebraic.atoms import read_atoms
from certqsp.checker.algebraic.evaluation import Evaluator, shallow
from certqsp.checker.algebraic.number_field import FieldPolynomial, afford_degree, read_number_field
from certqsp.checker.algebraic.sequences import exact_response
from certqsp.checker.core.fields import Field
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.polynomials import in_basis
from certqsp.checker.language.terms import EntryOfPhases, Expression, OverField, SymbolicPolynomial, Term


class NumberFieldForms:
    """A number field with its atoms, all confirmed."""

    def __init__(self, stated: Field) -> None:
        field = read_number_field(stated.only("modulus", "interval", "atoms"))
        self._evaluator = Evaluator(field, read_atoms(field, stated["atoms"]))

    @rule
    def of(self, term: Term) -> Near:
        return Near(term, OverField(over_field(term, self._evaluator)), ZERO, Region.PLANE)


def over_field(term: Term, evaluator: Evaluator) -> FieldPolynomial:
    match term:
        case EntryOfPhases():
            return exact_response(term, evaluator)
        case Expression(tree, "x"):
            return evaluator.polynomial(shallow(tree))
        case SymbolicPolynomial(basis, trees):
            afford_degree(len(trees) - 1)
            numbers = [evaluator.constant(shallow(tree)).flat for tree in trees]
            columns = ([number[j] for number in numbers] for j in range(evaluator.field.degree))
            return evaluator.field.from_components(in_basis(column, basis).to_powers() for column in columns)
    p = rational_form(term)
    afford_degree(p.degree)
    return evaluator.field.rational(p.to_powers())
