"""The number field of some formulas, built by adjoining each constant that the checker's evaluation asks for."""

from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd
from typing import NamedTuple

from flint import arb_poly, ctx, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import X
from certqsp.algebra.extensions import common_root, conjugates, integral, multiples, quotient
from certqsp.checker import InvalidProofError
from certqsp.checker.algebraic.atoms import MAX_INDEX, Atom, confirm_atom
from certqsp.checker.algebraic.evaluation import Evaluator, shallow
from certqsp.checker.algebraic.exact import over_field
from certqsp.checker.algebraic.number_field import MAX_FIELD_DEGREE, FieldPolynomial, chebyshev_t
from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.language.formulas import Tree, has_variable
from certqsp.checker.language.terms import Expression, Term
from certqsp.model.claims import Json
from certqsp.model.evidence import binary_text, texts
from certqsp.processes import progress
from certqsp.prove.algebraic.fields import FIRST_BITS, Adjunction, RealField, generator, in_alpha, number_json
from certqsp.prove.question import Inexact

ONE = fmpq_poly([1])
MAX_CONJUGATES = 4 * MAX_FIELD_DEGREE  # a heuristic: the degree of a polynomial that is worth factoring
MAX_SIZE = 2**22  # a heuristic, for a field that takes under a minute to build
SPARE_BITS = 32  # by which another checker's enclosures may be wider


class TowerLimits(NamedTuple):
    degree: int = MAX_FIELD_DEGREE
    size: int = MAX_SIZE
    """Of the degree squared times the bits of m's coefficients, which is about the bits of a number in the field."""


class _Extended(Exception):
    """The field has grown, so what was computed in the smaller one must be computed again."""


class Tower:
    def __init__(self, limits: TowerLimits) -> None:
        self.limits = limits
        self.field = RealField(X, ())
        self.known: dict[Atom, FieldPolynomial] = {}
        self.used: dict[Atom, FieldPolynomial] = {}
        """Those that the checker will ask for, in that order."""

    def evaluate(self, *terms: Term) -> list[FieldPolynomial]:
        """Subjects and targets over one field; or Inexact."""
        while True:
            evaluator = Evaluator(self.field, self._value_of)
            try:
                for term in terms:  # the constants first, as they are cheap to compute again
                    if isinstance(term, Expression):
                        for constant in _constants(shallow(term.tree)):
                            evaluator.constant(constant)
                return [over_field(term, evaluator) for term in terms]
            except _Extended:
                self.used = {}
            except InvalidProofError as error:
                reason = str(error).partition(": ")[2]
                raise Inexact(reason, isinstance(error, ProofTooLargeError)) from None

    def evidence(self) -> Json:
        """The key `field`. It must come last, when every sign that the proof needs has been settled."""
        for atom, value in self.used.items():
            confirm_atom(atom, value)
        self.field.sharpen(SPARE_BITS)
        atoms = [
            {"kind": atom.kind, "n": atom.n, "of": number_json(atom.a), "value": number_json(value)}
            for atom, value in self.used.items()
        ]
        interval = [binary_text(end) for end in self.field.interval.finite("field")]
        return {"modulus": texts(self.field.m.coeffs()), "interval": interval, "atoms": atoms}

    def _value_of(self, atom: Atom) -> FieldPolynomial:
        if atom not in self.used:
            self.used[atom] = self._find(atom)
        return self.used[atom]

    def _find(self, atom: Atom) -> FieldPolynomial:
        """An n-th part is reached from the finest part that is known, one prime factor of n at a time."""
        kind, n, a = atom
        if kind == "inverse":
            return self.field.from_flint(quotient(ONE, in_alpha(a), self.field.m))
        if n > MAX_INDEX:
            raise self._too_large()
        parts = {other.n: value for other, value in self.known.items() if other.kind == kind and other.a == a}
        parts[1] = a
        while True:
            finest = max(parts, key=lambda k: (gcd(k, n), k if gcd(k, n) > 1 else -k))
            if finest % n == 0:
                return parts[finest] ** (finest // n) if kind == "root" else chebyshev_t(finest // n, parts[finest])
            prime = int(min(p for p, _ in fmpz(n // gcd(finest, n)).factor()))
            finer = Atom(kind, finest * prime, a)
            parts[finer.n] = self._adjoin(finer, Adjunction(kind, prime, in_alpha(parts[finest])))

    def _adjoin(self, atom: Atom, step: Adjunction) -> FieldPolynomial:
        """The atom is the step's e, or half of it. Returns it if it is in the field already."""
        field = self.field
        if step.n > 2 * self.limits.degree + 1:
            raise self._too_large()
        progress(f"extending a number field of degree {field.degree}")
        weight = 1 if step.kind == "root" else 2
        f = X**step.n if step.kind == "root" else 2 * fmpq_poly(fmpz_poly.chebyshev_t(step.n))(X / 2)
        a = step.a * weight
        if a.degree() <= 0:
            f, _ = _minimal_polynomial(f - a, [*field.steps, step])
            a = fmpq_poly()
        if f.degree() == 1:
            self.known[atom] = field.from_flint(fmpq_poly([-f[0]]) / weight)
            return self.known[atom]
        if f.degree() * field.degree > MAX_CONJUGATES:
            raise self._too_large()
        step, r, numerator, m = self._primitive_element(f, a, step)
        if m.degree() == field.degree:
            self.known[atom] = field.from_flint(common_root(field.m, f, a, step.s, m) / weight)
            return self.known[atom]
        whole, scale = integral(m)
        self._afford(whole.degree(), whole.numer().height_bits())
        beta = X / scale
        alpha = quotient(numerator(beta) % whole, r.derivative()(beta) % whole, whole)
        larger = RealField(whole, [*field.steps, step._replace(scale=scale)])
        self._move(larger, alpha, atom, (beta - alpha * step.s) / weight)
        raise _Extended

    def _primitive_element(
        self, f: fmpq_poly, a: fmpq_poly, step: Adjunction
    ) -> tuple[Adjunction, fmpq_poly, fmpq_poly, fmpq_poly]:
        """The step to a β that generates both α and e; the R and G of `conjugates`; and the minimal polynomial of β."""
        field = self.field
        for s in count(0 if a.degree() > 0 or field.degree == 1 else 1):
            r, numerator = conjugates(field.m, f, a, s)
            m, multiplicity = _minimal_polynomial(r, [*field.steps, step._replace(s=s)])
            self._afford(m.degree())
            if multiplicity == 1:
                break
        return step._replace(s=s), r, numerator, m

    def _afford(self, degree: int, height: int = 0) -> None:
        if degree > self.limits.degree:
            raise self._too_large()
        if degree**2 * height > self.limits.size:
            raise Inexact(f"the constants need a number field of degree {degree} with too many digits", is_limit=True)

    def _too_large(self) -> Inexact:
        return Inexact(f"the constants need a number field of degree above {self.limits.degree}", is_limit=True)

    def _move(self, larger: RealField, alpha: fmpq_poly, atom: Atom, value: fmpq_poly) -> None:
        """Go on in a larger field, in which the old generator and a new atom have these values."""
        powers = multiples(ONE, alpha, self.field.degree, larger.m)

        def moved(number: FieldPolynomial) -> FieldPolynomial:
            return larger.from_flint(sum((c * power for c, power in zip(in_alpha(number).coeffs(), powers)), 0 * X))

        self.known = {old._replace(a=moved(old.a)): moved(its_value) for old, its_value in self.known.items()}
        self.known[atom._replace(a=moved(atom.a))] = larger.from_flint(value)
        self.field = larger


def _constants(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, tuple) and has_variable(tree):
        for operand in tree[1:]:
            yield from _constants(operand)
    elif isinstance(tree, tuple):
        yield tree


def _minimal_polynomial(r: fmpq_poly, steps: Sequence[Adjunction]) -> tuple[fmpq_poly, int]:
    """The monic irreducible factor of r that has the last generator for a root, and its multiplicity."""
    factors = r.factor()[1]
    bits = FIRST_BITS
    while len(factors) > 1:
        root = generator(steps, bits)
        with ctx.workprec(2 * bits):
            factors = [(factor, times) for factor, times in factors if arb_poly(factor)(root).contains(0)]
        bits *= 2
    ((factor, multiplicity),) = factors
    return factor / factor.leading_coefficient(), multiplicity
