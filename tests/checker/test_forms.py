"""The specification's table of claims against forms of polynomial, cell by cell.

Each attempt is a true claim with right evidence, so that only the table can be the reason to refuse it.
"""

import re
from itertools import product

import pytest
from forging import polynomial, proof
from locations import ROOT

from certqsp.checker import InvalidProofError, check
from certqsp.checker.meaning.claims import IMPERSONAL, KINDS

TEXT = (ROOT / "docs" / "proof-format.md").read_text(encoding="utf-8")
HEAD, _, *ROWS = (
    [cell.strip() for cell in line.split("|")[1:-1]]
    for line in re.search(r"^\| kind \| keys \|.*?\n\n", TEXT, re.MULTILINE | re.DOTALL)[0].strip().splitlines()
)
FORMS = HEAD[2:]
OPTIONS = {"derivative": 0, "strict": True, "lower": "0", "scale": "1/4", "assuming": []}

X = polynomial(0, 1)
BOX = X | {"radii": ["0", "0"]}
PULSE = {"phases": ["0"], "convention": "pulse", "entry": "transition", "unit": "radians"}
SUBJECTS = {  # each is p = x
    "exact": {"polynomial": X},
    "box, `every`": {"polynomial": BOX, "for": "every"},
    "box, `some`": {"polynomial": BOX, "for": "some", "member": X},
    "constants": {"polynomial": {"formula": "x"}},
    "phases": {"polynomial": PULSE},
    "phases, `some`": {"polynomial": PULSE | {"radii": ["1"]}, "for": "some", "member": ["0"]},
}

POSITIVE = {"rule": "descartes", "cuts": []}
TIMES_T = {"rule": "factor", "root": ["1"], "low": True, "high": False, "rest": POSITIVE}
CONSTANT = {"rule": "sturm", "cuts": [], "signs": ["++"]}
UNIT = [["0", "1"]]
BOTH = {"min": POSITIVE, "max": POSITIVE}
GREATEST = {"class": "bounded", "maximum": {"lower": "1", "upper": "2"}}
AT_ONE = [{"rule": "point", "x": "1"}, {"points": ["1"], "weights": ["-1"]}]


def regions(pinned, *sides):
    pieces = [{key: {"multipliers": [[]] * pinned, "rest": rest} for key, rest in side.items()} for side in sides]
    found = {"regions": [{"cuts": [], "pieces": [piece]} for piece in pieces]}
    return [found, found | {"example": X}]


def class_attempts(name, other, sides):
    yield True, {"class": name}, [{"below": CONSTANT, "above": CONSTANT}, {"rule": "unitary"}, *regions(2, *sides)]
    yield False, {"class": other}, [*AT_ONE, {"rule": "unitary"}]


def attempts(kind, row):
    """Whether the claim holds, its keys, and its evidence for each form that could have some."""
    if "`P`" in row:
        yield from class_attempts("P", "Q", [{"max": TIMES_T}, {"min": POSITIVE, "max": TIMES_T}, {"min": TIMES_T}])
    elif "`P-strict`" in row:
        yield from class_attempts("P-strict", "Q-strict", [{"max": POSITIVE}, BOTH, {"min": POSITIVE}])
    elif "`bounded`" in row:
        touching = {"min": TIMES_T, "max": TIMES_T | {"low": False, "high": True}}
        yield True, GREATEST | {"maximum": {"lower": "1", "upper": "1"}}, [{"x": "1"} | touching]
        yield False, GREATEST | {"maximum": {"lower": "2", "upper": "3"}}, [{"x": "1"} | BOTH]
    elif kind == "range":
        yield True, {"on": UNIT, "max": "2"}, [{"pieces": [{"max": POSITIVE}]}, *regions(0, {"max": POSITIVE})]
        yield False, {"on": UNIT, "max": "1/2"}, AT_ONE
    elif kind == "distance":
        covers = {"covers": [{"cuts": [], "pieces": [{"signs": []} | BOTH]}]}
        claim = {"on": UNIT, "target": polynomial(0), "upper": "5"}
        yield True, claim, [covers, covers | {"x": "1"}, *regions(0, BOTH)]
        yield False, claim | {"upper": "1/2"}, AT_ONE
    else:
        wide = {"lower": "-1", "upper": "2"}
        claim, evidence = {
            "extremes": (
                {"on": UNIT, "minimum": wide, "maximum": wide},
                {"pieces": [BOTH], "minimum": "0", "maximum": "1"},
            ),
            "maximum": (GREATEST, {"x": "1"} | BOTH),
            "symmetry": ({}, {}),
            "coefficients": ({"centre": X, "radius": "1"}, {}),
        }[kind]
        yield True, claim, [evidence]
        yield False, claim, [evidence, *AT_ONE]


def doubled(subject):
    """p = 2x, for a claim that x itself does not refute."""
    twice = {key: subject[key] | polynomial(0, 2) for key in ("polynomial", "member") if key in subject}
    return subject | twice


def is_valid(claim, candidates):
    for evidence, precision in product(candidates, ({}, {"bits": 64})):
        try:
            return bool(check(proof(claim, evidence | precision)))
        except InvalidProofError:
            continue
    return False


def allowed(cell):
    """Pairs of whether the claim holds and an optional key, or None for no key."""
    pairs = set()
    for part in cell.split(";"):
        signs = [holds for holds, mark in ((True, "+"), (False, "−")) if mark in part]
        pairs |= set(product(signs, [None, *re.findall(r"`(\w+)`", part)]))
    return pairs


def kind_of(row):
    return row[0].split("`")[1]


def test_the_table_has_every_kind_and_form():
    assert {*map(kind_of, ROWS), *IMPERSONAL} == set(KINDS) and list(SUBJECTS) == FORMS


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_the_checker_takes_just_what_the_table_allows(row, form):
    accepted = set()
    for (holds, keys, candidates), option in product(attempts(kind_of(row), row[0]), [None, *OPTIONS]):
        subject = {key: value for key, value in SUBJECTS[form].items() if holds or key != "member"}
        if "`bounded`" in row[0] and not holds and "coefficients" in subject["polynomial"]:
            subject = doubled(subject)
        optional = {option: OPTIONS[option]} if option else {}
        if is_valid({"kind": kind_of(row), "holds": holds} | subject | keys | optional, candidates):
            accepted.add((holds, option))
    assert accepted == allowed(row[HEAD.index(form)])
