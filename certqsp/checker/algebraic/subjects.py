"""The `polynomial` of a claim whose evidence has a `field`: its exact value over that field."""

from collections.abc import Callable

from certqsp.checker.algebraic import claims, membership
from certqsp.checker.algebraic.atoms import read_atoms
from certqsp.checker.algebraic.evaluation import Evaluator
from certqsp.checker.algebraic.exact import Exact, read_exact
from certqsp.checker.algebraic.number_field import read_number_field
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.core.subject import DerivedSubject, Subject
from certqsp.checker.statement import Fact, ForSome

RULES: dict[str, Callable[[Exact, Field, Field, bool], Fact]] = {
    "membership": membership.check_membership,
    "range": claims.check_range,
    "extremes": claims.check_extremes,
    "distance": claims.check_distance,
    "coefficients": claims.check_coefficients,
}


class AlgebraicSubject(DerivedSubject):
    def __init__(self, field: Field, evaluator: Evaluator) -> None:
        super().__init__(field)
        self.function = read_exact(field, evaluator)
        self.object = self.function.object

    def check(self, kind: str, claim: Field, evidence: Field, holds: bool) -> Fact:
        claim.require(kind in RULES, "this kind of claim is not about a number field")
        return RULES[kind](self.function, claim, evidence, holds)

    def check_for_some(self, kind: str, claim: Field, evidence: Field) -> tuple[Subject, ForSome]:
        raise InvalidProofError(f"{claim.path}: a polynomial over a number field has no radii, and so no member")


def open_algebraic(claim: Field, evidence: Field) -> tuple[AlgebraicSubject, Field]:
    """The subject, and the evidence that is left for its rule."""
    stated = evidence["field"].only("modulus", "interval", "atoms")
    field = read_number_field(stated)
    evaluator = Evaluator(field, read_atoms(field, stated["atoms"]))
    return AlgebraicSubject(claim["polynomial"], evaluator), evidence.without("field")
