"""Small proofs that ask for much memory are refused before they get it."""

import json
import resource
import subprocess
import sys

from forging import polynomial, proof
from locations import CASES

from certqsp.checker import load

HUGE, TINY = "1e999999", "1e-999999"
MEMORY = 2**30
SCRIPT = """
import json, sys
from certqsp.checker import InvalidProofError, check
for name, forged in json.load(sys.stdin).items():
    try:
        print(name, check(forged).verdict, flush=True)
    except InvalidProofError as error:
        print(name, error, flush=True)
"""


def positive(subject, evidence):
    claim = {"kind": "range", "polynomial": subject, "on": [["0", "1"]], "min": "0"}
    return proof(claim, {"pieces": [{"min": evidence}]})


def grid(cells=1, tree=None, **keys):
    layout = {"span": ["0", "1"], "angles": ["0", "4"], "cells": cells, "order": 1, "bits": 1}
    return {"rule": "grid", "tree": tree or "." * cells} | layout | keys


def none_below_zero(subject, points, weights, **evidence):
    claim = {"kind": "range", "polynomial": subject, "on": [["0", "1"]], "max": "0", "holds": False}
    return proof(claim, {"points": points, "weights": weights} | evidence)


def near(formula, cover):
    claim = {"kind": "distance", "polynomial": polynomial(0), "on": [["0", "1"]], "target": {"formula": formula}}
    return proof(claim | {"upper": "1"}, {"covers": [cover]})


def nested(operand, depth):
    return ["+", operand, nested(operand, depth - 1)] if depth else operand


def root_of(subject, factor):
    claim = {"kind": "membership", "class": "P-strict", "holds": False, "polynomial": subject}
    return proof(claim, {"rule": "root", "level": 0, "factor": factor, "interval": ["-2", "-1/2"]})


def outcomes(proofs):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, input=json.dumps(proofs), capture_output=True, text=True, preexec_fn=limit)
    assert done.returncode == 0, done.stdout + done.stderr
    return dict(line.split(" ", 1) for line in done.stdout.splitlines())


def test_what_would_be_large_is_refused():
    proofs = {
        "cells_of_a_large_constant": load(CASES / "grid_memory.json"),
        "cells_at_long_angles": positive(polynomial(1), grid(12_000, angles=["-" + TINY, "4"])),
        "halves_of_a_large_constant": positive(polynomial(HUGE), grid(tree="s" * 12_000)),
        "a_large_weight": load(CASES / "weights_memory.json"),
        "binary_exponents": near(["+", *["1p-9999"] * 500_000], grid()),
        "waiting_series": near(nested("x", 240), grid(tree="m.", order=1000, bits=2**14, angles=["0", "3.2"])),
        "waiting_polynomials": none_below_zero({"formula": nested(["^", "x", "4000"], 240)}, [], [], bits=2**14),
    }
    assert {name: text.split(":")[0] for name, text in outcomes(proofs).items()} == dict.fromkeys(proofs, "limits")


def test_what_need_not_be_large_is_not():
    proofs = {
        "operands": none_below_zero(
            polynomial(0) | {"coefficients": [["+", *["pi"] * 80_000]]}, ["0"], ["-1"], bits=2**17
        ),
        "divisor": root_of(polynomial(*[1] * 20_001), [HUGE, HUGE, *["0"] * 9998, "1"]),
    }
    assert outcomes(proofs) == {"operands": "refuted", "divisor": "root: a division leaves a remainder"}


def test_one_budget_covers_the_memory_and_the_work_of_a_whole_proof():
    proofs = {name: load(CASES / f"{name}.json") for name in ("mem_also", "slow_grid", "slow_power")}
    assert {name: text.split(":")[0] for name, text in outcomes(proofs).items()} == dict.fromkeys(proofs, "limits")
