"""The polynomial of a proof."""

import re
from collections.abc import Mapping
from typing import Any

from flint import fmpq, fmpz

from certqsp.algebra.bases import BASES
from certqsp.errors import InputError
from certqsp.reading.budget import Budget
from certqsp.reading.constants import constant
from certqsp.reading.folding import holds
from certqsp.reading.literals import Number, literal
from certqsp.reading.messages import located, quote
from certqsp.reading.table import Formula, Table, read_column
from certqsp.reading.trees import read_tree

FORMAT = "certqsp-proof/1"
_PLAIN = re.compile(r"-?[0-9]++(?:/[0-9]++|(?:\.[0-9]++)?(?:e[-+]?[0-9]++)?)")
_BINARY = re.compile(r"(-?[0-9]{1,400})p-([0-9]{1,4})")
_LISTS = ("coefficients", "imaginary", "radii")


def read_proof(proof: Mapping[Any, Any], budget: Budget) -> Table | Formula:
    if proof["format"] != FORMAT:
        raise InputError(f"unknown proof format {quote(proof['format'])}; this version reads {FORMAT}")
    claim = proof.get("claim")
    key = "member" if isinstance(claim, Mapping) and "member" in claim else "polynomial"
    if not isinstance(claim, Mapping) or not isinstance(polynomial := claim.get(key), Mapping):
        raise InputError(f"the proof has no polynomial at claim.{key}")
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


def _entry(entry: object, budget: Budget) -> Number:
    if isinstance(entry, str) and _PLAIN.fullmatch(entry) and (number := literal(entry, budget)):
        return Number(number.value)
    if isinstance(entry, str) and (binary := _BINARY.fullmatch(entry)):
        return Number(fmpq(fmpz(binary[1]), fmpz(1) << int(binary[2])))
    node = read_tree(entry, budget)
    if holds(node, "x"):
        raise InputError("a coefficient holds the variable")
    return constant(node, budget)
