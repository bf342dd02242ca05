"""One entry of a sequence of phases: how a claim writes it, and its enclosure."""

import re
from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, require
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import are_covering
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


def read_phases(field: Field) -> list[Tree]:
    """A long list of plain numbers is read far sooner without a field for each."""
    texts = field.array()
    if all(isinstance(text, str) and _PLAIN_NUMBER.fullmatch(text) for text in texts):
        return [mpq(text, 10) for text in texts]
    return [read_tree(entry) for entry in field.entries()]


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
    radii = field["radii"].rationals(MAX_PHASES)
    field.require(len(radii) == len(phases.phases) and min(radii) >= 0, "expected a radius >= 0 for each")
    return EntryOfPhases(PhaseBox(phases, tuple(radii)) if any(radii) else phases, entry)


def read_other_phases(box: EntryOfPhases, field: Field) -> EntryOfPhases:
    """The same sequence with other phases, each within its radius."""
    field.array(len(box.radii))
    phases = tuple(read_phases(field))
    for ours, theirs, radius in zip(box.centre.phases, phases, box.radii):
        is_near = isinstance(ours, mpq) and isinstance(theirs, mpq) and abs(ours - theirs) <= radius
        field.require(is_near or ours == theirs, "a phase is outside its ball")
    return EntryOfPhases(replace(box.centre, phases=phases), box.entry)


@rule
def enclose_response(p: EntryOfPhases, bits: int) -> Near:
    """Changing an angle by d changes U by at most d in norm, and a probability by at most d."""
    use("enclosures")
    from certqsp.checker.enclosures.phases import rotations

    pairs, spread = rotations(p.centre, p.radii, bits)
    centre, radius = response(pairs, bits, p.entry.name)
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
    difference = fact.centre.real - series
    largest = mpq(max(map(abs, difference.numerators), default=0), difference.denominator)
    require(largest + error <= fact.radius, "coefficients", "a coefficient may be outside the radius")
    return fact
