"""Target functions: trees of one variable."""

from certqsp.algebra.expression import Expression, StoredExpression, as_json
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.coefficients import polynomial_tree
from certqsp.reading.expressions.constants import check_constants
from certqsp.reading.expressions.disguises import unmasked
from certqsp.reading.expressions.expansion import degree_bound
from certqsp.reading.expressions.folding import fold, to_expression
from certqsp.reading.expressions.parser import Parser
from certqsp.reading.expressions.trees import read_tree
from certqsp.reading.files.decoding import normalize
from certqsp.reading.literals import Node
from certqsp.reading.objects.scalars import is_instance, read_scalar
from certqsp.reading.objects.sympy_expressions import from_sympy


def read_expression(source: object) -> Expression:
    """A real function of one variable, from text, a SymPy expression, a number or a tree."""
    budget = Allowance()
    node: Node
    if isinstance(source, str):
        node = Parser(normalize(source), budget, polynomial=False).parse()
    elif isinstance(source, tuple):
        node = read_tree(source, budget)
    elif is_instance(source, "sympy", "Basic"):
        node = from_sympy(source, budget)[0]
    else:
        node = number = read_scalar(source, budget)
        if number.imaginary != 0 or number.radius is not None:
            raise InputError("a function must have exact real values")
    return function_tree(node, budget)


def function_tree(node: Node, budget: Allowance) -> Expression:
    folded = fold(node, budget)
    degree_bound(folded)
    tree = to_expression(folded)
    check_constants(folded)
    return tree


def as_polynomial(stored: StoredExpression) -> "StoredExpression | None":
    """A formula as a proof stores it, without its disguise; None unless it is a polynomial in disguise."""
    budget = Allowance()
    try:
        bare = unmasked(read_tree(stored, budget), budget)
        return None if bare is None else as_json(to_expression(polynomial_tree(bare, budget)))
    except InputError:
        return None
