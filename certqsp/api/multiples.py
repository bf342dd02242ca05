"""Angles of few bits: each is the nearest multiple of 2π/2^bits radians, and every distance is measured anew."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import arb, ctx, fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.intervals import REAL_LINE, SEGMENT, Stretch
from certqsp.algebra.rationals import decimal_text, nearest_integer
from certqsp.checker.core.fields import Field
from certqsp.construct.phase_finding.carrying import Aim, with_aims
from certqsp.errors import InputError, UndecidedError, present
from certqsp.model.claims import UNSCALED, Claim, Json, Restated
from certqsp.model.conversions import interval_from_checker, stated
from certqsp.model.draft import Draft
from certqsp.model.tools import HALF_TURNS
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.question import Question
from certqsp.prove.settle import by_enclosures, settle
from certqsp.prove.targets import Target
from certqsp.prove.weights import distance_search
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases

GUARD_BITS = 128
DIGITS = 4  # of a distance, as in `bound`


def nearest_multiple(text: str, unit: str, bits: int) -> Expression:
    with ctx.workprec(bits + GUARD_BITS):
        half_turns = arb(stated(text)) / HALF_TURNS.get(unit, arb.pi())
        share = fmpq(nearest_integer(half_turns, bits - 1), 2 ** (bits - 1))
    if unit in HALF_TURNS or share == 0:
        return decimal_text(share * HALF_TURNS.get(unit, 1))
    return ("*", str(share), "pi")


def rounded_sequence(sequence: Json, bits: int) -> Phases | GqspAngles:
    """From a list of numbers, as a claim states it."""

    def rounded(texts: Sequence[str]) -> tuple[Expression, ...]:
        return tuple(nearest_multiple(text, sequence["unit"], bits) for text in texts)

    if "angles" in sequence:
        return GqspAngles(tuple(map(rounded, sequence["angles"].values())), sequence["convention"], sequence["unit"])
    return Phases(rounded(sequence["phases"]), sequence["convention"], sequence["entry"], sequence["unit"])


def measured_anew(sequence: Phases | GqspAngles, claim: Json, evidence: Json) -> Draft[Claim]:
    """The distances of a claim about another sequence, and of those under it. The design's own claims stay."""
    under = list(zip(claim.get("also", ()), evidence.get("also", ())))
    claims = [claim, *(other for other, _ in under if "polynomial" not in other)]
    kept = [Draft(Restated(other), its) for other, its in under if "polynomial" in other]
    if isinstance(sequence, GqspAngles):
        first = _of_angles(sequence, claim)
        if claim["on"] == "circle":
            return first.also(*kept, *(_inheriting(_of_angles(sequence, one)) for one in claims[1:]))
        return _with_targets(sequence, first, kept)
    enclosure = sequence.enclosure((), sequence.precisions(DIGITS, None, REAL_LINE)[0])
    drafts = []
    for one in claims:
        weight = tuple(map(stated, one["weight"])) if isinstance(one.get("weight"), list) else one.get("weight")
        scale = stated(one["scale"]) if "scale" in one else UNSCALED
        search = distance_search(enclosure.near, Target(one["target"], "f"), _intervals(one), "auto", weight, scale)
        drafts.append(search.enclose(DIGITS))
    return sequence.carry(enclosure, drafts[0].also(*kept, *drafts[1:]))


def _with_targets(angles: GqspAngles, near: Draft[Any], designs: Sequence[Draft[Restated]]) -> Draft[Claim]:
    """A plain distance on all of [-1, 1] is measured. Any other is the design's own, with that of the angles added."""
    aims = [Aim.read(design, is_on_circle=False) for design in designs]
    if not all(map(_can_be_measured, aims)):
        return next(with_aims([near], aims))
    claims = (design.claim.stated | {"shift": near.shift} for design in designs)
    return near.also(*designs, *(_inheriting(_of_angles(angles, claim)) for claim in claims))


def _can_be_measured(aim: Aim) -> bool:
    from certqsp.arguments.complex_target import as_complex

    try:
        as_complex(Target(aim.target, "f"))
    except InputError:
        return False
    return list(aim.on) == [SEGMENT] and aim.weight is None and aim.scale == 1


def _intervals(claim: Json) -> list[Stretch]:
    return list(map(interval_from_checker, Field(claim["on"], "on").intervals()))


def _of_angles(angles: GqspAngles, claim: Json) -> Draft[Claim]:
    question = Question(shift=claim.get("shift", 0), digits=DIGITS)
    if claim["on"] == "circle":
        question = replace(question, circle_target=CircleTarget(claim["target"]))
    else:
        from certqsp.arguments.complex_target import as_complex

        question = replace(question, on=_intervals(claim), target=as_complex(Target(claim["target"], "f")))
    answer = settle(angles, question, [by_enclosures])
    if answer.reason:
        raise UndecidedError(answer.reason)
    return present(answer.draft)


def _inheriting(draft: Draft[Claim]) -> Draft[Claim]:
    return replace(draft, subject=None, evidence={key: part for key, part in draft.evidence.items() if key != "bits"})
