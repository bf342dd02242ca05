"""The top left entry of a sequence of generalised QSP: how a claim writes it, and its enclosure."""

from dataclasses import replace
from functools import lru_cache
from itertools import zip_longest

from gmpy2 import isqrt, mpq

from certqsp.checker.core.budget import OVERHEAD, InvalidProofError, afford
from certqsp.checker.core.fields import Field, require
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import PI_ABOVE, ZERO, Region
from certqsp.checker.language.facts import Coefficients
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial, GqspEntry
from certqsp.checker.parts import use
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, GQSP_CONVENTIONS, GQSP_UNITS
from certqsp.checker.sequences.gqsp_products import radius, top_left
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.checker.sequences.responses import read_nearby, read_phases, read_radii

ROOT_BITS = 64  # a square root is rounded up by at most this share of its size


def read_gqsp(field: Field) -> GqspEntry:
    convention = field.only("angles", "radii", "convention", "unit")["convention"].row(GQSP_CONVENTIONS)
    unit = field["unit"].row(GQSP_UNITS)
    lists = [field["angles"].only(*ANGLE_NAMES)[name] for name in ANGLE_NAMES]
    count = len(lists[0].array())
    field.require(0 < count <= MAX_PHASES, f"expected 1 to {MAX_PHASES} rotations")
    for angles in lists:
        angles.array(count)
    entry = GqspEntry(tuple(tuple(read_phases(angles)) for angles in lists), convention, unit)
    if "radii" not in field:
        return entry
    return replace(
        entry, radii=tuple(read_radii(field["radii"].only(*ANGLE_NAMES)[name], count) for name in ANGLE_NAMES)
    )


def read_other_angles(box: GqspEntry, field: Field) -> GqspEntry:
    lists = [field.only(*ANGLE_NAMES)[name] for name in ANGLE_NAMES]
    return replace(box, angles=tuple(map(read_nearby, box.angles, box.radii, lists)), radii=())


@lru_cache(maxsize=1)  # a search has just asked for the same product when its proof is first checked
def multiplied_out(entry: GqspEntry, bits: int) -> ExactPolynomial:
    from certqsp.checker.enclosures.gqsp import columns

    afford(32 * len(entry.angles[0]) * (bits + OVERHEAD))
    return ExactPolynomial(*top_left(columns(entry, bits), bits))


@rule
def enclose_top_left(entry: GqspEntry, bits: int) -> Near:
    """In both conventions, changing an angle by d changes the product by at most d in norm."""
    use("enclosures")
    (spread,) = entry.unit.to_radians([sum((r for radii in entry.radii for r in radii), ZERO)], PI_ABOVE)
    centre = multiplied_out(replace(entry, radii=()), bits)
    return Near(entry, centre, radius(len(entry.angles[0]), bits) + spread, Region.CIRCLE)


@rule
def by_moduli(p: ExactPolynomial, q: ExactPolynomial) -> Near:
    """Every power of z has the modulus 1, so the moduli of the coefficients' differences add up to a bound."""
    real, imaginary = (ours - theirs for ours, theirs in zip(p.in_powers(), q.in_powers()))
    scale = (real.denominator * imaginary.denominator) << ROOT_BITS
    afford(2 * scale.bit_length() * max(real.degree, imaginary.degree))
    for part in (real, imaginary):
        part.spend_on(4, 2 * scale.bit_length())
    factors = (scale // real.denominator, scale // imaginary.denominator)
    pairs = zip_longest(real.numerators, imaginary.numerators, fillvalue=0)
    moduli = (isqrt((u * factors[0]) ** 2 + (v * factors[1]) ** 2) + 1 for u, v in pairs)
    return Near(p, q, mpq(sum(moduli), scale), Region.CIRCLE)


@rule
def top_left_coefficients(fact: Coefficients, near: Theorem[Near]) -> Coefficients:
    """A function within r of 0 on the circle has coefficients within r of 0, by Cauchy's formula."""
    q = near.says.q
    if not (isinstance(q, ExactPolynomial) and near.says.f == fact.subject and near.says.on is Region.CIRCLE):
        raise InvalidProofError("kernel: expected an enclosure on the circle")
    room = fact.radius - near.says.radius
    real, imaginary = (ours - theirs for ours, theirs in zip(q.in_powers(), fact.centre.in_powers()))
    largest = max(real[k] ** 2 + imaginary[k] ** 2 for k in range(max(real.degree, imaginary.degree, 0) + 1))
    require(room >= 0 and largest <= room * room, "coefficients", "a coefficient may be outside the radius")
    return fact
