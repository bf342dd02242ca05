"""Each form in which a claim can give a function, as a polynomial over a number field."""

from typing import NamedTuple

from certqsp.checker.algebraic.evaluation import Evaluator, shallow
from certqsp.checker.algebraic.number_field import MAX_POLYNOMIAL_DEGREE, FieldPolynomial
from certqsp.checker.core.budget import limit
from certqsp.checker.core.fields import REAL_LINE, Field, Interval, require
from certqsp.checker.core.subject import BASES, Subject, in_basis
from certqsp.checker.formulas import read_tree
from certqsp.checker.parts import deferred, use
from certqsp.checker.statement import Expression, Function, SymbolicPolynomial

_exact_response = deferred("algebraic.sequences", "exact_response")


class Exact(NamedTuple):
    object: Function
    """The function, for a statement."""
    value: FieldPolynomial
    evaluator: Evaluator
    domain: Interval = REAL_LINE
    """The x that a bound may be about."""
    steps: int | None = None
    """Of a sequence."""

    def reaches(self, on: list[Interval]) -> None:
        if self.domain != REAL_LINE:
            ends = [end for interval in on for end in interval.finite("span")]
            require(all(map(self.domain.holds, ends)), "span", "the signal is out of range")


def read_exact(field: Field, evaluator: Evaluator) -> Exact:
    if "phases" in field:
        return _of_phases(field, evaluator)
    if "formula" in field:
        tree = shallow(read_tree(field.only("formula")["formula"]))
        return Exact(Expression(tree), evaluator.polynomial(tree), evaluator)
    basis = field.only("basis", "coefficients")["basis"].choice(BASES)
    count = len(field["coefficients"].array())
    field.require(count, "expected at least one coefficient")
    limit(count <= MAX_POLYNOMIAL_DEGREE + 1, f"the degree over a number field is above {MAX_POLYNOMIAL_DEGREE}")
    trees = tuple(shallow(read_tree(entry)) for entry in field["coefficients"].entries())
    numbers = [evaluator.constant(tree).flat for tree in trees]
    columns = ([number[j] for number in numbers] for j in range(evaluator.field.degree))
    value = evaluator.field.from_components(in_basis(column, basis).to_powers() for column in columns)
    plain = Subject(field)
    return Exact(SymbolicPolynomial(basis, trees) if plain.has_constants else plain.exact_object, value, evaluator)


def _of_phases(field: Field, evaluator: Evaluator) -> Exact:
    from certqsp.checker.sequences.responses import Response

    use("sequences")
    sequence = Response(field, Field(0, "bits"))
    value = _exact_response(sequence, evaluator)
    return Exact(sequence.object, value, evaluator, sequence.entry.signals, sequence.steps)
