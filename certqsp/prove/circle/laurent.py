"""The Laurent series of a formula that is analytic near the unit circle."""

from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from certqsp.algebra.rationals import magnitude, power_of_two
from certqsp.checker.enclosures.circle import aliasing, annulus_bound, laurent_interpolant
from certqsp.checker.language.formulas import Tree
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.conversions import to_checker
from certqsp.processes import progress

# Heuristics: the checker repeats the bound.
WIDTH_EXPONENTS = range(1, 13)  # the widths 1/2 to 1/4096
ROWS = 4
BOXES_ACROSS = 3  # about π, which makes the boxes square
MOST_SAMPLES = 2**19
STEADY = 0.99  # a rate of growth that keeps this share when the width is halved will fall no further
GUARD_BITS = 64
SMALLEST_BITS = 2**14


class Annulus(NamedTuple):
    width: fmpq
    columns: int
    greatest: arb

    def samples(self, accuracy: int) -> int:
        """Enough for an aliasing error below 2^-accuracy; a small multiple of a power of 2, for the transform."""
        at_first = aliasing(self.greatest + 1, to_checker(self.width), 0)
        needed = 2 * (at_first.log() + accuracy * arb(2).log()) / self.width
        if not needed < MOST_SAMPLES:
            return 2 * MOST_SAMPLES
        count = int(float(needed)) + 2
        step = 2 ** max(count.bit_length() - 3, 1)
        return -(-count // step) * step


class Laurent(NamedTuple):
    annulus: Annulus
    coefficients: list[acb]
    """From the power -N/2 on."""
    error: arb
    bits: int

    def evidence(self) -> Json:
        layout = {"rows": ROWS, "columns": self.annulus.columns, "samples": len(self.coefficients)}
        return {"rule": "laurent", "width": str(self.annulus.width), **layout}


@lru_cache(maxsize=len(WIDTH_EXPONENTS))
def _annulus(tree: Tree, exponent: int) -> Annulus:
    width = power_of_two(-exponent)
    columns = BOXES_ACROSS * ROWS * 2**exponent
    return Annulus(width, columns, annulus_bound(tree, to_checker(width), ROWS, columns))


def _best_annulus(tree: Tree, accuracy: int) -> Annulus | None:
    """A thinner annulus has a smaller bound, but a slower decay."""
    best = None
    fewest = MOST_SAMPLES + 1
    wider_degree = arb.pos_inf()
    for exponent in WIDTH_EXPONENTS:
        if accuracy * 2**exponent > fewest:
            break
        annulus = _annulus(tree, exponent)
        if not annulus.greatest.is_finite():
            continue
        samples = annulus.samples(accuracy)
        if samples < fewest:
            best = annulus
            fewest = samples
        elif best is not None:
            break
        degree = (annulus.greatest + 1).log() / annulus.width  # of the power of z that grows as fast
        if degree > MOST_SAMPLES / 2 and degree > STEADY * wider_degree:
            break
        wider_degree = degree
    return best


def samples_for(tree: Tree, accuracy: int) -> int:
    """How many `laurent_series` would take; 0 if it would give up."""
    with ctx.workprec(GUARD_BITS):
        annulus = _best_annulus(tree, accuracy)
        return 0 if annulus is None else annulus.samples(accuracy)


def laurent_series(tree: Tree, accuracy: int) -> Laurent | None:
    """Within about 2^-accuracy; None if no annulus was found on which the formula is analytic and small enough."""
    progress("expanding the target")
    with ctx.workprec(GUARD_BITS):
        annulus = _best_annulus(tree, accuracy)
        if annulus is None:
            return None
        if 0 < annulus.greatest < arb(2) ** -SMALLEST_BITS:
            raise UndecidedError(f"the target is below 2^-{SMALLEST_BITS}, too small to compare exactly")
        samples = annulus.samples(accuracy)
    bits = accuracy + 2 * samples.bit_length() + GUARD_BITS
    for _ in range(2):  # the second time with the bits that large values took
        with ctx.workprec(bits):
            coefficients = laurent_interpolant(tree, samples)
            found = Laurent(annulus, coefficients, aliasing(annulus.greatest, to_checker(annulus.width), samples), bits)
        lost = magnitude(coefficients[0].rad() * samples) + accuracy
        if lost <= 0:
            break
        bits += lost + GUARD_BITS
    return found if coefficients[0].is_finite() else None
