"""Whether a proof is about a given input. The input is read by the readers and compared by the checker."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import fmpq

from certqsp.algebra.boxes import Box
from certqsp.algebra.given import Given
from certqsp.algebra.rationals import magnitude
from certqsp.checker.fields import Field, InvalidProofError
from certqsp.checker.subject import Subject
from certqsp.checker.subject import read_polynomial as read_stated
from certqsp.checker.trees import read_tree
from certqsp.errors import InputError
from certqsp.prove.evidence import Json, from_checker, listed, texts
from certqsp.verbs.inputs import Source, has_constants, printed_digits, require_real, within_tolerance

SAME = "p is the polynomial given to compare"


def compare(claim: Json, source: Any, options: dict[str, Any]) -> tuple[bool, str]:
    """Whether the claim is about the input, and in which sense or why not."""
    if "polynomial" not in claim:
        return False, "its claim is about no one polynomial"
    described = Source(source, **options)
    try:
        if described.is_phases or "phases" in claim["polynomial"]:
            return _compare_phases(claim, described)
        given, stated = described.read(), Subject(Field(claim["polynomial"], "polynomial"))
        if described.is_widened and "radii" in stated.field:
            return _compare_widened(claim, described, given, stated)
        same, finding = _compare(claim, given, stated)
        is_refutation = not claim.get("holds", True)
        if same and is_refutation and described.is_widened and any(_asked_box(described, given)[0].radii):
            return False, "it refutes only the numbers as they stand"
        return same, finding
    except InvalidProofError as error:
        raise InputError(f"cannot compare the input with the claim: {error}") from None


def _asked_box(source: Source, given: Given) -> tuple[Box, list[fmpq]]:
    """What --rounded or --tolerance makes of the input, and how far each centre may be from the number given."""
    radius, exact = source.radius(), [fmpq(0)] * len(given.values)
    if radius is None:
        return printed_digits(given), exact
    if not has_constants(given):
        return within_tolerance(given, list(given.values), radius), exact
    from certqsp.prove.constants import enclose

    near = enclose(given, max(2**13, -4 * magnitude(radius or fmpq(1))))
    return within_tolerance(given, near.centres, radius), near.radii


def _compare_widened(claim: Json, source: Source, given: Given, stated: Subject) -> tuple[bool, str]:
    """A member in a box is one in every box around it, and a box without any has none in the boxes inside it."""
    require_real(given, "a claim about balls")
    asked, doubts = _asked_box(source, given)
    centres, radii = ([from_checker(c) for c in part] for part in stated.box[1:])
    if (asked.basis, asked.degree) != (stated.box.basis, len(centres) - 1):
        return False, "the balls are in another basis, or are not as many"
    holds = claim.get("holds", True)
    fits, fails = ("lie within", "reaches beyond") if holds else ("cover", "does not cover")
    for k, (a, own, doubt, b, r) in enumerate(zip(asked.centres, asked.radii, doubts, centres, radii)):
        if abs(a - b) + doubt > (own - r if holds else r - own):
            return False, f"the ball of coefficient {k} {fails} {_reach(source)}"
    return True, f"the balls {fits} {_reach(source)} of the numbers given to compare"


def _reach(source: Source) -> str:
    return "the printed digits" if source.rounded else "the tolerance"


def _compare(claim: Json, given: Given, stated: Subject) -> tuple[bool, str]:
    if given.imaginary is not None or "imaginary" in stated.field:
        parts = {"basis": stated.field.value.get("basis"), "coefficients": stated.field.value.get("imaginary")}
        if given.imaginary is None or "imaginary" not in stated.field:
            return False, "only one of them is complex"
        if not _is_exact(given):
            return False, "the input is not exact"
        real = _difference(given, stated.field.without("imaginary").value)
        difference = real or _difference(replace(given, values=given.imaginary), parts)
        return difference is None, difference or SAME
    if "radii" in stated.field:
        if "member" in claim and _is_exact(given) and _difference(given, claim["member"]) is None:
            return True, "the member is the polynomial given to compare"
        return _compare_with_box(given, stated, "member" in claim)
    if stated.has_constants or has_constants(given):
        from certqsp.prove.constants import as_subject

        same = has_constants(given) and as_subject(given) == claim["polynomial"]
        return same, SAME if same else "they are not written with the same constants"
    difference = _difference(given, claim["polynomial"]) if _is_exact(given) else "the input has balls"
    return difference is None, difference or SAME


def _compare_phases(claim: Json, source: Source) -> tuple[bool, str]:
    """What the options leave open is taken from the claim, whose statement spells it out."""
    from certqsp.verbs.phase_input import asked_radii, read_phases

    owners = (each for each in (claim, *claim.get("also", [])) if "phases" in each.get("polynomial", {}))
    if (owner := next(owners, None)) is None:
        return False, "it holds no phases"
    stated = owner["polynomial"]
    keys = ("convention", "entry", "unit", "reduced")
    filled = source._replace(**{key: getattr(source, key) or stated.get(key) for key in keys})
    read, angles, _ = read_phases(filled)
    own = read.subject()
    for key in (key for key in keys if own.get(key) != stated.get(key)):
        return False, f"its {key} is {stated.get(key, 'not given')}"
    ours, theirs = ([read_tree(entry) for entry in Field(p["phases"], "phases").entries()] for p in (own, stated))
    if ours != theirs:
        return False, "the phases differ"
    given, radii = (Field(p.get("radii", ["0"] * len(ours)), "radii").rationals(len(ours)) for p in (own, stated))
    if misfit := _misfit(given, radii, "member" in owner):
        return False, misfit
    phases = "the phases" if owner is claim else "the first phases under the main claim"
    if source.is_widened:
        asked, holds = asked_radii(source, angles) or [fmpq(0)] * len(ours), owner.get("holds", True)
        if any(r > own if holds else r < own for own, r in zip(asked, map(from_checker, radii))):
            return False, f"its radii {'reach beyond' if holds else 'do not cover'} {_reach(source)}"
        return True, f"{phases} are those given to compare, and the verdict holds within {_reach(source)}"
    if given == radii:
        return True, f"{phases} are those given to compare"
    return True, f"{phases} are centred on those given to compare; their radii are the claim's own"


def _misfit(given: Sequence[Any], claimed: Sequence[Any], has_member: bool) -> str | None:
    """What holds throughout balls holds in narrower ones; what holds somewhere in them, somewhere in wider ones."""
    if not any(given):
        return None
    if has_member:
        return "the input's balls are narrower" if any(own < r for own, r in zip(given, claimed)) else None
    return "the input's balls are wider" if any(own > r for own, r in zip(given, claimed)) else None


def _is_exact(given: Given) -> bool:
    return not has_constants(given) and not any(given.radii or ())


def _difference(given: Given, polynomial: Json) -> str | None:
    own, stated = (read_stated(Field(p, "polynomial")) for p in (listed(given.values, given.basis), polynomial))
    k = next((k for k, c in enumerate((own - stated).numerators) if c), None)
    return None if k is None else f"they differ in the coefficient of {'T_' if 'chebyshev' in given.basis else 'x^'}{k}"


def _compare_with_box(given: Given, stated: Subject, has_member: bool) -> tuple[bool, str]:
    basis, centres, radii = stated.box.basis, *([from_checker(c) for c in part] for part in stated.box[1:])
    if has_constants(given):
        from certqsp.prove.constants import enclose

        own = enclose(given)
        near = all(10**8 * (abs(a - b) + e) <= r for a, e, b, r in zip(own.centres, own.radii, centres, radii))
        same = near and (own.basis, own.degree) == (basis, len(centres) - 1)
        return same, "the balls are centred on the constants given" if same else "the balls have other centres"
    if (given.basis, texts(given.values)) != (basis, texts(centres)):
        return False, "the balls have other centres or another basis"
    if given.radii is not None and list(given.radii) == radii:
        return True, "the balls are those given to compare"
    if given.radii is None and given.half_units is not None and list(given.half_units) == radii:
        return True, "the balls are the printed digits of the numbers given to compare"
    if misfit := _misfit(given.radii or (), radii, has_member):
        return False, misfit
    return True, "the balls are centred on the numbers given to compare; their radii are the claim's own"
