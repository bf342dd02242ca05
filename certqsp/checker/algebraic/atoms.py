"""The numbers that sums and products cannot make. A proof gives each as a polynomial in α, and it is confirmed here."""

from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.algebraic.number_field import FieldPolynomial, NumberField, chebyshev_t, chebyshev_u
from certqsp.checker.core.fields import Field, require

MAX_INDEX = 2**16


class Atom(NamedTuple):
    """1/a, a^(1/n), cos(acos(a)/n) or cosh(acosh(a)/n), for the kind `inverse`, `root`, `cos` or `cosh`."""

    kind: str
    n: int
    a: FieldPolynomial


def _check_inverse(e: FieldPolynomial, n: int, a: FieldPolynomial) -> None:
    require(n == 1 and (e * a - 1).is_zero, "inverse", "the product is not 1")


def _check_root(e: FieldPolynomial, n: int, a: FieldPolynomial) -> None:
    require(e**n == a, "root", "the value does not solve its equation")
    require(e.sign() > 0, "root", "the value is another root of its equation")


def _check_cos(e: FieldPolynomial, n: int, a: FieldPolynomial) -> None:
    """As |a| <= 1, e is cos t for a t in [0, π]. Then 1 - e >= 2t²/π² gives nt < 2π, and sin nt >= 0 gives nt <= π."""
    require(chebyshev_t(n, e) == a, "cos", "the value does not solve its equation")
    require((1 - a * a).sign() >= 0, "cos", "the argument of acos is outside [-1, 1]")
    is_greatest = (e - 1 + mpq(8, n * n)).sign() > 0 and chebyshev_u(n - 1, e).sign() >= 0
    require(is_greatest, "cos", "the value is another root of its equation")


def _check_cosh(e: FieldPolynomial, n: int, a: FieldPolynomial) -> None:
    require(chebyshev_t(n, e) == a, "cosh", "the value does not solve its equation")
    require((e - 1).sign() >= 0, "cosh", "the value is another root of its equation")


RULES: dict[str, Callable[[FieldPolynomial, int, FieldPolynomial], None]] = {
    "inverse": _check_inverse,
    "root": _check_root,
    "cos": _check_cos,
    "cosh": _check_cosh,
}


def confirm_atom(atom: Atom, value: FieldPolynomial) -> None:
    RULES[atom.kind](value, atom.n, atom.a)


def read_atoms(field: NumberField, entries: Field) -> Callable[[Atom], FieldPolynomial]:
    """Confirms every entry. Returns the function that looks one up."""
    values = {}
    for entry in entries.entries():
        kind = entry.only("kind", "n", "of", "value")["kind"].choice(RULES)
        atom = Atom(kind, entry["n"].count(MAX_INDEX, least=1), field.read_number(entry["of"]))
        values[atom] = field.read_number(entry["value"])
        confirm_atom(atom, values[atom])

    def value_of(atom: Atom) -> FieldPolynomial:
        entries.require(atom in values, f"an atom of the kind {atom.kind} is missing")
        return values[atom]

    return value_of
