"""Ways in which the checker might accept a false claim, print a misleading one, or fail without a refusal."""

import random

import pytest
from flint import acb, arb, ctx
from forging import changed, polynomial, proof, refuses
from gmpy2 import mpq, mpz

import certqsp
from certqsp.checker import check
from certqsp.checker.enclosures.balls import ball, value
from certqsp.checker.grid import first_nodes
from certqsp.checker.moduli import least_squared_modulus
from certqsp.checker.optimality import _chebyshev_values
from certqsp.checker.polynomial import Chebyshev, Powers
from certqsp.checker.sequences import response
from certqsp.checker.words import number

UNITARY, DESCARTES = {"rule": "unitary"}, {"rule": "descartes", "cuts": []}
AT_MOST_2 = {"kind": "range", "on": [["0", "1"]], "max": "2"}
PIECES = {"pieces": [{"max": DESCARTES}]}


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


def some_member(*coefficients, radius):
    box = polynomial(*coefficients) | {"radii": [radius] * len(coefficients)}
    return proof(AT_MOST_2 | {"polynomial": box, "for": "some", "member": polynomial(0, 1)}, PIECES)


@pytest.mark.parametrize("phase", ["x", ["acos", "2"], ["sqrt", "-1"], ["/", "1", "0"]])
def test_unitarity_needs_real_phases(phase):
    assert check(in_p(sequence("0", "pi"))).verdict == "proved"
    refuses(in_p(sequence("0", phase)), "undefined|variable")


def test_unused_bits_are_still_read():
    refuses(changed(in_p(sequence("0", "1")), "evidence.bits", "many"), "integer")


def test_unequal_radii_are_not_printed_as_the_largest():
    assert "within 1 of" in check(in_p(sequence("0", "0", radii=["1", "1"]))).lines[0]
    assert "within the radii of the digest" in check(in_p(sequence("0", "0", radii=["1", "0"]))).lines[0]


@pytest.mark.parametrize("exponent", ["2", ["/", "4", "2"], ["+", "1", "1"]])
def test_a_whole_exponent_in_disguise_keeps_negative_bases(exponent):
    assert check(near_zero(["^", "x", exponent], "2"))
    refuses(near_zero(["^", "x", exponent], "1/2"), "may pass a bound")


@pytest.mark.parametrize("formula", [["log", "x"], ["/", "1", "x"], ["*", "0", ["/", "1", "x"]], ["sqrt", "-1"]])
def test_a_ball_that_is_not_finite_bounds_nothing(formula):
    refuses(near_zero(formula, "1e9"), "undefined")


@pytest.mark.parametrize("operation", ["abs", "sign", "sqrt"])
def test_no_taylor_model_across_a_kink(operation):
    refuses(near_zero([operation, "x"], "9", tree="m."), "smooth")


@pytest.mark.parametrize("operation", ["cos", "exp", "acos", "cosh"])
def test_a_series_of_exact_zero_keeps_its_value(operation):
    refuses(near_zero([operation, ["*", "0", "x"]], "0.99", tree="m.", order=3), "may pass a bound")


@pytest.mark.parametrize(
    "formula",
    [["/", ["*", "0", "x"], "0"], ["^", ["+", "x", ["log", "-1"]], "0"], ["*", "x", "0", ["sqrt", "-1"]]],
)
def test_zero_does_not_hide_an_undefined_constant(formula):
    assert check(above_minus_one({"formula": ["*", "pi", "x"]}))
    refuses(above_minus_one({"formula": formula}), "undefined")


@pytest.mark.parametrize(
    ("forged", "complaint"),
    [
        (above_minus_one({"formula": ["T", "1e12", ["*", "0", "x"]]}), "limits"),
        (above_minus_one({"formula": ["^", ["*", "0", "x"], "1e19"]}), "limits"),
        (changed(above_minus_one({"formula": ["T", "20000", "x"]}), "evidence.bits", 2**17), "limits"),
        (above_minus_one({"basis": "monomial", "coefficients": [["^", "2", "4e6"]] * 9999}), "limits"),
        (near_zero(["^", "x", "1e999999"], "1"), "above 2\\^64"),
        (near_zero(["+", *["1e999999"] * 9999], "1"), "exponents"),
        (near_zero(["erf", "x"], "1", span=["-1", "1e-99999"], angles=["0", "3.2"]), "limits"),
        (near_zero("x", "1", cells=60_000, order=1000, tree="." * 60_000), "limits"),
        (
            proof(AT_MOST_2 | {"polynomial": sequence(*["1"] * 9999)}, PIECES | {"bits": 2**17}),
            "limits",
        ),
    ],
)
def test_small_files_that_ask_for_much_are_refused(forged, complaint):
    refuses(forged, complaint)


def test_a_member_names_its_own_box():
    box = polynomial(0, 1) | {"radii": ["0", "1"]}
    other = AT_MOST_2 | {"polynomial": polynomial(1)}
    member = AT_MOST_2 | {"for": "some", "member": polynomial(0, 1)}
    claim = {"kind": "range", "on": [["0", "0"]], "min": "1", "holds": False, "for": "some", "polynomial": box}
    evidence = {"points": ["0"], "weights": ["1"], "also": [PIECES, PIECES]}
    lines = check(proof(claim | {"also": [other, member]}, evidence)).lines
    assert lines[2:] == ("let p be 1", "p <= 2 on [0, 1]", "let p2 be x", "p2 lies in B, and p2 <= 2 on [0, 1]")


@pytest.mark.parametrize(
    "keys",
    [{"derivative": 1}, {"for": "every"}, {"assuming": []}, {"strict": True}, {"member": ["0", "0"]}],
)
def test_keys_that_do_not_go_with_phases(keys):
    refuses(in_p(sequence("0", "0"), **keys), "claim")


def test_phases_bound_nothing_beyond_their_interval():
    claim = AT_MOST_2 | {"polynomial": sequence("0", "0"), "on": [["0", "3"]]}
    refuses(proof(claim, {"bits": 64, "pieces": [{"max": UNITARY}]}), "out of range")


def test_degenerate_evidence_shows_nothing():
    zero = AT_MOST_2 | {"polynomial": polynomial(2)}
    refuses(proof(zero | {"strict": True}, {"pieces": [{"max": {"rule": "zero"}}]}), "expected")
    refuses(proof(zero | {"on": []}, {"pieces": []}), "at least one")
    for points, weights in (([], []), (["0"], ["0"])):
        forged = above_minus_one(polynomial("pi"))
        refuses(forged | {"evidence": {"bits": 64, "points": points, "weights": weights}}, "reach")


def test_a_rounded_figure_says_so():
    for x in (1 + mpq(1, 10**30), mpq(1, 3 * 10**40), mpq(10**40 + 1)):
        assert number(x).startswith("about")
    assert number(mpq(15, 10**31)) == "1.5e-30"


def test_against_needs_the_member_inside_the_balls_given():
    wide = some_member(5, 1, radius="5")
    assert not certqsp.verify(wide, against="5 +/- 0.1, 1 +/- 0.1")
    assert certqsp.verify(wide, against="5 +/- 6, 1 +/- 6")


def test_against_compares_the_radii_of_phases():
    assert not certqsp.verify(in_p(sequence("0", "1")), against="0 +/- 0.1, 1", convention="wx")
    some = in_p(sequence("0", "1", radii=["3", "3"]), member=["2", "2"], **{"for": "some"})
    assert not certqsp.verify(some, against="0 +/- 0.1, 1 +/- 0.1", convention="wx")
    assert "the claim's own" in certqsp.verify(some, against="0, 1", convention="wx").statement[-1]


def fractions(rng, count):
    return [mpq(rng.randint(-999, 999), rng.randint(1, 999)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(30))
def test_cells_hold_their_series_at_low_precision(seed):
    rng = random.Random(seed)
    n, bits, order = rng.randint(0, 12), rng.randint(1, 14), rng.randint(1, 9)
    real, imaginary = fractions(rng, n + 1), fractions(rng, n + 1)
    nodes = first_nodes(Powers.of(real), Powers.of(imaginary), mpq(-1), mpq(3), max(n, 1), order, bits)
    with ctx.workprec(200):
        for node in (*nodes, *nodes[0].halves(), *nodes[-1].halves()[0].halves()):
            for t in (mpq(-1), mpq(1, 3), mpq(1)):
                z = acb(0, ball(node.centre + node.width * t)).exp()
                true = sum(acb(ball(a), ball(b)) * z**k for k, (a, b) in enumerate(zip(real, imaginary))).real * 2**bits
                assert abs(true - ball(sum(c * t**m for m, c in enumerate(node.coefficients)))) < int(node.radius)
                assert all(side * true < int(sum(node.peak(side))) for side in (-1, 1))


@pytest.mark.parametrize("steps", [0, 1, 2, 7, 20])
def test_responses_hold_their_entry_at_low_precision(steps):
    angles, bits = [ball(phase).mid() for phase in fractions(random.Random(steps), steps + 1)], 12
    pairs = [tuple(mpz(int(float(f * 2**bits) // 1)) - 1 for f in (phase.cos(), phase.sin())) for phase in angles]
    a, s, top, side = arb(3) / 5, acb(0, arb(4) / 5), acb(0, angles[0]).exp(), acb(0)
    for phase in angles[1:]:
        top, side = (top * a + side * s) * acb(0, phase).exp(), (top * s + side * a) * acb(0, -phase).exp()
    entries = {"real": top.real, "imag": top.imag, "survival": abs(top) ** 2, "transition": 1 - abs(top) ** 2}
    for entry, true in entries.items():
        series, radius = response(pairs, bits, entry)
        assert abs(ball(series(mpq(16, 25) if entry == "transition" else mpq(3, 5))) - true) < ball(radius)


@pytest.mark.parametrize("y", [mpq(999, 1000), mpq(-1), mpq(1, 3), mpq(1001, 1000), mpq(-22, 7)])
def test_weighted_chebyshev_values_without_any_bits(y):
    for k, rounded in enumerate(_chebyshev_values(y, mpq(-5, 7), 60, 0)):
        assert abs(rounded - mpq(-5, 7) * Chebyshev.of([0] * k + [1])(y)) < 2


def test_long_series_are_enclosed_at_a_point():
    values = [mpz(random.Random(k).randint(-9, 9)) for k in range(2100)]
    low, high = Chebyshev(values).near(mpq(999, 1000))
    assert low < Chebyshev(values)(mpq(999, 1000)) < high
    least = least_squared_modulus(Powers([mpz(0)] * 2100 + [mpz(1)]), Powers([]), mpq(3, 5), mpq(4, 5))
    assert 1 - mpq(1, 10**60) < least <= 1


def test_lenient_balls_hold_the_values_at_the_edge_of_a_domain():
    assert value(("^", "x", mpq(0)), arb(0, 1), lenient=True) == 1
    assert value(("^", "x", mpq(1, 2)), arb(0, 4), lenient=True).contains(2)
    assert value(("acos", "x"), arb(1, 0.5), lenient=True).contains(0)
    assert not value(("^", "x", "x"), arb(0, 1), lenient=True).is_finite()
