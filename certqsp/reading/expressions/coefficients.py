"""The coefficients of a polynomial that was given as a formula."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.expression import Expression
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance, check_degree
from certqsp.reading.expressions.constants import check_constants, check_real, constant, form_of
from certqsp.reading.expressions.disguises import unmasked
from certqsp.reading.expressions.expansion import Expander, degree_bound, is_rational
from certqsp.reading.expressions.folding import NOT_REAL, fold, holds, leaves, to_expression, whole_number
from certqsp.reading.expressions.parser import product
from certqsp.reading.literals import ONE, ZERO, Form, Node, Number

_NO_QUOTIENT = "not a polynomial: the denominator does not divide the numerator"
_ARGUMENTS = {"chebyshev": fmpq_poly([0, 1]), "shifted-chebyshev": fmpq_poly([-1, 2])}


def plain_sum(node: Node, budget: Allowance) -> tuple[str, list[tuple[int, Number]]] | None:
    """The basis and the terms (k, c) of a sum of c*x^k, of c*T_k(x) or of c*T_k(2x-1), with rational c."""
    summands = node[1:] if isinstance(node, tuple) and node[0] == "+" else (node,)
    bases = set()
    terms = []
    for summand in summands:
        above: list[Node] = []
        below: list[Node] = []
        negative = _collect(summand, above, below)
        varying = [factor for factor in above if holds(factor, "x")]
        if len(varying) > 1 or any(holds(factor, "x") for factor in below):
            return None
        element = _basis_element(varying[0], budget) if varying else ("monomial", 0)
        if element is None:
            return None
        factors = product([factor for factor in above if not any(factor is v for v in varying)])
        number = constant(("/", factors, product(below)) if below else factors, budget)
        if number.tree is not None:
            return None
        bases.add(element)
        _, degree = element
        terms.append((degree, -number if negative else number))
    names = {name for name, k in bases if (name, k) != ("monomial", 0)}
    if names == {"monomial", "chebyshev"} and all(k < 2 for name, k in bases if name == "monomial"):
        names = {"chebyshev"}
    return None if len(names) > 1 else (next(iter(names), "monomial"), terms)


def _collect(node: Node, above: list[Node], below: list[Node]) -> bool:
    """Gather the factors of a term; True if its sign is minus."""
    operation = node[0] if isinstance(node, tuple) else None
    if not isinstance(node, tuple) or operation not in ("neg", "*", "/"):
        above.append(node)
        return False
    if operation == "neg":
        return not _collect(node[1], above, below)
    if operation == "/":
        below.append(node[2])
        return _collect(node[1], above, below)
    is_negative = [_collect(factor, above, below) for factor in node[1:]]
    return is_negative.count(True) % 2 == 1


def _basis_element(factor: Node, budget: Allowance) -> tuple[str, int] | None:
    """The basis and the degree of a factor that holds the variable."""
    match factor:
        case str():
            return "monomial", 1
        case ("^", str(), exponent):
            k = fold(exponent, budget)
            if isinstance(k, fmpq) and k.q == 1 and k >= 0:
                check_degree(int(k.p))
                return "monomial", int(k.p)
        case ("T", _, _) if form_of(factor) == "exact":
            return _chebyshev_element(fold(factor, budget), budget)
    return None


def _chebyshev_element(folded: Node, budget: Allowance) -> tuple[str, int] | None:
    match folded:
        case ("T", degree, argument) if is_rational(argument) and degree_bound(argument) == 1:
            parts = Expander(budget).polynomial(argument)
            for basis, expected in _ARGUMENTS.items():
                if parts == (expected, fmpq_poly()):
                    return basis, whole_number(degree)
    return None


def without_disguise(node: Node, budget: Allowance) -> "Node | None":
    """The formula with its roots and inverse functions of x cancelled; None if it has none, or if some remain."""
    folded = fold(node, budget)
    bare = unmasked(folded, budget)
    if bare is not None:
        check_constants(folded)
    return bare


def expand(node: Node, form: Form, budget: Allowance) -> "tuple[list[Number] | Expression, int]":
    """The monomial coefficients, or a tree that is a polynomial in x if they hold an irrational constant.

    With it, the power of x by which it was multiplied to clear negative powers.
    """
    folded = fold(node, budget)
    degree_bound(folded)
    if not is_rational(folded):
        return to_expression(polynomial_tree(folded, budget)), 0
    cleared = Expander(budget).laurent(folded)
    if cleared is None:
        raise InputError(_NO_QUOTIENT)
    real, imaginary, shift = cleared
    length = max(real.length(), imaginary.length(), 1)
    return [Number(real[k], form, imaginary=imaginary[k]) for k in range(length)], shift


def polynomial_tree(node: Node, budget: Allowance) -> Node:
    """The same tree with x only under sums, products, whole powers, T_n and division by constants."""
    if not isinstance(node, tuple):
        return node
    if not holds(node, "x"):
        check_real(node)
        return node
    operation = node[0]
    if operation == "/" and holds(node[2], "x"):
        return _quotient_tree(node, budget)
    if operation == "/":
        check_real(("/", ONE, node[2]))
    elif operation == "^":
        if not isinstance(node[2], fmpq) or node[2].q != 1 or node[2] < 0:
            raise InputError("not a polynomial: an exponent is not a whole number")
        height = max((leaf.height_bits() for leaf in leaves(node[1]) if isinstance(leaf, fmpq)), default=1)
        budget.number(int(node[2].p) * height)
    elif operation not in ("+", "*", "neg", "T"):
        raise InputError(f"not a polynomial: the variable is inside {operation}")
    return (operation, *[polynomial_tree(operand, budget) for operand in node[1:]])


def _quotient_tree(node: Node, budget: Allowance) -> Node:
    """Carry out a division by a polynomial, with the irrational constant factors set aside."""
    above: list[Node] = []
    below: list[Node] = []
    sign = -ONE if _collect(node, above, below) else ONE
    aside = [factor for factor in above if not is_rational(factor) and not holds(factor, "x")]
    quotient = ("/", product([sign, *(factor for factor in above if factor not in aside)]), product(below))
    if not is_rational(quotient):
        raise InputError("only polynomials with rational coefficients can be divided by one another")
    parts = Expander(budget).polynomial(quotient)
    if parts is None:
        raise InputError(_NO_QUOTIENT)
    if not parts[1].is_zero():
        raise InputError(NOT_REAL)
    check_real(product(aside))
    terms = [("*", c, ("^", "x", fmpq(k))) for k, c in enumerate(parts[0].coeffs()) if c != 0]
    return product([*aside, ("+", ZERO, *terms)]) if terms else ZERO
