"""A polynomial with irrational coefficients lies in a box of exact balls."""

from flint import arb, ctx
from gmpy2 import mpq

from certqsp.checker.boxes import value_bounds
from certqsp.checker.enclosures.balls import MAX_BITS, ends, polynomial, value
from certqsp.checker.fields import Field, afford, require
from certqsp.checker.polynomial import bit_size
from certqsp.checker.subject import BASES, Box
from certqsp.checker.trees import read_tree

SANITY_BITS = 2**13  # an assumed equality must at least hold to this precision


def enclose_coefficients(field: Field, bits: int) -> Box:
    """A coefficient that is a plain number is exact."""
    with ctx.workprec(bits):
        if "formula" in field:
            expanded = polynomial(read_tree(field.only("formula")["formula"]))
            basis, bounds = "monomial", (ends(c) for c in expanded.coeffs() or [arb(0)])
        else:
            basis = field.only("basis", "coefficients")["basis"].choice(BASES)
            trees = [read_tree(entry) for entry in field["coefficients"].entries()]
            afford(len(trees) * bits)
            bounds = (ends(value(tree)) if isinstance(tree, str | tuple) else (tree, tree) for tree in trees)
        box, size = Box(basis, [], []), 0
        for low, high in bounds:
            size += bit_size(low) + bit_size(high)
            afford(4 * size)
            box.centres.append((low + high) / 2)
            box.radii.append((high - low) / 2)
    return box


def enclosing_box(field: Field, bits: Field, values: dict[mpq, mpq], exact: dict[int, mpq]) -> Box:
    """The box at that precision, under the assumptions p(x) = values[x] and c_k = exact[k]."""
    if values or exact:
        finest = enclose_coefficients(field, SANITY_BITS)
        plausible = all(value_bounds(finest, x).holds(y) for x, y in values.items())
        plausible &= all(
            k < len(finest.radii) and abs(finest.centres[k] - c) <= finest.radii[k] for k, c in exact.items()
        )
        require(plausible, "assuming", "an assumed equality is false")
    bits.require(bits.count(MAX_BITS) >= 2, "the precision is too low")
    basis, centres, radii = enclose_coefficients(field, bits.count(MAX_BITS))
    centres = [exact.get(k, c) for k, c in enumerate(centres)]
    return Box(basis, centres, [mpq(0) if k in exact else r for k, r in enumerate(radii)])
