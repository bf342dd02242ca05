"""Tools to write and to spoil proofs by hand."""

import copy

import pytest

from certqsp.checker import InvalidProofError, check

DELETE = object()


def polynomial(*coefficients, basis="monomial"):
    return {"basis": basis, "coefficients": [str(c) for c in coefficients]}


def proof(claim, evidence):
    return {"format": "certqsp-proof/1", "claim": claim, "evidence": evidence}


def changed(document, path, value):
    """A copy with the value at a dotted path replaced or deleted."""
    document = copy.deepcopy(document)
    *steps, last = (int(step) if step.lstrip("-").isdigit() else step for step in path.split("."))
    place = document
    for step in steps:
        place = place[step]
    if value is DELETE:
        del place[last]
    else:
        place[last] = value
    return document


def refuses(forged, complaint):
    with pytest.raises(InvalidProofError, match=complaint):
        check(forged)


def paths(value, prefix=""):
    """The dotted path of every value inside a JSON value."""
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else []
    for key, child in children:
        yield f"{prefix}{key}"
        yield from paths(child, f"{prefix}{key}.")
