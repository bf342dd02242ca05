"""Whether a proof is about a given input. The input is read by the readers and compared by the checker."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certqsp.algebra.given import Given
from certqsp.checker.fields import Field, InvalidProofError
from certqsp.checker.subject import Subject
from certqsp.checker.subject import read_polynomial as read_stated
from certqsp.checker.trees import read_tree
from certqsp.errors import InputError
from certqsp.prove.evidence import Json, from_checker, listed, texts
from certqsp.verbs.inputs import Source, has_constants

SAME = "p is the polynomial given to compare"


def compare(claim: Json, source: Any, options: dict[str, Any]) -> tuple[bool, str]:
    """Whether the claim is about the input, and in which sense or why not."""
    try:
        return _compare(claim, source, options)
    except InvalidProofError as error:
        raise InputError(f"cannot compare the input with the claim: {error}") from None


def _compare(claim: Json, source: Any, options: dict[str, Any]) -> tuple[bool, str]:
    if "polynomial" not in claim:
        return False, "its claim is about no one polynomial"
    described = Source(source, **options)
    if described.is_phases or "phases" in claim["polynomial"]:
        return _compare_phases(claim, described)
    given, stated = described.read(), Subject(Field(claim["polynomial"], "polynomial"))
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
    from certqsp.verbs.phase_input import read_phases

    owners = (each for each in (claim, *claim.get("also", [])) if "phases" in each.get("polynomial", {}))
    if (owner := next(owners, None)) is None:
        return False, "it holds no phases"
    stated = owner["polynomial"]
    keys = ("convention", "entry", "unit", "reduced")
    filled = source._replace(**{key: getattr(source, key) or stated.get(key) for key in keys})
    own = read_phases(filled)[0].subject()
    for key in (key for key in keys if own.get(key) != stated.get(key)):
        return False, f"its {key} is {stated.get(key, 'not given')}"
    ours, theirs = ([read_tree(entry) for entry in Field(p["phases"], "phases").entries()] for p in (own, stated))
    if ours != theirs:
        return False, "the phases differ"
    given, radii = (Field(p.get("radii", ["0"] * len(ours)), "radii").rationals(len(ours)) for p in (own, stated))
    if misfit := _misfit(given, radii, "member" in owner):
        return False, misfit
    phases = "the phases" if owner is claim else "the first phases under the main claim"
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
