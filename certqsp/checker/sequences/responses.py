"""One entry of a sequence of phases: how a claim writes it, and its enclosure."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, plain_numbers, require
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import ZERO, are_covering
from certqsp.checker.language.facts import Coefficients
from certqsp.checker.language.formulas import Tree, read_tree
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import EntryOfPhases, ExactPolynomial, PhaseBox, PhaseList
from certqsp.checker.parts import use
from certqsp.checker.sequences.conventions import CONVENTIONS, REDUCED, UNITS, WX
from certqsp.checker.sequences.entries import ENTRIES
from certqsp.checker.sequences.products import MAX_PHASES, response

MAX_PRECISION = 2**17

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,400}(?:\.[0-9]{1,400}|/[1-9][0-9]{0,400})?")


def read_phases(field: Field, count: int | None = None) -> list[Tree]:
    """A long list of plain numbers is read far sooner without a field for each."""
    numbers = plain_numbers(field.array(count), _PLAIN_NUMBER)
    return [read_tree(entry) for entry in field.entries()] if numbers is None else [*numbers]


def read_entry(field: Field) -> EntryOfPhases:
    field.only("phases", "radii", "convention", "entry", "unit", "reduced")
    convention = field["convention"].row(CONVENTIONS)
    entry = field["entry"].row(ENTRIES)
    unit = field["unit"].row(UNITS)
    reduction = field["reduced"].row(REDUCED) if "reduced" in field else None
    field.require(reduction is None or convention is WX, "only a wx list can be reduced")
    field.require(0 < len(field["phases"].array()) <= MAX_PHASES, f"expected 1 to {MAX_PHASES} phases")
    phases = PhaseList(tuple(read_phases(field["phases"])), convention, unit, reduction)
    if "radii" not in field:
        return EntryOfPhases(phases, entry)
    radii = read_radii(field["radii"], len(phases.phases))
    return EntryOfPhases(PhaseBox(phases, radii) if any(radii) else phases, entry)


def read_nearby(centres: Sequence[Tree], radii: Sequence[mpq], field: Field) -> tuple[Tree, ...]:
    """Other angles, each within its radius. One that is near a formula is written as that plus a number."""
    angles = tuple(read_phases(field, len(centres)))
    for ours, theirs, radius in zip(centres, angles, radii):
        offset: Tree | None = ZERO if ours == theirs else None
        if isinstance(ours, mpq) and isinstance(theirs, mpq):
            offset = theirs - ours
        elif isinstance(theirs, tuple) and theirs == ("+", ours, theirs[-1]):
            offset = theirs[-1]
        field.require(isinstance(offset, mpq) and abs(offset) <= radius, "a phase is outside its ball")
    return angles


def read_radii(field: Field, count: int) -> tuple[mpq, ...]:
    radii = field.rationals(MAX_PHASES)
    field.require(len(radii) == count and min(radii) >= 0, "expected a radius >= 0 for each")
    return tuple(radii)


def read_other_phases(box: EntryOfPhases, field: Field) -> EntryOfPhases:
    return EntryOfPhases(replace(box.centre, phases=read_nearby(box.centre.phases, box.radii, field)), box.entry)


@rule
def enclose_response(p: EntryOfPhases, bits: int, any_order: bool = False) -> Near:
    """Changing an angle by d changes U by at most d in norm, and a probability by at most d."""
    use("enclosures")
    from certqsp.checker.enclosures.phases import rotations

    pairs, spread = rotations(p.centre, p.radii, bits)
    centre, radius = response(pairs, bits, p.entry.name, any_order)
    return Near(p, ExactPolynomial(centre), radius + spread, [p.entry.signals])


@rule
def response_coefficients(fact: Coefficients, near: Theorem[Near]) -> Coefficients:
    """A function within r of 0 has Chebyshev coefficients within 2r of 0, and those of T_k(2x - 1) sum to below 6^k."""
    p = fact.subject
    if not (isinstance(p, EntryOfPhases) and near.says.f == p and are_covering([near.says.on], [p.entry.signals])):
        raise InvalidProofError("kernel: expected an enclosure of the whole response")
    series = rational_form(near.says.q)
    error = 2 * near.says.radius
    if fact.basis == "monomial":
        degree = max(p.centre.steps * p.entry.degree_per_step, series.degree)  # an enclosure's may be the higher
        error *= mpq(6) ** (degree + 1)
    centre = fact.centre.real
    difference = (centre.to_powers() if fact.basis == "monomial" else p.entry.series(centre)) - series
    largest = mpq(max(map(abs, difference.numerators), default=0), difference.denominator)
    require(largest + error <= fact.radius, "coefficients", "a coefficient may be outside the radius")
    return fact
