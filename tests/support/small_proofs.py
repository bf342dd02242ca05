"""Small proofs about phases, formulas and boxes, written by hand."""

from forging import polynomial, proof
from gmpy2 import mpq

UNITARY, DESCARTES = {"rule": "unitary"}, {"rule": "descartes", "cuts": []}


def sequence(*phases, **keys):
    return {"phases": list(phases), "convention": "wx", "entry": "transition", "unit": "radians", **keys}


def in_p(subject, **keys):
    return proof({"kind": "membership", "class": "P", "polynomial": subject, **keys}, {"bits": 64, **UNITARY})


def near_zero(formula, upper, on=("-1", "0"), **layout):
    cover = {"rule": "grid", "span": ["-1000", "0"], "angles": ["0", "0.0633"], "cells": 1, "order": 1, "bits": 30}
    claim = {"kind": "distance", "polynomial": polynomial(0), "on": [list(on)], "target": {"formula": formula}}
    return proof(claim | {"upper": upper}, {"covers": [cover | {"tree": "b."} | layout]})


def above_minus_one(subject):
    """The refutation of p(0) <= -1."""
    claim = {"kind": "range", "polynomial": subject, "on": [["0", "0"]], "max": "-1", "holds": False}
    return proof(claim, {"bits": 64, "points": ["0"], "weights": ["-1"]})


def fractions(rng, count):
    return [mpq(rng.randint(-999, 999), rng.randint(1, 999)) for _ in range(count)]
