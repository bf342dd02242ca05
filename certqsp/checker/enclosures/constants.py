"""A polynomial with irrational coefficients lies in a box of exact balls."""

from flint import arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError, afford, limit
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import bit_size
from certqsp.checker.enclosures.balls import MAX_BITS, ends, polynomial, value
from certqsp.checker.inexact.boxes import value_bounds
from certqsp.checker.language.terms import Box, Expression, SymbolicPolynomial, Term

SANITY_BITS = 2**13  # the least precision at which an assumed equality is tested
AGREEMENT = mpq(1, 2**4096)  # how nearly its two sides must be shown to agree


def enclose_coefficients(p: Term, bits: int) -> Box:
    """A listed coefficient that is a number is exact."""
    with ctx.workprec(bits):
        match p:
            case Expression(tree, "x"):
                basis = "monomial"
                bounds = (ends(c) for c in polynomial(tree).coeffs() or [arb(0)])
            case SymbolicPolynomial(basis, trees):
                afford(len(trees) * bits)
                bounds = ((tree, tree) if isinstance(tree, mpq) else ends(value(tree)) for tree in trees)
            case _:
                raise InvalidProofError("kernel: expected a polynomial with constants")
        box = Box(basis, [], [])
        size = 0
        for low, high in bounds:
            size += bit_size(low) + bit_size(high)
            afford(4 * size)
            box.centres.append((low + high) / 2)
            box.radii.append((high - low) / 2)
    return box


def enclosing_box(p: Term, bits: Field, values: dict[mpq, mpq], exact: dict[int, mpq]) -> Box:
    """The box at that precision, under the assumptions p(x) = values[x] and c_k = exact[k]."""
    precision = bits.count(MAX_BITS)
    bits.require(precision >= 2, "the precision is too low")
    if values or exact:
        _check_plausible(p, max(precision, SANITY_BITS), values, exact)
    basis, centres, radii = enclose_coefficients(p, precision)
    centres = [exact.get(k, c) for k, c in enumerate(centres)]
    return Box(basis, centres, [mpq(0) if k in exact else r for k, r in enumerate(radii)])


def _check_plausible(p: Term, bits: int, values: dict[mpq, mpq], exact: dict[int, mpq]) -> None:
    """Cancellation can make an enclosure wide enough for any value, so the precision rises until it is narrow."""
    while True:
        box = enclose_coefficients(p, bits)
        narrow = [_agrees(value_bounds(box, x), y) for x, y in values.items()]
        narrow += [_agrees(_coefficient_bounds(box, k), c) for k, c in exact.items()]
        if all(narrow):
            return
        limit(bits < MAX_BITS, "too many digits cancel to test an assumed equality")
        bits = min(2 * bits, MAX_BITS)


def _coefficient_bounds(box: Box, k: int) -> Interval:
    if k < len(box.centres):
        return Interval(box.centres[k] - box.radii[k], box.centres[k] + box.radii[k])
    require(box.basis != "bernstein", "assuming", "there is no such coefficient")
    return Interval(mpq(0), mpq(0))


def _agrees(bounds: Interval, assumed: mpq) -> bool:
    """Whether the enclosure, which must hold the assumed value, is narrow beside that value and beside 1."""
    require(bounds.holds(assumed), "assuming", "an assumed equality is false")
    low, high = bounds.finite("assuming")
    return bool(high - low <= AGREEMENT * min(abs(assumed) or mpq(1), mpq(1)))
