"""A number of a field as a formula that a reader knows: a rational combination of products of its atoms."""

from fractions import Fraction
from itertools import count
from math import prod

from flint import fmpq, fmpq_mat, fmpz, nmod_mat

from certqsp.algebra.expression import Expression
from certqsp.checker.algebraic.atoms import Atom
from certqsp.checker.algebraic.number_field import FieldPolynomial, chebyshev_t
from certqsp.model.conversions import from_checker, to_checker
from certqsp.prove.algebraic.fields import in_alpha

PRIME = 2**61 - 1  # what is independent modulo a prime is independent
AS_ROOTS = {Fraction(1, 4): "2", Fraction(1, 6): "3"}  # the k/n for which 2cos(kπ/n) is the square root of a number


class Speller:
    def __init__(self, one: FieldPolynomial, atoms: dict[Atom, FieldPolynomial]) -> None:
        """The atoms come in an order in which each is a function of a number that the earlier ones generate."""
        self.degree = one.field.degree
        self.numbers = [one]
        self.factors: list[tuple[Expression, ...]] = [()]
        for atom in atoms:
            if atom.kind != "inverse":
                alike = [other for other in atoms if (other.kind, other.a) == (atom.kind, atom.a)]
                finest = max(other for other in alike if other.n % atom.n == 0)
                self._extend(finest, atoms[finest])

    def _extend(self, atom: Atom, value: FieldPolynomial) -> None:
        earlier = list(zip(self.numbers, self.factors))
        if atom.n == 2:  # the cosine of half an angle reads better as a root
            value = _without_square_factors(value)
            atom = Atom("root", 2, value * value)
        argument = self.spell([atom.a])[0]
        for k in count(1):
            multiple, name = _multiple(atom, argument, value, k)
            numbers = [number * multiple for number, _ in earlier]
            rows = [[int(c) % PRIME for c in self._row(n * int(n.flat.denominator))] for n in self.numbers + numbers]
            if nmod_mat(rows, PRIME).rank() < len(rows):
                return
            self.numbers += numbers
            self.factors += [(*factors, name) for _, factors in earlier]

    def _row(self, number: FieldPolynomial) -> list[fmpq]:
        coordinates = in_alpha(number)
        return [coordinates[j] for j in range(self.degree)]

    def spell(self, numbers: list[FieldPolynomial]) -> list[Expression]:
        if all(number.flat.degree <= 0 for number in numbers):
            return [str(from_checker(number.flat[0])) for number in numbers]
        solved = fmpq_mat([self._row(number) for number in self.numbers + numbers]).transpose().rref()[0]
        known = len(self.numbers)
        return [self._sum([solved[j, known + k] for j in range(known)]) for k in range(len(numbers))]

    def _sum(self, weights: list[fmpq]) -> Expression:
        terms = [_product(weight, factors) for weight, factors in zip(weights, self.factors) if weight]
        if len(terms) > 1:
            return ("+", *terms)
        return terms[0] if terms else "0"


def _without_square_factors(root: FieldPolynomial) -> FieldPolynomial:
    """The root of a rational number, scaled as sqrt(8/9) is to sqrt(2)."""
    square = (root * root).flat
    if square.degree != 0:
        return root
    whole = fmpz(int(square.numerators[0] * square.denominator))
    outside = prod(int(prime) ** (exponent // 2) for prime, exponent in whole.factor_smooth())
    return root * to_checker(fmpq(int(square.denominator), outside))


def _product(weight: fmpq, factors: tuple[Expression, ...]) -> Expression:
    written = factors if weight == 1 and factors else (str(weight), *factors)
    return written[0] if len(written) == 1 else ("*", *written)


def _multiple(atom: Atom, argument: Expression, value: FieldPolynomial, k: int) -> tuple[FieldPolynomial, Expression]:
    """The k-th power of a root, or the cosine of k times an angle, with its formula."""
    ratio = Fraction(k, atom.n)
    if atom.kind == "root":
        return value**k, ("sqrt", argument) if ratio == Fraction(1, 2) else ("^", argument, str(ratio))
    cosine = chebyshev_t(k, value)
    is_of_pi = argument == "-1"
    if is_of_pi and ratio in AS_ROOTS:
        return cosine * 2, ("sqrt", AS_ROOTS[ratio])
    arc: Expression = "pi" if is_of_pi else (f"a{atom.kind}", argument)
    angle = _product(fmpq(ratio.numerator), (arc,))
    return cosine, (atom.kind, ("/", angle, str(ratio.denominator)))
