"""Taylor models of a formula, to subtract from the nodes of a grid; and the gap at a jump."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest

from flint import arb, arb_series, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import FUNCTION, GCD, InvalidProofError, afford, limit, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import bit_size
from certqsp.checker.enclosures.balls import CHAINS, MAX_BITS, ball, branches, ends, exactly, value
from certqsp.checker.enclosures.special_functions import bessel_derivatives, sinc_derivatives
from certqsp.checker.language.formulas import Tree, degree_of, has_variable, nesting, whole
from certqsp.checker.series.taylor_cells import Layout, Node, Subtract

# Precisions are heuristics: Arb's balls hold the true value at any of them.
GUARD_BITS = 128
VALUE_BITS = 1024


@contextmanager
def _working(bits: int, length: int) -> Iterator[None]:
    limit(bits <= 2 * MAX_BITS, "a point or a span needs too much precision")
    before = ctx.cap
    ctx.cap = length
    try:
        with ctx.workprec(bits):
            yield
    finally:
        ctx.cap = before


def _terms(series: arb_series, length: int) -> list[arb]:
    require(series.prec >= length, "taylor", "a series is cut short")
    return [*series.coeffs(), *[arb(0)] * length][:length]


def _spend_on_series(products: int) -> None:
    spend(products, ctx.cap * ctx.prec)
    spend(products * ctx.cap, ctx.prec)


def _smooth(condition: object) -> None:
    require(condition, "taylor", "the formula may not be smooth there")


def expand(tree: Tree, x: arb_series) -> arb_series:
    """The series of the formula, which must be analytic at every point of the ball that x starts from."""
    if not has_variable(tree):
        return arb_series([value(tree)])
    if not isinstance(tree, tuple):
        return x
    operation = tree[0]
    _spend_on_series(len(tree) if operation in CHAINS else GCD)
    if operation == "where":
        taken = branches(tree, _terms(x, 1)[0])
        _smooth(len(taken) == 1)
        return expand(taken[0], x)
    a = b = _finite(expand(tree[1], x))
    for operand in tree[2:]:
        b = _finite(expand(operand, x))
        if operation in CHAINS:
            a = CHAINS[operation](a, b)
    start = _terms(a, 1)[0]
    match operation:
        case "+" | "*":
            return a
        case "neg":
            return -a
        case "/":
            return a * _inverse(b)
        case "^" if (n := whole(tree[-1])) is not None:
            return _power(_inverse(a) if n < 0 else a, abs(n))
        case "T":
            return _chebyshev(b, degree_of(tree))
        case "^":
            return (_log(a) * b).exp()
        case "log":
            return _log(a)
        case "sqrt":
            return _sqrt(a)
        case "abs":
            return a * _sign(a)
        case "sign":
            return arb_series([_sign(a)])
        case "min":
            return a if _sign(a - b) < 0 else b
        case "max":
            return a if _sign(a - b) > 0 else b
        case "asin" | "acos":
            _smooth(abs(start) < 1)
            return getattr(a, operation)()
        case "tan":
            _smooth(abs(start.cos()) > 0)
            return a.tan()
        case "exp" | "erf" | "sin" | "cos" | "atan":
            return getattr(a, operation)()
        case "sinc":
            return _composed(sinc_derivatives(start, ctx.cap), a)
        case "besselj" | "besseli":
            return _composed(bessel_derivatives(operation, degree_of(tree), _terms(b, 1)[0], ctx.cap), b)
        case "sinh":
            return (a.exp() - (-a).exp()) * arb(0.5)
        case "cosh":
            return (a.exp() + (-a).exp()) * arb(0.5)
        case "tanh":
            side = 1 if start.mid() > 0 else -1
            return (_inverse((a * (-2 * side)).exp() + 1) * 2 - 1) * side
        case "expm1" | "log1p" | "asinh" | "acosh" | "atanh":
            # The identities cancel in the first term where the operand is small, so that term is taken directly.
            _, *later = _terms(_by_identity(operation, a), ctx.cap)
            return arb_series([getattr(start, operation)(), *later])
    raise InvalidProofError(f"taylor: no series is known for {operation}")


def _composed(derivatives: list[arb], a: arb_series) -> arb_series:
    """f(a), from the derivatives of f at the first term of a."""
    _spend_on_series(ctx.cap)
    _, *later = _terms(a, ctx.cap)
    outer = arb_series([derivative / arb.fac_ui(k) for k, derivative in enumerate(derivatives)])
    return outer(arb_series([0, *later]))


def _by_identity(operation: str, a: arb_series) -> arb_series:
    """The functions for which python-flint has no series."""
    start = _terms(a, 1)[0]
    match operation:
        case "expm1":
            return a.exp() - 1
        case "log1p":
            return _log(a + 1)
        case "atanh":
            return (_log(1 + a) - _log(1 - a)) * arb(0.5)
        case "acosh":
            return _log(a + _sqrt(a - 1) * _sqrt(a + 1))
        case "asinh":
            side = 1 if start.mid() > 0 else -1
            return _log(a * side + _sqrt(a * a + 1)) * side
    raise InvalidProofError(f"taylor: no identity is known for {operation}")


def _finite(a: arb_series) -> arb_series:
    _smooth(_terms(a, 1)[0].is_finite())
    return a


def _sign(a: arb_series) -> int:
    start = _terms(a, 1)[0]
    _smooth(start > 0 or start < 0)
    return 1 if start > 0 else -1


def _log(a: arb_series) -> arb_series:
    _smooth(_terms(a, 1)[0] > 0)
    return a.log()


def _sqrt(a: arb_series) -> arb_series:
    _smooth(_terms(a, 1)[0] > 0)
    return a.sqrt()


def _inverse(a: arb_series) -> arb_series:
    _smooth(abs(_terms(a, 1)[0]) > 0)
    return a.inv()


def _power(base: arb_series, n: int) -> arb_series:
    _spend_on_series(2 * n.bit_length())
    result = arb_series([1])
    for bit in format(n, "b"):
        result = result * result
        if bit == "1":
            result = result * base
    return result


def _chebyshev(y: arb_series, n: int) -> arb_series:
    """T_n(y), by doubling. `low` and `high` are T_k and T_(k+1), where k is the bits of n read so far."""
    _spend_on_series(2 * n.bit_length())
    low = arb_series([1])
    high = y
    for bit in format(n, "b"):
        middle = low * high * 2 - y
        if bit == "1":
            low = middle
            high = high * high * 2 - 1
        else:
            low = low * low * 2 - 1
            high = middle
    return low


def _cosine(cos: arb, sin: arb, width: arb, length: int) -> arb_series:
    """cos(θ + width t), from balls about cos θ and sin θ."""
    derivatives = (cos, -sin, -cos, sin)
    terms = []
    scale = arb(1)
    for m in range(length):
        terms.append(derivatives[m % 4] * scale)
        scale = scale * width / (m + 1)
    return arb_series(terms)


def _over_cell(at_centre: arb, slope: arb, width: arb) -> arb:
    """A sine or cosine within `width` of the centre. Its second derivative is at most 1 in size."""
    return at_centre + arb(0, 1) * (abs(slope) * width + width * width / 2)


def subtracting(tree: Tree, a: mpq, b: mpq, layout: Layout) -> Subtract:
    """For a grid whose x runs from b to a as cos θ runs from 1 to -1."""
    most_series = 2 * nesting(tree) + 8  # that are held at once

    def subtract(node: Node, letter: str) -> Node:
        """The letter "b" takes one ball for all the target's values; "m" its Taylor polynomial and remainder."""
        depth = node.width.denominator.bit_length() - node.width.numerator.bit_length()
        order = layout.order if letter == "m" else 0
        with _working(2 * layout.bits + 2 * abs(depth) + bit_size((a + b) / (b - a)) + GUARD_BITS, order + 1):
            afford(most_series * ctx.cap * ctx.prec)
            spend(FUNCTION + 4 * GCD * order, ctx.prec)
            centre, width, middle, half = map(ball, (node.centre, node.width, (a + b) / 2, (b - a) / 2))
            sin, cos = centre.sin_cos()
            wide_cos = _over_cell(cos, sin, width)
            wide_sin = _over_cell(sin, cos, width)
            if letter == "b":
                terms = [value(tree, middle + half * wide_cos, lenient=True)]
                remainder = arb(0)
            else:
                x_anywhere = _cosine(wide_cos, wide_sin, width, order + 1) * half + middle
                x_at_centre = _cosine(cos, sin, width, order + 1) * half + middle
                remainder = _terms(expand(tree, x_anywhere), order + 1)[order]  # Lagrange's
                terms = _terms(expand(tree, x_at_centre), order)
            scaled = [term * arb((1, layout.bits)) for term in terms]
            roundings = (abs(term - term.mid().floor()) for term in scaled)
            _, error = ends(sum(roundings, abs(remainder) * arb((1, layout.bits))))
            floors = [mpz(exactly(term.mid().floor())) for term in scaled]
        coefficients = [c - w for c, w in zip_longest(node.coefficients, floors, fillvalue=mpz(0))]
        return Node(node.centre, node.width, coefficients, node.radius + mpz(error // 1) + 1)

    return subtract


def value_bounds(tree: Tree, x: mpq) -> tuple[mpq, mpq]:
    with _working(VALUE_BITS + 2 * bit_size(x), 1):
        return ends(value(tree, ball(x)))


def jump(tree: Tree, switch: Tree, a: mpq, b: mpq, signs: list[int]) -> mpq:
    """A lower bound on how far apart two of f's values or limits are, at the one zero of `switch` in [a, b].

    The signs are the switch's at a and at b, which differ. With the switch of each sign and where replaced by
    either, the formula is enclosed on all of [a, b], and so is what f tends to, or is, on that side of the zero.
    """
    with _working(VALUE_BITS + 2 * bit_size(a) + 2 * bit_size(b), 2):
        wide = ball(a).union(ball(b))
        require(abs(_terms(expand(switch, arb_series([wide, 1])), 2)[1]) > 0, "jump", "the switch may not be monotone")
        (low, high), (least, most) = (ends(value(_replaced(tree, switch, mpq(s)), wide)) for s in signs)
    return max(least - high, low - most)


def _replaced(tree: Tree, switch: Tree, sign: mpq) -> Tree:
    """The sign goes in as a sum of one term. A bare number would make an exponent whole, and so define 0^0."""
    if not isinstance(tree, tuple):
        return tree
    if tree == ("sign", switch):
        return ("+", sign)
    first, *others = (_replaced(part, switch, sign) for part in tree[1:])
    return (tree[0], sign if tree[:2] == ("where", switch) else first, *others)
