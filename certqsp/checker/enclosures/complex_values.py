"""The value of a complex formula in z as a ball. A value that may be undefined is not finite."""

from collections.abc import Callable, Iterator

from flint import acb, arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.budget import FUNCTION, GCD, InvalidProofError, spend
from certqsp.checker.enclosures.balls import CHAINS, ball
from certqsp.checker.enclosures.special_functions import bessel
from certqsp.checker.language.formulas import BESSEL, FUNCTIONS, Tree, degree_of, whole

# For each function with a branch cut: whether a ball is clear of it.
OFF_THE_CUT: dict[str, Callable[[acb], bool]] = {
    **dict.fromkeys(("sqrt", "log", "^"), lambda a: a.real > 0 or abs(a.imag) > 0),
    "log1p": lambda a: a.real > -1 or abs(a.imag) > 0,
    "acosh": lambda a: a.real > 1 or abs(a.imag) > 0,
    **dict.fromkeys(("asin", "acos", "atanh"), lambda a: abs(a.real) < 1 or abs(a.imag) > 0),
    **dict.fromkeys(("atan", "asinh"), lambda a: abs(a.imag) < 1 or abs(a.real) > 0),
}


def _undefined() -> acb:
    return acb(arb.nan(), arb.nan())


def _is_constant(tree: Tree) -> bool:
    if isinstance(tree, tuple):
        return all(map(_is_constant, tree[1:]))
    return isinstance(tree, mpq) or tree != "z"


def complex_value(tree: Tree, z: acb, analytic: bool = False) -> acb:
    """With principal branches. If `analytic`, the value is that of the formula's continuation from the unit circle,
    and it is finite only if every step of the formula is analytic on the ball."""
    if isinstance(tree, mpq):
        return acb(ball(tree))
    if isinstance(tree, str):
        return {"z": z, "i": acb(0, 1), "pi": acb.pi()}[tree]
    operation = tree[0]
    spend(4 * (len(tree) + GCD if operation in CHAINS else FUNCTION), ctx.prec)
    if analytic and operation in (*OFF_THE_CUT, "abs") and _is_constant(tree):
        return complex_value(tree, z)
    if operation == "conj":  # on the circle, z is its own reflection
        return complex_value(tree[1], 1 / z.conjugate() if analytic else z, analytic).conjugate()
    if operation == "abs" and analytic:
        return complex_value(("sqrt", ("*", tree[1], ("conj", tree[1]))), z, analytic)
    if operation in CHAINS:
        return _chained(operation, (complex_value(operand, z, analytic) for operand in tree[1:]))
    if operation == "/":
        return _chained("*", iter([complex_value(tree[1], z, analytic), _reciprocal(tree[-1], z, analytic)]))
    if operation == "^" and (n := whole(tree[-1])) is not None:
        base = complex_value(tree[1], z, analytic) if n >= 0 else _reciprocal(tree[1], z, analytic)
        return base ** abs(n) if base.is_finite() else _undefined()
    operands = [complex_value(operand, z, analytic) for operand in tree[1:]]
    if analytic and operation in OFF_THE_CUT and not OFF_THE_CUT[operation](operands[0]):
        return _undefined()
    if operation == "T":
        return operands[1].chebyshev_t(degree_of(tree)) if operands[1].is_finite() else _undefined()
    if operation in BESSEL:
        return bessel(operation, degree_of(tree), operands[1]) if operands[1].is_finite() else _undefined()
    return _combined(operation, operands)


def _chained(operation: str, operands: Iterator[acb]) -> acb:
    """A sum or a product may be long, so only one of its operands is held at a time."""
    total = next(operands)
    for operand in operands:
        if not (total.is_finite() and operand.is_finite()):
            return _undefined()
        total = CHAINS[operation](total, operand)
    return total


def _combined(operation: str, operands: list[acb]) -> acb:
    if not all(operand.is_finite() for operand in operands):
        return _undefined()
    a = operands[0]
    match operation:
        case "neg":
            return -a
        case "abs":
            return acb(abs(a))
        case "^":
            return _power(a, operands[1])
        case name if name in FUNCTIONS:  # Arb has each under the same name
            return getattr(a, name)()
    raise InvalidProofError(f"formula: no complex enclosure is known for {operation}")


def _power(base: acb, exponent: acb) -> acb:
    """exp(exponent log base); and 0 for the base 0, if the exponent is real and positive."""
    if abs(base) > 0:
        return base**exponent
    if not (exponent.imag.is_zero() and exponent.real > 0):
        return _undefined()
    reach = arb(0) if base.is_zero() else arb(0, (base.abs_upper() ** exponent.real).abs_upper())
    return acb(reach, reach)


def _reciprocal(tree: Tree, z: acb, analytic: bool) -> acb:
    """The ball of a high power or of an exponential soon holds 0, so these are inverted from within."""
    if isinstance(tree, tuple):
        if tree[0] == "*":
            return _chained("*", (_reciprocal(factor, z, analytic) for factor in tree[1:]))
        if tree[0] == "exp":
            return _combined("exp", [-complex_value(tree[1], z, analytic)])
        if tree[0] == "^" and (n := whole(tree[-1])) is not None and n > 0:
            return complex_value(("^", tree[1], mpq(-n)), z, analytic)
    denominator = complex_value(tree, z, analytic)
    return 1 / denominator if denominator.is_finite() else _undefined()
