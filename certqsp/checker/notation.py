"""Short text for the numbers and polynomials in a confirmed statement. A rounded figure says that it is."""

from itertools import islice

from gmpy2 import mpfr, mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Shifted, bit_size
from certqsp.checker.statement import Tree

MOST_SHOWN = 8  # terms, phases, points or intervals in one line
SHORT_BITS = 40  # a fraction of this size still reads as one
TINY_BITS = 6  # and one of this size reads better than its decimal
LONGEST_FORMULA = 160  # characters
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds


def number(x: mpq) -> str:
    if bit_size(x) <= TINY_BITS:
        return str(x)
    text = format(mpfr(x, 128), ".15g").removesuffix(".0")
    exact = mpq(text) == x
    if bit_size(x) <= SHORT_BITS and not (exact and len(text) <= len(str(x))):
        return str(x)
    return text if exact else f"about {text}"


def enclosure(lower: mpq | None, upper: mpq) -> str:
    if lower is None:
        return f"at most {number(upper)}"
    return number(upper) if lower == upper else f"between {number(lower)} and {number(upper)}"


def domain(intervals: list[Interval]) -> str:
    shown = [
        ("(-inf" if low is None else f"[{number(low)}") + (", inf)" if high is None else f", {number(high)}]")
        for low, high in intervals
    ]
    return " and ".join(shown) if len(shown) <= MOST_SHOWN else f"the claim's {len(shown)} intervals"


def formula(p: Polynomial, variable: str = "x") -> str | None:
    """None if it has too many terms to show, or numbers too long."""
    terms = list(islice((k for k, c in enumerate(p.numerators) if c), MOST_SHOWN + 1))
    if len(terms) > MOST_SHOWN or any(bit_size(p[k]) > SHORT_BITS for k in terms):
        return None
    text = ""
    for k in terms:
        if p[k] < 0:
            text += " - " if text else "-"
        elif text:
            text += " + "
        text += _term(p, k, variable)
    return text or "0"


def _term(p: Polynomial, k: int, variable: str) -> str:
    size = abs(p[k])
    if k == 0:
        return number(size)
    if isinstance(p, Shifted):
        element = f"T_{k}(2{variable} - 1)"
    elif isinstance(p, Chebyshev):
        element = f"T_{k}({variable})"
    else:
        element = variable if k == 1 else f"{variable}^{k}"
    return element if size == 1 else f"{number(size)} {element}"


def show(tree: Tree, otherwise: str) -> str:
    """The formula as text; or the other words, if it is long or has a number that would be rounded."""
    text, _ = _show(tree)
    return text if len(text) <= LONGEST_FORMULA and "about" not in text else otherwise


def _show(tree: Tree) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    if isinstance(tree, str):
        return tree, _ATOM
    if isinstance(tree, mpq):
        if tree < 0:
            return number(tree), _SUM
        return number(tree), _ATOM if tree.denominator == 1 else _PRODUCT
    operation, *operands = tree
    match operation:
        case "+":
            return " + ".join(_operand(term, _SUM) for term in operands).replace("+ -", "- "), _SUM
        case "neg":
            return f"-{_operand(operands[0], _PRODUCT)}", _SUM
        case "*":
            return "*".join(_operand(factor, _PRODUCT) for factor in operands), _PRODUCT
        case "/":
            return f"{_operand(operands[0], _PRODUCT)}/{_operand(operands[1], _POWER)}", _PRODUCT
        case "^":
            return f"{_operand(operands[0], _ATOM)}^{_operand(operands[1], _ATOM)}", _POWER
    return f"{operation}({', '.join(_operand(operand, _SUM) for operand in operands)})", _ATOM


def _operand(tree: Tree, needed: int) -> str:
    text, binding = _show(tree)
    return text if binding >= needed else f"({text})"
