"""Proofs about rectangles, stated gates and errors in phases that the checker must refuse."""

import random
from dataclasses import replace
from math import comb

import numpy as np
import pytest
from forging import DELETE, changed, refuses
from gmpy2 import mpq
from locations import STORED
from numpy.polynomial.chebyshev import chebval2d
from support.pulse_products import product

import certqsp
from certqsp.checker import InvalidProofError, check, load
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.enclosures.pulses import double_interpolant, phase_arc
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.language.domains import Errors, Rectangle, are_covering, contains, real_point
from certqsp.checker.language.judgements import Bound, at_least
from certqsp.checker.pulses import matching
from certqsp.checker.pulses.phase_errors import from_corners, near_table
from certqsp.checker.pulses.profiles import enclose_profile
from certqsp.checker.pulses.rectangles import halves, in_bernstein, on_rectangle, value_of_profile, whole_cell
from certqsp.checker.pulses.tables import VARIATIONS, read_profile

PROVED = load(STORED / "pulses-rectangle.proved.json")  # 90x 180y 90x is a Y gate to 0.035; the worst is 0.0347
REFUTED = load(STORED / "pulses-rectangle.refuted.json")  # but not to 0.03
WITH_RADII = load(STORED / "pulses-phase-errors.proved.json")
BY_CORNERS = load(STORED / "pulses-corners.proved.json")
PROFILE = read_profile(Field(PROVED["claim"]["polynomial"], "input"))
SIDE = Interval(mpq(-1, 10), mpq(1, 10))
SQUARE = Rectangle(SIDE, SIDE)
NOT_SHOWN = "not shown on some cell"
EXTREMES = "claim.also.0"


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.min", "0.96531", NOT_SHOWN),
        ("claim.on.detuning", ["-1/10", "0.11"], NOT_SHOWN),
        ("claim.on.amplitude", ["-0.11", "0.11"], NOT_SHOWN),
        ("claim.polynomial.gate", "X", NOT_SHOWN),
        ("claim.polynomial.pulses.phases.1", "80", NOT_SHOWN),
        ("evidence.degrees", [2, 20], NOT_SHOWN),
        ("evidence.degrees", [20, 2], NOT_SHOWN),
        ("evidence.degrees", [0, 20], "1 to 256"),
        ("claim.on.detuning", ["-10", "10"], "degree is too low"),
        ("claim.on.detuning", ["0", "inf"], "not finite"),
        ("claim.on.phase", ["0", "1"], "unknown key"),
        ("claim.on", [["-1/10", "1/10"]], "expected an object"),
        ("claim.polynomial.vary", "amplitude", "expected a list"),
        ("claim.polynomial.gate", "T", "expected I or X"),
        ("claim.polynomial.entry", "transition", "expected fidelity"),
        ("claim.max", "0.99", "with the key 'max'"),
        ("claim.strict", True, "no rule is known"),
        ("claim.polynomial.radii", ["1", "1", "1"], "levels"),
        ("evidence.trees.min", "a.", "leaves a cell out"),
        ("evidence.trees.min", "", "leaves a cell out"),
        ("evidence.trees.min", "a...", "beyond its last cell"),
        ("evidence.trees.min", "x..", "expected the letters"),
        ("evidence.trees.max", ".", "unknown key"),
        (f"{EXTREMES}.minimum", {"lower": "0.96", "upper": "0.965"}, "outside its enclosure"),
        (f"{EXTREMES}.minimum", {"lower": "0.9654", "upper": "0.97"}, NOT_SHOWN),
        (f"{EXTREMES}.minimum", {"lower": "-inf", "upper": "-inf"}, "finite"),
        ("evidence.also.0.minimum.detuning", "1", "outside the claim's domain"),
    ],
)
def test_forged_bounds(path, value, complaint):
    refuses(changed(PROVED, path, value), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.min", "0.96", "bounds hold there"),
        ("evidence.x", {"amplitude": "0", "detuning": "0"}, "bounds hold there"),
        ("evidence.x", {"amplitude": "1/5", "detuning": "0"}, "outside the claim's domain"),
        ("evidence.x", {"amplitude": "0", "detuning": "-1/2"}, "outside the claim's domain"),
    ],
)
def test_forged_refutations(path, value, complaint):
    refuses(changed(REFUTED, path, value), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.min", WITH_RADII["evidence"]["levels"]["min"], "no room"),
        ("claim.polynomial.radii.0", "1.1", "no room"),
        ("claim.polynomial.radii.0", "-1", "radius >= 0"),
        ("claim.polynomial.radii", ["1"], "for each"),
        ("evidence.levels.min", "0.9999999", NOT_SHOWN),
        ("evidence.levels.min", DELETE, "expected min or max"),
        (f"{EXTREMES}.member.0", "1.001", "outside its ball"),
        (f"{EXTREMES}.member", ["0", "90", "0"], "bounds hold there"),
    ],
)
def test_forged_errors_in_phases(path, value, complaint):
    refuses(changed(WITH_RADII, path, value), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.min", BY_CORNERS["evidence"]["levels"]["min"], "no room between"),
        ("claim.max", "0.9999", "has none"),
        ("claim.polynomial.radii.0", "3", NOT_SHOWN),
        ("evidence.corners.3", DELETE, "expected 8 entries"),
    ],
)
def test_forged_corners(path, value, complaint):
    refuses(changed(BY_CORNERS, path, value), complaint)


def test_corners_alone_do_not_bound_the_phases_between_them():
    """With phases of -180° and 180° a pulse is an X gate, and with 90° it is none."""
    table = {"areas": ["180"], "phases": ["0"], "area_unit": "degrees", "phase_unit": "degrees"}
    subject = {"pulses": table, "vary": "both", "entry": "fidelity", "gate": "X", "radii": ["180"]}
    claim = {"kind": "range", "on": PROVED["claim"]["on"], "min": "0.1", "polynomial": subject}
    corner = {"bits": 30, "degrees": [12, 12], "trees": {"min": "."}}
    refuses(
        PROVED | {"claim": claim, "evidence": {"levels": {"min": "0.9"}, "corners": [corner] * 2}}, "no room between"
    )


def test_errors_in_phases_would_move_a_gate_that_is_not_stated():
    forged = changed(changed(WITH_RADII, "claim.polynomial.entry", "fidelity"), "evidence.levels.min", "0.9")
    refuses(forged, "needs a stated gate")


def test_a_distance_is_not_about_two_errors():
    claim = {"kind": "distance", "on": [["0", "0"]], "target": {"formula": "1"}, "upper": "1"}
    refuses(PROVED | {"claim": claim | {"polynomial": PROVED["claim"]["polynomial"]}, "evidence": {}}, "no rule")


def test_a_large_interpolant_is_paid_for():
    refuses(changed(changed(PROVED, "evidence.degrees", [256, 256]), "evidence.bits", 16000), "limits")


@pytest.mark.parametrize(("phases", "name"), [([0, 90, 0], "S"), ([-1, 91, -1], "S2"), ([0, 91, 0], None)])
def test_a_counterexample_is_about_both_of_its_tables(phases, name):
    claim = WITH_RADII["claim"]["also"][0] | {"polynomial": WITH_RADII["claim"]["polynomial"]}
    alone = WITH_RADII | {"claim": claim, "evidence": WITH_RADII["evidence"]["also"][0]}
    answer = certqsp.verify(alone, {"areas": [90, 180, 90], "phases": phases}, unit="degrees", convention="pulse")
    if name is None:
        assert not answer and "differ in pulse 2" in answer.message
    else:
        assert (answer.verdict, answer.statement[-1]) == ("refuted", f"{name} is the table of pulses given to compare")


def test_a_claim_about_all_tables_is_about_no_one_of_them():
    answer = certqsp.verify(STORED / "no-inversion.refuted.json", [0, 120, 0], unit="degrees", convention="pulse")
    assert not answer and "no one table" in answer.message


def test_a_proof_is_not_about_another_gate():
    given = PROVED["claim"]["polynomial"]
    assert matching.difference(PROFILE, Field(given, "input")) is None
    assert "gate" in matching.difference(PROFILE, Field(given | {"gate": "X"}, "input"))
    assert "G = Y" in check(PROVED).lines[1]


ONE_ERROR = replace(PROFILE, variation=VARIATIONS["amplitude"])
BOX = replace(PROFILE, radii=(mpq(1),) * 3)
ORIGIN = Errors(mpq(0), mpq(0))
EVIDENCE = Field([12, 12], "degrees"), Field({"min": "."}, "trees")
LOOSE = Bound(PROFILE, SQUARE, at_least(mpq(1, 2)))


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: enclose_profile(PROFILE, SIDE, [mpq(1)] * 9, mpq(100), 20),
        lambda: enclose_profile(replace(ONE_ERROR, radii=BOX.radii), SIDE, [mpq(1)] * 9, mpq(100), 20),
        lambda: value_of_profile(ONE_ERROR, ORIGIN, 20),
        lambda: value_of_profile(BOX, ORIGIN, 20),
        lambda: on_rectangle(replace(LOOSE, term=BOX), 20, *EVIDENCE),
        lambda: on_rectangle(replace(LOOSE, on=[SIDE]), 20, *EVIDENCE),
        lambda: on_rectangle(replace(LOOSE, strict=True), 20, *EVIDENCE),
        lambda: near_table(replace(BOX, gate="X"), on_rectangle(LOOSE, 20, *EVIDENCE)),
        lambda: near_table(BOX, follows(replace(LOOSE, bounds=Interval(None, None)))),
        lambda: follows(replace(LOOSE, on=[SIDE]), on_rectangle(LOOSE, 20, *EVIDENCE)),
        lambda: from_corners(BOX, SQUARE, LOOSE.bounds, LOOSE.bounds),
        lambda: from_corners(BOX, SQUARE, LOOSE.bounds, LOOSE.bounds, *[on_rectangle(LOOSE, 20, *EVIDENCE)] * 8),
        lambda: real_point(ORIGIN),
    ],
)
def test_misused_rules(misuse):
    with pytest.raises(InvalidProofError, match="kernel"):
        misuse()


def test_rectangles_and_intervals_do_not_cover_each_other():
    taller = Rectangle(SIDE, Interval(mpq(-1), mpq(1)))
    assert are_covering([taller], SQUARE) and not are_covering([SQUARE], taller)
    assert not are_covering([[SIDE]], SQUARE) and not are_covering([SQUARE], [SIDE])
    assert contains(SQUARE, ORIGIN) and not contains([SIDE], ORIGIN) and not contains(SQUARE, mpq(0))


@pytest.mark.parametrize(("m", "n"), [(5, 14), (14, 5), (12, 13)])
def test_the_interpolant_is_within_its_radius_of_matrix_products(m, n):
    on = Rectangle(Interval(mpq(-1, 5), mpq(3, 10)), Interval(mpq(1, 10), mpq(1, 2)))
    series, radius = double_interpolant(PROFILE, on, m, n, 30)
    for s, t in np.random.default_rng(0).uniform(-1, 1, (30, 2)):
        u = product(np.radians([(90, 0), (180, 90), (90, 0)]), 0.05 + s / 4, 0.3 + t / 5)
        assert abs(chebval2d(s, t, np.array(series, float)) - abs(u[1, 0] - u[0, 1]) ** 2 / 4) <= radius < 1


def test_the_halves_of_a_cell_are_the_same_polynomial():
    generator = random.Random(0)
    series = [[mpq(generator.randrange(-99, 99), 64) for _ in range(4)] for _ in range(6)]
    _, upper = halves(whole_cell(in_bernstein(series), -1, 60), "a")
    cell, _ = halves(upper, "d")
    s, t = 0.3, 0.8
    across, up = ([comb(n, k) * x**k * (1 - x) ** (n - k) for k in range(n + 1)] for n, x in ((5, s), (3, t)))
    assert across @ np.array(cell, float) @ up / 2**60 == pytest.approx(-chebval2d(s, t - 1, np.array(series, float)))


def test_a_phase_counts_at_least_as_much_as_its_pulse_ever_flips():
    generator = random.Random(1)
    for _ in range(60):
        area, rate, offset, a, b, c, d = (generator.randint(-20, 20) / 16 for _ in range(7))
        table = {"areas": [str(8 * area)], "phases": ["0"], "amplitudes": [str(rate)], "detunings": [str(offset)]}
        table |= {"area_unit": "radians", "phase_unit": "radians"}
        box = read_profile(Field({"pulses": table, "vary": "both", "entry": "transition", "radii": ["1"]}, "input"))
        sides = [sorted(ends) for ends in ((a, a + b / 4), (c, c + d / 4))]
        arc = phase_arc(box, Rectangle(*(Interval(*map(mpq, ends)) for ends in sides)))
        errors, detunings = (np.linspace(*ends, 5) for ends in sides)
        flips = [abs(product([(8 * area, 0, rate, offset)], x, y)[1, 0]) for x in errors for y in detunings]
        assert max(flips) - 1e-12 <= arc <= 1.000001
