"""Short text for the numbers and polynomials in a confirmed statement. Rounding never strengthens it."""

from itertools import islice

from gmpy2 import mpfr, mpq, remove

from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Shifted, bit_size
from certqsp.checker.language.domains import Domain, Rectangle, Region
from certqsp.checker.language.formulas import Tree

DIGITS = 15  # of a rounded number
MOST_SHOWN = 8  # terms, phases or points in one line
SHORT_BITS = 40  # a fraction of this size still reads as one
TINY_BITS = 6  # and one of this size reads better than its decimal
LONGEST_FORMULA = 160  # characters
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds


def number(x: mpq) -> str:
    """A rounded one says that it is."""
    if bit_size(x) <= TINY_BITS:
        return str(x)
    text = format(mpfr(x, 128), f".{DIGITS}g").removesuffix(".0")
    exact = mpq(text) == x
    if bit_size(x) <= SHORT_BITS and not (exact and len(text) <= len(str(x))):
        return str(x)
    return text if exact else f"about {text}"


def in_full(x: mpq) -> str:
    """Exactly, however long that is."""
    text = number(x)
    if not text.startswith("about"):
        return text
    from decimal import Decimal

    rest, twos = remove(x.denominator, 2)
    rest, fives = remove(rest, 5)
    places = max(twos, fives)
    decimal = Decimal(f"{x * mpq(10) ** places}e-{places}") if rest == 1 else None
    return str(x) if decimal is None else min(str(x), str(decimal).lower(), key=len)


def rounded(x: mpq, side: int) -> str:
    """Downwards for the side -1 and upwards for 1: whichever way weakens the statement."""
    return number(_shortened(x, side))


def _shortened(x: mpq, side: int) -> mpq:
    if not number(x).startswith("about"):
        return x
    exponent = mpfr(x, 128).digits(10)[1]  # of the power of 10 that is just above |x|
    unit = mpq(10) ** (exponent - DIGITS)
    return -side * (-side * x // unit) * unit


def enclosure(lower: mpq | None, upper: mpq) -> str:
    if lower is None:
        return f"at most {rounded(upper, 1)}"
    low, high = rounded(lower, -1), rounded(upper, 1)
    return high if low == high else f"between {low} and {high}"


def domain(on: Domain, is_universal: bool = False) -> str:
    """What holds at every point holds on narrower intervals too. For any other statement the ends stand in full."""
    if isinstance(on, Region):
        return on.value
    if isinstance(on, Rectangle):
        return f"{domain([on.amplitude], is_universal)} x {domain([on.detuning], is_universal)}"
    shown = []
    for low, high in dict.fromkeys(on):
        inner = (None if low is None else _shortened(low, 1), None if high is None else _shortened(high, -1))
        if is_universal and (inner[0] is None or inner[1] is None or inner[0] < inner[1]):
            low, high = inner
        shown.append(
            ("(-inf" if low is None else f"[{in_full(low)}") + (", inf)" if high is None else f", {in_full(high)}]")
        )
    return " and ".join(shown)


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
        case "where":
            return "where({} > 0, {}, {})".format(*(_operand(operand, _SUM) for operand in operands)), _ATOM
        case "sinc":  # NumPy's is another function
            operation = "sympy.sinc"
    return f"{operation}({', '.join(_operand(operand, _SUM) for operand in operands)})", _ATOM


def _operand(tree: Tree, needed: int) -> str:
    text, binding = _show(tree)
    return text if binding >= needed else f"({text})"
