"""The polynomial of a proof."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flint import fmpq, fmpz

from certqsp.algebra.bases import BASES
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.constants import constant
from certqsp.reading.expressions.folding import holds
from certqsp.reading.expressions.trees import read_tree
from certqsp.reading.literals import Number, literal
from certqsp.reading.messages import located, quote
from certqsp.reading.patterns import deferred
from certqsp.reading.statements import scale_text, shift_in
from certqsp.reading.table import Formula, Table, read_column

FORMAT = "certqsp-proof/1"
_PLAIN = deferred(r"-?[0-9]++(?:/[0-9]++|(?:\.[0-9]++)?(?:e[-+]?[0-9]++)?)")
_BINARY = deferred(r"(-?[0-9]{1,400})p-([0-9]{1,4})")
_LISTS = ("coefficients", "imaginary", "radii")


def read_proof(proof: Mapping[str, Any], budget: Allowance) -> Table | Formula:
    if proof["format"] != FORMAT:
        raise InputError(f"unknown proof format {quote(proof['format'])}; this version reads {FORMAT}")
    content = _content(proof.get("claim"), budget)
    if isinstance(content, Table):
        content = replace(content, design_scale=_scale(proof["claim"]))
    return replace(content, proof=proof)


def _scale(claim: object) -> str | None:
    """That of the first distance that has one."""
    if not isinstance(claim, Mapping):
        return None
    own = scale_text(claim.get("scale")) if claim.get("kind") == "distance" else None
    others = claim["also"] if isinstance(claim.get("also"), list) else []
    return own or next(filter(None, map(_scale, others)), None)


def _content(claim: Any, budget: Allowance) -> Table | Formula:
    phases = _phases(claim, budget)
    if phases is None:
        return _polynomial(claim, budget)
    if "phases" not in claim["polynomial"] and "angles" not in claim["polynomial"]:
        content = _polynomial(claim, budget)
        if isinstance(content, Table):
            content = replace(content, notes=(f"{content.notes[0]}, not its phases",))
    elif isinstance(centre := claim.get("centre"), Mapping) and isinstance(centre.get("coefficients"), list):
        content = _polynomial(
            {"polynomial": {**centre, "radii": [claim.get("radius")] * len(centre["coefficients"])}}, budget
        )
    else:
        content = replace(phases, tag="a proof about phases")
    return replace(content, phases=phases)


def _phases(claim: Any, budget: Allowance) -> Table | None:
    """The first list of phases in the claim or those under its `also`; for "some", the member."""
    if not isinstance(claim, Mapping) or not isinstance(claim.get("polynomial"), Mapping):
        return None
    for each in [claim, *(claim["also"] if isinstance(claim.get("also"), list) else [])]:
        subject = each.get("polynomial") if isinstance(each, Mapping) else None
        if isinstance(subject, Mapping) and isinstance(subject.get("angles"), Mapping):
            shift = 0 if each.get("on") == "circle" else shift_in(each)
            return replace(_gqsp_angles(subject, budget), design_shift=shift)
        if isinstance(subject, Mapping) and isinstance(entries := each.get("member", subject.get("phases")), list):
            stated = tuple(
                (key, str(subject[key])) for key in ("convention", "entry", "unit", "reduced") if key in subject
            )
            return Table([read_column(entries, _entry, budget, lambda k: f"phase {k + 1}")], stated=stated)
    return None


def _gqsp_angles(subject: Mapping[str, Any], budget: Allowance) -> Table:
    columns = []
    for name in ANGLE_NAMES:
        with located(name):
            if not isinstance(entries := subject["angles"].get(name), list):
                raise InputError("the proof must hold a list of these angles")
            columns.append(read_column(entries, _entry, budget, lambda k: f"entry {k + 1}"))
    stated = tuple((key, str(subject[key])) for key in ("convention", "unit") if key in subject)
    return Table(columns, ANGLE_NAMES, stated=stated)


def _polynomial(claim: Any, budget: Allowance) -> Table | Formula:
    key = "member" if isinstance(claim, Mapping) and "member" in claim else "polynomial"
    if not isinstance(claim, Mapping) or not isinstance(polynomial := claim.get(key), Mapping):
        raise InputError(f"the proof has no polynomial at claim.{key}")
    if "pulses" in polynomial:
        raise InputError("this is a proof about a table of pulses, which holds no polynomial; give the table itself")
    with located(f"claim.{key}"):
        if set(polynomial) == {"formula"}:
            return Formula(read_tree(polynomial["formula"], budget))
        if not {"basis", "coefficients"} <= set(polynomial) <= {"basis", *_LISTS}:
            raise InputError('expected "formula", or "basis" and "coefficients" with "imaginary" or "radii"')
        if polynomial["basis"] not in BASES:
            raise InputError(f"the basis must be one of {', '.join(BASES)}")
        names = [name for name in _LISTS if name in polynomial]
        columns = []
        for name in names:
            entries = polynomial[name]
            if not isinstance(entries, list | tuple) or len(entries) != len(polynomial["coefficients"]):
                raise InputError(f'"{name}" must be a list with an entry for each coefficient')
            with located(name):
                columns.append(read_column(entries, _entry, budget, lambda k: f"entry {k + 1}"))
    note = "the member in a proof" if key == "member" else "the polynomial of a proof"
    return Table(columns, names, FORMAT, polynomial["basis"], "ascending", notes=(note,))


def _entry(entry: object, budget: Allowance) -> Number:
    if isinstance(entry, str) and _PLAIN.fullmatch(entry) and (number := literal(entry, budget)):
        return Number(number.value)
    if isinstance(entry, str) and (binary := _BINARY.fullmatch(entry)):
        return Number(fmpq(fmpz(binary[1]), fmpz(1) << int(binary[2])))
    node = read_tree(entry, budget)
    if holds(node, "x"):
        raise InputError("a coefficient holds the variable")
    return constant(node, budget)
