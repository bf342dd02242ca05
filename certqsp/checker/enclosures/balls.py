"""The value of a formula as a ball. A value that may be undefined is not finite."""

from operator import add, mul

from flint import acb, arb, arb_poly, ctx, fmpq, fmpz_poly
from gmpy2 import mpq

from certqsp.checker.core.budget import FUNCTION, OVERHEAD, InvalidProofError, afford, limit, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import MAX_DEGREE
from certqsp.checker.enclosures.special_functions import bessel
from certqsp.checker.language.formulas import (
    BESSEL,
    FUNCTIONS,
    Operation,
    Tree,
    degree_of,
    has_variable,
    is_integer,
    whole,
)

MAX_BITS = 2**17
MAX_EXPONENT = 2**22
CHAINS = {"+": add, "*": mul}  # these take any number of operands, so only one of them is held at a time


def ball(x: mpq) -> arb:
    return arb(fmpq(int(x.numerator), int(x.denominator)))


def ends(value: arb) -> tuple[mpq, mpq]:
    """Exact bounds on a ball."""
    _defined(value)
    tiny = arb((1, -MAX_EXPONENT))
    centre, radius = value.mid(), value.rad()
    if 0 < abs(centre) < tiny or 0 < radius < tiny:
        radius = (radius + tiny).abs_upper()
        if abs(centre) < tiny:
            centre = arb(0)
    middle, reach = exactly(centre), exactly(radius)
    return middle - reach, middle + reach


def exactly(point: arb) -> mpq:
    mantissa, exponent = map(int, point.man_exp())
    limit(exponent <= MAX_EXPONENT, "a value is too large")
    return mantissa * mpq(2) ** exponent


def value(tree: Tree, x: arb | None = None, lenient: bool = False) -> arb:
    """If lenient, the ball need hold only the values at those points of x where the formula is defined."""
    if isinstance(tree, mpq):
        return ball(tree)
    if isinstance(tree, str):
        if tree == "pi":
            return arb.pi()
        if x is None:
            raise InvalidProofError("formula: a constant holds the variable")
        return x
    spend(len(tree) if tree[0] in CHAINS else FUNCTION, ctx.prec)
    if tree[0] in CHAINS:
        total = value(tree[1], x, lenient)
        for operand in tree[2:]:
            term = value(operand, x, lenient)
            total = CHAINS[tree[0]](total, term) if total.is_finite() and term.is_finite() else arb.nan()
        return total
    if tree[0] == "where":
        values = [value(branch, x, lenient) for branch in branches(tree, x, lenient)]
        return values[0].union(values[-1]) if values and all(v.is_finite() for v in values) else arb.nan()
    operands = [value(operand, x, lenient) for operand in tree[1:]]
    a, b = operands[0], operands[-1]
    if not all(operand.is_finite() for operand in operands):
        return arb.nan()
    match tree[0]:
        case "/":
            return a / b
        case "neg":
            return -a
        case "^" if lenient and not is_integer(tree[-1]):
            # An exponent such as 4/2 gives a negative base a value too, which the ball must not leave out.
            base = abs(a) if b.contains_integer() and a.contains(0) else a
            return _power(_cut_below_zero(base), b, tree[-1])
        case "^":
            return _power(a, b, tree[-1])
        case "sqrt" if lenient:
            return _cut_below_zero(a).sqrt()
        case "asin" | "acos" if lenient and not abs(a) > 1:
            function = getattr(arb, tree[0])  # monotone, so its values lie between those at the ends
            return function(max(a.lower(), arb(-1))).union(function(min(a.upper(), arb(1))))
        case "acosh" if lenient and a.contains(1):
            return a.upper().acosh().union(arb(0))
        case "T":
            return b.chebyshev_t(a)
        case "abs":
            return abs(a)
        case "sign":
            return a.sgn()
        case "min":
            return a.min(b)
        case "max":
            return a.max(b)
        case name if name in BESSEL:
            return bessel(name, degree_of(tree), acb(b)).real
        case name if name in FUNCTIONS:  # Arb has each under the same name
            return getattr(a, name)()
    raise InvalidProofError(f"formula: no enclosure is known for {tree[0]}")


def branches(where: Operation, x: arb | None, lenient: bool = False) -> list[Tree]:
    """Those that may be taken on the ball; none if the switch may be undefined."""
    _, switch, *both = where
    s = value(switch, x, lenient)
    if not s.is_finite():
        return []
    return [branch for branch, is_excluded in zip(both, (s <= 0, s > 0)) if not is_excluded]


def _cut_below_zero(a: arb) -> arb:
    return a if a < 0 else a.nonnegative_part()


def _power(base: arb, exponent: arb, written: Tree) -> arb:
    """A whole exponent takes any base; any other needs a positive base, or 0 and a positive exponent."""
    if whole(written) == 0:
        return arb(1)
    if base > 0 or (is_integer(written) and base < 0):
        return base**exponent
    if exponent > 0 and (is_integer(written) or base >= 0):
        return arb(0) if base.is_zero() else arb(0, (base.abs_upper() ** exponent).abs_upper())
    return arb.nan()


def polynomial(tree: Tree, held: int = 0) -> arb_poly:
    """The coefficients, in powers of x, of a formula that is a polynomial by its form.

    Each constant is tested on its own, since a factor or a power of 0 would hide one that is undefined.
    `held` counts the coefficients of the sums and products that wait for this operand.
    """
    if not has_variable(tree):
        return arb_poly([_defined(value(tree))])
    if not isinstance(tree, tuple):
        return arb_poly([0, 1])
    operation = tree[0]
    first = tree[1]
    last = tree[-1]
    if operation in CHAINS:
        total = polynomial(first, held)
        for operand in tree[2:]:
            term = polynomial(operand, held + total.length())
            if operation == "*":
                _afford_degree(total.degree() + term.degree(), held)
            spend(total.length() + term.length(), ctx.prec, 0)
            total = CHAINS[operation](total, term)
        return total
    if operation == "neg":
        return -polynomial(first, held)
    if operation == "/":
        return polynomial(first, held) * _defined(1 / _defined(value(last)))
    count, inner = (first, last) if operation == "T" else (last, first)
    n = whole(count)
    if operation not in ("^", "T") or n is None or n < 0:
        raise InvalidProofError("formula: it is not a polynomial")
    base = polynomial(inner, held)
    _afford_degree(n * max(base.length(), 1), held)
    return base**n if operation == "^" else arb_poly(fmpz_poly.chebyshev_t(n))(base)


def _defined(constant: arb) -> arb:
    require(constant.is_finite(), "enclosure", "a value is undefined, or too near to being so")
    return constant


def _afford_degree(degree: int, held: int) -> None:
    limit(degree <= MAX_DEGREE, f"the degree is above {MAX_DEGREE}")
    spend(4 * degree.bit_length(), degree * (ctx.prec + degree))
    afford(8 * degree * ctx.prec + held * (ctx.prec + OVERHEAD))
