"""Formulas in a claim: trees whose leaves are numbers, constants and the variable."""

from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError, limit
from certqsp.checker.core.fields import Field

Operation: TypeAlias = "tuple[str, Tree, *tuple[Tree, ...]]"  # its name, and then its operands
Tree: TypeAlias = "str | mpq | Operation"

MAX_DEPTH = 250
MAX_POWER = 2**64
MAX_ORDER = 1000  # of a Bessel function
MAX_NESTED_MODULI = 4  # in a complex formula, each one doubles the work beneath it

FUNCTIONS = (
    *("sqrt", "exp", "expm1", "log", "log1p", "erf", "sinc"),
    *("sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
BESSEL = ("besselj", "besseli")
OPERANDS = (
    dict.fromkeys((*FUNCTIONS, "abs", "sign", "neg"), 1)
    | dict.fromkeys(("/", "^", "min", "max", "T", *BESSEL), 2)
    | {"where": 3}  # ("where", s, a, b) is a where s > 0 and b elsewhere; the other need not be defined
)
WITH_BRANCH_CUT = ("sqrt", "log", "log1p", "asin", "acos", "atan", "asinh", "acosh", "atanh")
_TOTAL = (
    *("+", "*", "neg", "T", "abs", "sign", "min", "max", "where", "sinc", *BESSEL),
    *("exp", "expm1", "erf", "sin", "cos", "atan", "sinh", "cosh", "tanh", "asinh"),
)


class Grammar(NamedTuple):
    leaves: tuple[str, ...]
    operands: dict[str, int]
    """How many each operation takes, but for "+" and "*"."""


REAL = Grammar(("x", "pi"), OPERANDS)
COMPLEX = Grammar(
    leaves=("z", "i", "pi"),
    operands={name: OPERANDS[name] for name in (*FUNCTIONS, *BESSEL, "abs", "neg", "/", "^", "T")} | {"conj": 1},
)


def read_tree(field: Field, depth: int = 0, grammar: Grammar = REAL) -> Tree:
    field.require(depth <= MAX_DEPTH, "the formula is nested too deeply")
    if not isinstance(field.value, list):
        return field.value if field.value in grammar.leaves else field.rational()
    field.require(len(field.value) > 1, "expected an operation and its operands")
    operation = Field(field.value[0], field.path).choice(["+", "*", *grammar.operands])
    operands = [read_tree(Field(value, field.path), depth + 1, grammar) for value in field.value[1:]]
    count = grammar.operands.get(operation, len(operands))
    field.require(len(operands) == count, f"wrong number of operands for {operation}")
    if operation in ("T", "^"):
        power = whole(operands[0] if operation == "T" else operands[1])
        field.require(operation == "^" or (power is not None and power >= 0), "T needs a whole degree")
        field.require(power is None or abs(power) <= MAX_POWER, "a power or a degree is above 2^64")
    if operation in BESSEL:
        order = whole(operands[0])
        field.require(order is not None and 0 <= order <= MAX_ORDER, f"the order must be whole, from 0 to {MAX_ORDER}")
    return (operation, operands[0], *operands[1:])


def read_complex_tree(field: Field, variable: str = "z") -> Tree:
    tree = read_tree(field, grammar=COMPLEX._replace(leaves=(variable, "i", "pi")))
    limit(_nested_moduli(tree) <= MAX_NESTED_MODULI, "abs is nested too deeply")
    return tree


def _nested_moduli(tree: Tree) -> int:
    if not isinstance(tree, tuple):
        return 0
    below = max(map(_nested_moduli, tree[1:]))
    return below + 1 if tree[0] == "abs" else below


def whole(tree: Tree) -> int | None:
    """Its value, if it is written as a whole number."""
    return int(tree) if isinstance(tree, mpq) and tree.denominator == 1 else None


def is_integer(tree: Tree) -> bool:
    return isinstance(tree, mpq) and tree.denominator == 1


def degree_of(chebyshev: Operation) -> int:
    """The n of ("T", n, a), or of a Bessel function."""
    n = whole(chebyshev[1])
    if n is None or n < 0:
        raise InvalidProofError("formula: T needs a whole degree")
    return n


def nesting(tree: Tree) -> int:
    return 1 + max(map(nesting, tree[1:])) if isinstance(tree, tuple) else 0


def has_root(tree: Tree) -> bool:
    """Whether it has a power of a function of x whose exponent is not written as a whole number."""
    if not isinstance(tree, tuple):
        return False
    is_root = tree[0] == "^" and has_variable(tree[1]) and not is_integer(tree[-1])
    return is_root or any(map(has_root, tree[1:]))


def has_branch_cut(tree: Tree) -> bool:
    """As a function of a complex variable."""
    if not isinstance(tree, tuple):
        return False
    is_root = tree[0] == "^" and not is_integer(tree[-1])
    return is_root or tree[0] in WITH_BRANCH_CUT or any(map(has_branch_cut, tree[1:]))


def has_variable(tree: Tree) -> bool:
    if isinstance(tree, tuple):
        return any(map(has_variable, tree[1:]))
    return isinstance(tree, str) and tree == "x"


def is_defined_everywhere(tree: Tree) -> bool:
    """True only if its form shows it: every operation in it takes all real numbers."""
    if not isinstance(tree, tuple):
        return True
    operation, last = tree[0], tree[-1]
    is_whole_power = operation == "^" and isinstance(last, mpq) and last.denominator == 1 and last >= 0
    is_fraction = operation == "/" and isinstance(last, mpq) and last != 0
    return (operation in _TOTAL or is_whole_power or is_fraction) and all(map(is_defined_everywhere, tree[1:]))
