"""A polynomial that is given by its coefficients, or as an expression."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.boxes import Balls
from certqsp.algebra.expression import as_json
from certqsp.algebra.intervals import Stretch
from certqsp.checker import InvalidProofError
from certqsp.checker.language.terms import ExactPolynomial, Term
from certqsp.errors import InputError
from certqsp.model.claims import Json
from certqsp.model.conversions import as_series, from_checker
from certqsp.model.enclosures import exactly
from certqsp.model.evidence import complex_subject
from certqsp.model.inputs import Given
from certqsp.subjects.subject import NearDraft, Subject


class RationalPolynomial(Subject):
    """Real or complex. It is its own enclosure."""

    given: Given

    @cached_property
    def stated(self) -> Json:
        return complex_subject(self.given)

    @cached_property
    def term(self) -> ExactPolynomial:
        given = self.given
        imaginary = None if given.imaginary is None else as_series(given.imaginary, given.basis)
        return ExactPolynomial(as_series(given.values, given.basis), imaginary)

    @cached_property
    def centre(self) -> fmpq_poly:
        """Its real part, in powers of x."""
        return to_polynomial(self.given.values, self.given.basis)

    def exact(self) -> Term:
        return self.term

    def precisions(self, digits: int, error: fmpq | None, bounds: Stretch) -> Sequence[int]:
        return (0,)

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        return NearDraft(exactly(self.term.real, self.term.imaginary), {})


class IrrationalPolynomial(Subject):
    """Its coefficients hold constants such as sqrt(2) or pi."""

    given: Given

    @cached_property
    def stated(self) -> Json:
        if self.given.formula is not None:
            return {"formula": as_json(self.given.formula)}
        return {"basis": self.given.basis, "coefficients": [as_json(c) for c in self.given.constants or ()]}

    @property
    def has_formulas(self) -> bool:
        return True

    def exact(self) -> Term:
        return self.term

    @cached_property
    def centre(self) -> fmpq_poly:
        return self.box().centre

    def box(self, bits: int | None = None) -> Balls:
        """The box that the checker computes at this precision; by default, at that of its test of equalities."""
        from certqsp.checker.enclosures.constants import SANITY_BITS, enclose_coefficients

        try:
            basis, centres, radii = enclose_coefficients(self.term, bits or SANITY_BITS)
        except InvalidProofError as error:
            raise InputError(f"cannot evaluate the constants ({error})") from None
        return Balls(basis, [from_checker(c) for c in centres], [from_checker(r) for r in radii])
