"""Target functions on the unit circle: complex formulas in z."""

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.folding import fold, leaves
from certqsp.reading.expressions.parser import Parser
from certqsp.reading.expressions.tokens import Token
from certqsp.reading.files.decoding import normalize
from certqsp.reading.literals import Node, Number

_TWO = fmpq(2)
_ONLY_REAL = ("sign", "min", "max", "where")


class _ComplexParser(Parser):
    def name(self, token: Token) -> Node:
        match token.text.lower():
            case "conj" | "conjugate" | "overline":
                return ("conj", self.group())
            case "re" | "real":
                a = self.group()
                return ("/", ("+", a, ("conj", a)), _TWO)
            case "im" | "imag":
                a = self.group()
                return ("/", ("+", a, ("neg", ("conj", a))), ("*", _TWO, "i"))
        return super().name(token)


def read_complex_function(text: str) -> Expression:
    """The variable must be z: an x or a θ would suggest the real part or the angle."""
    budget = Allowance()
    parser = _ComplexParser(normalize(text), budget, polynomial=False)
    node = parser.parse()
    if parser.variable not in (None, "z"):
        raise InputError(f"on the circle the variable is z, not {parser.variable}; cos θ is (z+1/z)/2")
    return complex_tree(node, budget)


def parse_complex(text: str) -> tuple[Node, str | None]:
    """With the name of its variable, which may be any."""
    parser = _ComplexParser(normalize(text), Allowance(), polynomial=False)
    return parser.parse(), parser.variable


def has_imaginary_unit(node: Node) -> bool:
    return any(
        leaf.imaginary if isinstance(leaf, Number) else isinstance(leaf, str) and leaf == "i" for leaf in leaves(node)
    )


def complex_tree(node: Node, budget: Allowance) -> Expression:
    if isinstance(node, Number) and node.radius is not None:
        raise InputError("it must be one function, not balls")
    if isinstance(node, Number) and node.imaginary:
        return ("+", str(node.value), ("*", str(node.imaginary), "i"))
    if not isinstance(node, tuple) or _is_real_constant(node):
        return _written(fold(node, budget))
    operation = str(node[0])
    if operation == "ball":
        raise InputError("it must be one function, not balls")
    if operation in _ONLY_REAL:
        raise InputError(f"{operation} is for real numbers, and a target on the circle is complex")
    return (operation, *(complex_tree(operand, budget) for operand in node[1:]))


def _is_real_constant(node: Node) -> bool:
    """Whether the rules for real formulas can fold it."""
    has_symbol = any(isinstance(leaf, str) and leaf in ("x", "i") for leaf in leaves(node))
    has_complex_number = any(isinstance(leaf, Number) and leaf.imaginary for leaf in leaves(node))
    return not (has_symbol or has_complex_number or _has_conjugate(node))


def _has_conjugate(node: Node) -> bool:
    return isinstance(node, tuple) and (node[0] == "conj" or any(map(_has_conjugate, node[1:])))


def _written(folded: Node) -> Expression:
    if isinstance(folded, tuple):
        return tuple(map(_written, folded))
    return "z" if isinstance(folded, str) and folded == "x" else str(folded)
