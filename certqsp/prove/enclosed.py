"""A question about values, answered for every function within an enclosure: a range, the extremes, or a distance."""

from dataclasses import replace

from flint import fmpq

from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.judgements import Near
from certqsp.model.claims import CircleDistanceClaim, Claim, DistanceBoundClaim, DistanceClaim, Json
from certqsp.model.conversions import as_flint, from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import bounds_at, centre_of, parts_of
from certqsp.prove.long_series import decide_curve_range, enclose_curve_extremes, is_long
from certqsp.prove.question import Answer, Question
from certqsp.prove.ranges import decide_range, enclose_extremes
from certqsp.subjects.subject import Subject


def answer_enclosed(subject: Subject, question: Question, bits: int) -> Answer:
    """A second sequence is enclosed too. Its centre is then the target, and the two radii add up."""
    other = question.other
    spread = ZERO
    if other is not None:
        bits = max(bits, *other.precisions(question.digits, question.error, question.bounds))
        its = other.enclosure(question.on, bits).near
        stored = other.stored(its)
        question = _towards_centre(question, its, stored)
        spread = its.radius
    enclosure = subject.enclosure(question.on, bits)
    near = replace(enclosure.near, radius=enclosure.near.radius + spread)
    draft = subject.carry(enclosure, decide(near, question))
    if other is not None:
        return Answer(_aimed_at(draft, other.stated, stored), reduced=question)
    return Answer(draft, miss=miss_at_witness(near, question, draft) if near.radius else None)


def decide(near: Near, question: Question) -> Draft[Claim]:
    on, error, digits, method = question.on, question.error, question.digits, question.method
    if question.circle_target is not None:
        from certqsp.prove.circle.distances import CircleDistanceSearch

        radius = from_checker(near.radius)
        search = CircleDistanceSearch(*parts_of(near), question.circle_target, question.shift, radius)
        return search.enclose(digits) if error is None else search.decide(error)
    if question.target is not None:
        from certqsp.prove.weights import distance_search

        distance = distance_search(near, question.target, on, method, question.weight)
        return distance.enclose(digits) if error is None else distance.decide(error, digits)
    if near.radius or (method == "auto" and is_long(centre_of(near), on)):
        if question.is_claim:
            return decide_curve_range(near, on, *question.bounds, method)
        return enclose_curve_extremes(near, on, digits)
    p = as_flint(centre_of(near))
    return (
        decide_range(p, on, *question.bounds, method) if question.is_claim else enclose_extremes(p, on, digits, method)
    )


def miss_at_witness(near: Near, question: Question, draft: Draft[Claim]) -> tuple[fmpq, fmpq] | None:
    """For a range that fails: the value there, and the nearer of the bounds."""
    if draft.witness is None or not question.bounds.finite_ends:
        return None
    least, most = bounds_at(near, draft.witness)
    value = fmpq(0) if least <= 0 <= most else (least + most) / 2
    return value, min(question.bounds.finite_ends, key=lambda end: abs(end - value))


def _towards_centre(question: Question, near: Near, stored: Json) -> Question:
    from certqsp.prove.circle.targets import CircleTarget
    from certqsp.prove.targets import Target

    centre = {key: part for key, part in stored.items() if key != "radius"}
    if near.on is Region.CIRCLE:
        return replace(question, other=None, circle_target=CircleTarget(centre))
    return replace(question, other=None, target=Target(centre, "the target"))


def _aimed_at(draft: Draft[Claim], target: Json, stored: Json) -> Draft[Claim]:
    """Claims about the distance to the centre of an enclosure, as claims about the sequence that it encloses."""
    assert isinstance(draft.claim, DistanceClaim | DistanceBoundClaim | CircleDistanceClaim)
    others = [_aimed_at(other, target, stored) for other in draft.others]
    evidence = draft.evidence | {"target": stored}
    return replace(draft, claim=replace(draft.claim, target=target), evidence=evidence, others=others)
