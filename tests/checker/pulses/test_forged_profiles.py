"""Proofs about tables of pulses that the checker must refuse."""

import pytest
from forging import DELETE, changed, paths, refuses
from locations import STORED

from certqsp.checker import check, load

GENUINE = load(STORED / "pulses-range.proved.json")  # 90x 180y 90x stays above 0.999 for errors up to 10%
TABLE = "claim.polynomial.pulses"
ENCLOSURE = "evidence.enclosure"


def test_the_genuine_proof_says_what_it_is_about_and_rests_on():
    statement = check(GENUINE)
    assert statement.lines[1:] == (
        "let p be the transition probability |U10|^2 of S, where x is the relative amplitude error",
        "0.999 <= p on [-1/10, 1/10]",
    )
    assert {"pulses", "enclosures"} <= set(statement.parts) and "Arb" in statement.rests_on[0]


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        (f"{TABLE}.areas.1", "180.000000001", "outside it"),
        (f"{TABLE}.phases.2", "1", "outside it"),
        (f"{TABLE}.phase_unit", "radians", "outside it"),
        (f"{TABLE}.amplitudes", ["1", "1", "0.999"], "outside it"),
        (f"{TABLE}.detunings", ["0", "0.01", "0"], "outside it"),
        ("claim.polynomial.vary", "detuning", "outside it"),
        ("claim.polynomial.entry", "fidelity", "outside it"),
        (f"{ENCLOSURE}.coefficients.0", "1", "outside it"),
        (f"{ENCLOSURE}.radius", "0", "outside it"),
        (f"{ENCLOSURE}.span", ["-1/8", "1/8"], "outside it"),
        (f"{ENCLOSURE}.span", ["-100", "100"], "degree is too low"),
        (f"{ENCLOSURE}.span", ["0", "0"], "single point"),
        (f"{ENCLOSURE}.span", ["0", "inf"], "not finite"),
        (f"{ENCLOSURE}.span", ["1e20", "100000000000000000000.1"], "too far out"),
        (f"{ENCLOSURE}.coefficients", ["1"], "two coefficients"),
        (f"{ENCLOSURE}.coefficients", ["1"] * 5000, "more than"),
        ("claim.on", [["-1/10", "1/5"]], "beyond the enclosure"),
        ("claim.on", [["-1/10", "inf"]], "not finite"),
        ("claim.min", "0.9995", "negative|sign|cell|root|remainder"),
        ("evidence.pieces.0.min", {"rule": "unitary"}, "does not follow"),
        (f"{TABLE}.areas.0", ["acos", "2"], "undefined"),
        (f"{TABLE}.areas.0", "1e30", "too large"),
        (f"{TABLE}.phases.0", "x", "variable"),
        (f"{TABLE}.phases", ["0", "90"], "expected 3 entries"),
        (f"{TABLE}.areas", [], "1 to"),
        (f"{TABLE}.area_unit", "rz", "expected radians"),
        (f"{TABLE}.radii", ["1", "1", "1"], "unknown key"),
        ("claim.polynomial.convention", "wx", "unknown key"),
        (f"{ENCLOSURE}.basis", "monomial", "unknown key"),
        ("claim.derivative", 1, "unknown key"),
        ("claim.for", "every", "unknown key"),
        ("claim.kind", "membership", "not about pulses"),
    ],
)
def test_forgeries(path, value, complaint):
    refuses(changed(GENUINE, path, value), complaint)


def test_samples_alone_do_not_bound_the_profile():
    """A pulse of 3780° flips the qubit at each of the three points, and leaves it alone between them."""
    forged = changed(GENUINE, TABLE, {"areas": ["21"], "area_unit": "pi", "phases": ["0"], "phase_unit": "pi"})
    forged = changed(forged, ENCLOSURE, {"span": ["-2/7", "2/7"], "coefficients": ["1", "0", "0"], "radius": "1e-9"})
    refuses(forged, "degree is too low")


def test_the_interpolation_error_counts():
    """One pulse of 180° has p = cos(π/20)² at both ends of the span, but 1 between them."""
    forged = changed(GENUINE, TABLE, {"areas": ["1"], "area_unit": "pi", "phases": ["0"], "phase_unit": "pi"})
    flat = {"span": ["-1/10", "1/10"], "coefficients": ["0.97552825814757678606", "0"], "radius": "1e-9"}
    refuses(changed(forged, ENCLOSURE, flat), "outside it")


def test_a_later_claim_must_keep_to_the_span():
    wider = {"kind": "range", "on": [["-1", "1"]], "min": "0.999"}
    forged = changed(changed(GENUINE, "claim.also", [wider]), "evidence.also", [{"pieces": []}])
    refuses(forged, "beyond the enclosure")


def test_a_table_has_no_member():
    refuses(changed(changed(GENUINE, "claim.for", "some"), "claim.member", ["0"]), "no member")


def test_a_table_that_would_take_too_long():
    many = {"areas": ["0"] * 20_000, "area_unit": "pi", "phases": ["0"] * 20_000, "phase_unit": "pi"}
    long = changed(changed(GENUINE, TABLE, many), f"{ENCLOSURE}.coefficients", ["0"] * 4000)
    refuses(changed(long, "evidence.bits", 1000), "limits")


def test_a_long_table_is_held_to_its_last_pulse():
    """Cut into slices, the pulses are the same, but runs of them are interpolated."""
    sliced = {"areas": ["1"] * 360, "phases": ["0"] * 90 + ["90"] * 180 + ["0"] * 90}
    genuine = changed(GENUINE, TABLE, sliced | {"area_unit": "degrees", "phase_unit": "degrees"})
    assert check(genuine).verdict == "proved"
    refuses(changed(genuine, f"{TABLE}.areas.359", "1.000000000001"), "outside it")


def test_any_missing_key_or_wrong_type_is_refused():
    for path in paths(GENUINE):
        if not path[-1].isdigit():
            for value in (None, 1.5, "", [[]], DELETE):
                refuses(changed(GENUINE, path, value), ".")
