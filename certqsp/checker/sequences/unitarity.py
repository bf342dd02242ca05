"""What holds of every product of rotations, whatever its angles, as long as they are real."""

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import REAL_LINE, require
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.classes import P, Q
from certqsp.checker.language.domains import ONE, UNIT, Rectangle, Region
from certqsp.checker.language.judgements import Bound, Near, at_most, class_bounds
from certqsp.checker.language.terms import EntryOfPhases, GqspEntry, Modulus, Profile, Term
from certqsp.checker.parts import use
from certqsp.checker.sequences.entries import TRANSITION


def _with_real_angles(near: Theorem[Near]) -> Term:
    """An entry that has a value somewhere has real angles."""
    require(near.says.on and not near.says.is_partial, "kernel", "the enclosure does not show that there is a value")
    return near.says.f


@rule
def by_unitarity(near: Theorem[Near]) -> Bound:
    """An entry of a unitary matrix is at most 1 in size."""
    match p := _with_real_angles(near):
        case EntryOfPhases():
            return Bound(p, [p.entry.signals], p.entry.limits)
        case Profile():
            has_both = isinstance(near.says.on, Rectangle)
            return Bound(p, Rectangle(REAL_LINE, REAL_LINE) if has_both else [REAL_LINE], UNIT)
        case GqspEntry():
            return Bound(Modulus(p), Region.CIRCLE, at_most(ONE))
    raise InvalidProofError("unitary: it does not follow")


@rule
def in_own_class(p: EntryOfPhases, realness: Theorem[Near] | int) -> tuple[Bound, ...]:
    """A transition probability has the form of Lemma 1.4 after an odd number of steps, else of 1.5.

    A formula may have no real value. So the rule needs an enclosure of p, or a precision at which to test each.
    """
    require(p.entry is TRANSITION, "unitary", "only a transition probability has a class")
    if isinstance(realness, Theorem):
        require(_with_real_angles(realness) == p, "kernel", "the enclosure is of another term")
    elif formulas := [phase for phase in p.centre.phases if not isinstance(phase, mpq)]:
        use("enclosures")
        from certqsp.checker.enclosures.phases import check_defined

        check_defined(formulas, realness)
    return class_bounds(p, P if p.centre.steps % 2 else Q)
