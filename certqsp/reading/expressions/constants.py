"""One entry of a list, or one coefficient of a sum, as a Number."""

import re
from math import prod

from flint import arb, ctx, fmpq

from certqsp.algebra.limits import MAX_DIGITS
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import MAX_BITS, Allowance
from certqsp.reading.expressions.expansion import Expander, is_rational
from certqsp.reading.expressions.folding import NOT_REAL, fold, holds, leaves, to_expression
from certqsp.reading.expressions.parser import NOT_FINITE, Parser
from certqsp.reading.literals import ZERO, Form, Node, Number, combined_form, literal
from certqsp.reading.messages import quote

CUT = 'numbers are left out at "..."; print them all, as with array.tolist()'

_PRECISIONS = (64, 4096)  # in bits: a quick look, then one for a constant near the edge of its domain
_BRACKETED_SUFFIX = re.compile(r"[-+]?[0-9.]++ *+\( *+[-+]?[0-9.]++ *+\)")


def read_entry(text: str, budget: Allowance) -> Number:
    """A number in any spelling, a ball, or a constant expression."""
    if number := literal(text, budget):
        return number
    if not text:
        raise InputError("the entry is empty")
    if _BRACKETED_SUFFIX.fullmatch(text):
        raise InputError(f"{quote(text)} may be a pulse's area(phase), a number with its uncertainty, or a product")
    if "..." in text or "…" in text or re.search("<<[0-9]+>>", text):
        raise InputError(CUT)
    if re.fullmatch(r"[-+]?[0-9]*\.[0-9]+[eE]", text):
        raise InputError(f"{quote(text)} may be a number that lost its exponent; write a product with * before the e")
    if text.lstrip("+-").lower() in NOT_FINITE or text.lower() in ("n/a", "<na>"):
        raise InputError(f"{quote(text)} is not a finite number")
    try:
        parser = Parser(re.sub("""(?<=\\()['"]|['"](?=\\))""", "", text), budget, places=False)
        node = parser.parse()
        if parser.variable is not None:
            raise InputError(f"it holds the variable {parser.variable}")
        return constant(node, budget)
    except InputError as error:
        raise InputError(f"cannot read {quote(text)} as a number: {error}") from None


def form_of(node: Node) -> Form:
    """The form of the result of arithmetic on the numbers in a tree."""
    return combined_form({leaf.form for leaf in leaves(node) if isinstance(leaf, Number)})


def constant(node: Node, budget: Allowance) -> Number:
    """The value of a tree without the variable."""
    match node:
        case Number():
            return node
        case ("neg", operand):
            return -constant(operand, budget)
        case ("ball", middle, radius):
            return _ball(fold(middle, budget), fold(radius, budget))
    folded = fold(node, budget)
    if isinstance(folded, fmpq):
        return _rational(node, folded, budget)
    if is_rational(folded):
        real, imaginary = Expander(budget).expand(folded).above()
        return Number(real[0], form_of(node), imaginary=imaginary[0])
    tree = to_expression(folded)
    check_real(folded)
    return Number(ZERO, form_of(node), tree=tree)


def _ball(middle: Node, radius: Node) -> Number:
    if not (isinstance(middle, fmpq) and isinstance(radius, fmpq)) or radius < 0:
        raise InputError("a ball needs a rational midpoint and a rational radius that is not negative")
    return Number(middle, radius=radius)


def _rational(node: Node, value: fmpq, budget: Allowance) -> Number:
    """A decimal times a power of ten keeps its last place."""
    match node:
        case ("*", Number(form="decimal") as mantissa, ("^", Number(form="integer") as base, _) as power):
            if base.value == 10 and isinstance(scale := fold(power, budget), fmpq):
                return Number(value, "decimal", mantissa.half_unit * scale)
    return Number(value, form_of(node))


def check_constants(folded: Node) -> None:
    """Refuse a formula in x that holds a constant that is undefined or not real."""
    if not isinstance(folded, tuple):
        return
    if not holds(folded, "x"):
        check_real(folded)
        return
    for operand in folded[1:]:
        check_constants(operand)


def check_real(folded: Node) -> None:
    """Refuse an irrational constant that is undefined, not real, or beyond the limit on digits."""
    if holds(folded, "i"):
        raise InputError(NOT_REAL)
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            if enclose(folded).is_finite():
                return
    raise InputError("a constant is undefined or not real, or too near to being so to tell")


def enclose(node: Node, x: arb | None = None) -> arb:
    """A ball about the value of a real tree that is folded; not finite if that may be undefined."""
    if isinstance(node, str):
        return x if node == "x" and x is not None else arb.pi()
    if not isinstance(node, tuple):
        return arb(node.value if isinstance(node, Number) else node)
    if node[0] == "where":
        switch = enclose(node[1], x)
        if switch > 0 or switch <= 0:
            return enclose(node[2] if switch > 0 else node[3], x)
        return enclose(node[2], x).union(enclose(node[3], x)) if switch.is_finite() else arb.nan()
    operands = [enclose(operand, x) for operand in node[1:]]
    a, b = operands[0], operands[-1]
    if not all(operand.is_finite() for operand in operands):
        return arb.nan()
    match str(node[0]):
        case "+":
            value = sum(operands, arb(0))
        case "*":
            value = prod(operands, start=arb(1))
        case "/":
            value = a / b
        case "neg":
            value = -a
        case "^":
            small = a.contains(0) and isinstance(node[2], fmpq) and node[2].q == 1 and node[2] >= 0
            value = arb(0, (a.abs_upper() ** b).abs_upper()) if small else a**b
        case "T":
            value = b.chebyshev_t(a)
        case "besselj":
            value = b.bessel_j(a)
        case "besseli":
            value = b.bessel_i(a)
        case "abs":
            value = abs(a)
        case "sign":
            value = a.sgn()
        case "min":
            value = a.min(b)
        case "max":
            value = a.max(b)
        case name:
            if name in ("exp", "expm1", "sinh", "cosh") and abs(a) > MAX_BITS:
                raise InputError(f"a constant passes the limit of {MAX_DIGITS} digits")
            value = getattr(a, name)()
    limit = arb(2) ** MAX_BITS
    if abs(value) > limit or 0 < abs(value) < 1 / limit:
        raise InputError(f"a constant passes the limit of {MAX_DIGITS} digits")
    return value
