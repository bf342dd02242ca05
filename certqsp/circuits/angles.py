"""The angles that a valid proof is about, as the doubles that a circuit takes."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from flint import arb, ctx

from certqsp.api.verify import checked
from certqsp.checker.enclosures.balls import value
from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import Distance, Fact, ForSome, affirms, subject_of
from certqsp.checker.language.terms import EntryOfPhases, GqspEntry, Profile
from certqsp.checker.meaning.confirmed import Confirmed
from certqsp.checker.sequences.conventions import WX
from certqsp.errors import InputError, argument

BITS = 256
SAME_ANGLE = 1e-14
LONG_ANGLE = 8  # beyond this, whole turns are taken off an angle before it is rounded


class NoProofError(InputError):
    """The checker refused the proof."""


class CircuitAngles(NamedTuple):
    kind: Literal["wx", "reflection", "circle", "line"]
    """The last two are gqsp: for a function of z, and for one of x = (z + 1/z)/2."""
    lists: list[list[float]]
    """In radians: the phases; or θ, φ and λ, in the convention of Motlagh and Wiebe."""
    rounding: float
    """The sum of their distances from the proof's angles, which bounds the change in the response."""
    is_imaginary: bool = False
    shift: int = 0
    scale: float | None = None
    choice: str | None = None
    """Which list this is, if the proof speaks of many."""

    @property
    def steps(self) -> int:
        return len(self.lists[0]) - 1


def proved_angles(proof: Any) -> CircuitAngles:
    accepted, answer = checked(proof)
    if accepted is None:
        raise NoProofError(f"the proof is invalid: {answer.message}")
    by_list: dict[EntryOfPhases | GqspEntry, list[Fact]] = {}
    for fact in _about_angles(accepted[1]):
        by_list.setdefault(_one_list(subject_of(fact)), []).append(fact)
    # For a long Laurent polynomial the proof is about z^shift times it, and only the result keeps the shift.
    found = [_angles(subject, facts, getattr(proof, "shift", None) or 0) for subject, facts in by_list.items()]
    if not all(_agree(found[0], other) for other in found[1:]):
        raise InputError("the proof is about several lists of angles or entries; prove a claim about the one to run")
    return min(found, key=lambda angles: angles.rounding)


def _agree(one: CircuitAngles, other: CircuitAngles) -> bool:
    """As a list of many digits does with its nearest doubles, which `phases` proves beside it."""
    if (one.kind, one.steps, one.is_imaginary, one.shift) != (other.kind, other.steps, other.is_imaginary, other.shift):
        return False
    return all(abs(a - b) < SAME_ANGLE for rows in zip(one.lists, other.lists) for a, b in zip(*rows))


def _angles(subject: EntryOfPhases | GqspEntry, facts: list[Fact], known_shift: int) -> CircuitAngles:
    claims = (fact.fact if isinstance(fact, ForSome) else fact for fact in facts)
    distances = [claim for claim in claims if isinstance(claim, Distance)]
    with ctx.workprec(BITS):
        angles = _gqsp(subject, distances, known_shift) if isinstance(subject, GqspEntry) else _qsvt(subject)
    scales = {distance.scale for distance in distances} - {1}
    if len(scales) > 1:
        raise InputError("the proof gives its angles several scales; prove only the claim that the circuit is for")
    return angles._replace(scale=float(scales.pop()) if scales else None, choice=_choice(facts))


def _about_angles(confirmed: Confirmed) -> list[Fact]:
    """The facts that affirm something of angles. A counterexample is no list that anyone means to run."""
    facts = [fact for fact in confirmed.facts if isinstance(subject_of(fact), EntryOfPhases | GqspEntry)]
    if any(isinstance(subject_of(fact), Profile) for fact in confirmed.facts):
        raise InputError("the proof is about a table of pulses, which has no circuit on an encoding")
    if not confirmed.holds or (facts and not any(map(affirms, facts))):
        raise InputError("the proof is a refutation, so it holds no angles that are proved to work")
    if not facts:
        raise InputError("the proof holds no angles; give it to `phases` first, and use the proof that comes back")
    return list(filter(affirms, facts))


def _one_list(subject: Any) -> EntryOfPhases | GqspEntry:
    """What holds for every list of a box holds for its centre."""
    if isinstance(subject, GqspEntry):
        return replace(subject, radii=())
    return replace(subject, phases=subject.centre)


def _choice(facts: list[Fact]) -> str | None:
    if any(isinstance(fact, ForSome) for fact in facts):
        return "the list that the proof found within the printed digits, which need not be the printed one"
    if any(subject_of(fact) != _one_list(subject_of(fact)) for fact in facts):
        return "the centre of the lists that the proof covers"
    return None


def _qsvt(subject: EntryOfPhases) -> CircuitAngles:
    entry = subject.entry
    if entry.name not in ("real", "imag"):
        raise InputError(
            f"the proof is about the {entry.name} entry {entry.symbol}, a probability, but a circuit's block is an"
            f" amplitude; use {argument('entry', 'real')} or {argument('entry', 'imag')}, in the class bounded"
        )
    given = subject.centre
    is_reflection = given.convention.name == "reflection"
    if is_reflection:  # Only its unit and its reduction are undone: a detour through wx would round the angles.
        given = replace(given, convention=WX)
    phases = given.in_wx([value(phase) for phase in given.phases], arb.pi())
    return CircuitAngles(
        "reflection" if is_reflection else "wx", *_doubles([phases]), is_imaginary=entry.name == "imag"
    )


def _gqsp(subject: GqspEntry, distances: list[Distance], known_shift: int) -> CircuitAngles:
    on_line = [distance for distance in distances if distance.on is not Region.CIRCLE]
    # On the circle, the distance to the polynomial itself has the shift 0.
    shifts = {distance.shift for distance in on_line} or {distance.shift for distance in distances} - {0}
    if len(shifts) > 1:
        raise InputError("the proof gives its angles several shifts; prove only the claim that the circuit is for")
    pi = arb.pi()
    theta, phi, lam = (subject.unit.to_radians([value(angle) for angle in row], pi) for row in subject.angles)
    lists = list(subject.convention.to_motlagh_wiebe(theta, phi, lam, pi))
    return CircuitAngles(
        "line" if on_line else "circle", *_doubles(lists), shift=shifts.pop() if shifts else known_shift
    )


def _doubles(lists: list[list[arb]]) -> tuple[list[list[float]], float]:
    turn = 2 * arb.pi()
    rounding = arb(0)
    found: list[list[float]] = [[] for _ in lists]
    for angles, doubles in zip(lists, found):
        for angle in angles:
            if abs(angle) > LONG_ANGLE and not (angle - float(angle)).is_zero():
                angle -= turn * (angle / turn).mid().floor()
            doubles.append(float(angle))
            rounding += abs(angle - doubles[-1])
    return found, float(rounding.abs_upper())
