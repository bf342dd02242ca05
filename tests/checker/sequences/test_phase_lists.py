"""What the checker may and may not conclude from a list of phases."""

import math
import random

import numpy as np
import pytest
from flint import acb, arb
from forging import changed, polynomial, proof, refuses
from gmpy2 import mpq, mpz
from support.small_proofs import UNITARY, fractions, in_p, sequence

import certqsp
from certqsp.checker import check
from certqsp.checker.enclosures import phases
from certqsp.checker.enclosures.balls import ball
from certqsp.checker.sequences.products import response

AT_MOST_2 = {"kind": "range", "on": [["0", "1"]], "max": "2"}


@pytest.mark.parametrize("phase", ["x", ["acos", "2"], ["sqrt", "-1"], ["/", "1", "0"]])
def test_unitarity_needs_real_phases(phase):
    assert check(in_p(sequence("0", "pi"))).verdict == "proved"
    refuses(in_p(sequence("0", phase)), "undefined|variable")


def test_unused_bits_are_still_read():
    refuses(changed(in_p(sequence("0", "1")), "evidence.bits", "many"), "integer")


def test_unequal_radii_are_not_printed_as_the_largest():
    assert "within 1 of" in check(in_p(sequence("0", "0", radii=["1", "1"]))).lines[0]
    assert "within the radii of the digest" in check(in_p(sequence("0", "0", radii=["1", "0"]))).lines[0]


@pytest.mark.parametrize(
    "keys",
    [{"derivative": 1}, {"for": "every"}, {"assuming": []}, {"strict": True}, {"member": ["0", "0"]}],
)
def test_keys_that_do_not_go_with_phases(keys):
    refuses(in_p(sequence("0", "0"), **keys), "claim")


def test_phases_bound_nothing_beyond_their_interval():
    claim = AT_MOST_2 | {"polynomial": sequence("0", "0"), "on": [["0", "3"]]}
    refuses(proof(claim, {"bits": 64, "pieces": [{"max": UNITARY}]}), "out of range")


def test_a_refutation_needs_only_its_point_in_their_interval():
    claim = {"kind": "range", "holds": False, "polynomial": sequence("0", "0"), "on": [["0", "3"]], "max": "1/2"}
    assert check(proof(claim, {"bits": 64, "rule": "point", "x": "1"})).verdict == "refuted"
    refuses(proof(claim, {"bits": 64, "rule": "point", "x": "2"}), "out of range")


def shaped(phases, shape):
    """With the inner phases mirrored, or so but for the one beside the middle."""
    inner = phases[1:-1]
    if shape != "plain":
        inner = [inner[min(k, len(inner) - 1 - k)] for k in range(len(inner))]
    if shape == "nearly mirrored" and inner:
        inner[len(inner) // 2 - 1] += 1
    return [phases[0], *inner, *phases[1:][-1:]]


@pytest.mark.parametrize("any_order", [False, True])
@pytest.mark.parametrize("shape", ["plain", "mirrored", "nearly mirrored"])
@pytest.mark.parametrize("steps", [0, 1, 2, 7, 10, 11, 20, 37])
def test_responses_hold_their_entry_at_low_precision(steps, shape, any_order):
    angles, bits = [ball(phase).mid() for phase in shaped(fractions(random.Random(steps), steps + 1), shape)], 16
    pairs = [tuple(mpz(int(float(f * 2**bits) // 1)) - 1 for f in (phase.cos(), phase.sin())) for phase in angles]
    a, s, top, side = arb(3) / 5, acb(0, arb(4) / 5), acb(0, angles[0]).exp(), acb(0)
    for phase in angles[1:]:
        top, side = (top * a + side * s) * acb(0, phase).exp(), (top * s + side * a) * acb(0, -phase).exp()
    entries = {"real": top.real, "imag": top.imag, "survival": abs(top) ** 2, "transition": 1 - abs(top) ** 2}
    for entry, true in entries.items():
        series, radius = response(pairs, bits, entry, any_order)
        assert abs(ball(series(mpq(16, 25) if entry == "transition" else mpq(3, 5))) - true) < ball(radius)


def reference_product(pairs, bits, is_first=True):
    """As the format words it, on lists."""
    if len(pairs) == 1:
        return [[part] if is_first else [0, part] for part in pairs[0]]
    middle = len(pairs) // 2
    f, g, u, v = (
        np.array(part, dtype=object)
        for part in (
            *reference_product(pairs[:middle], bits, is_first),
            *reference_product(pairs[middle:], bits, False),
        )
    )
    times = np.convolve
    return (times(f, u) - times(g, v[::-1])) >> bits, (times(f, v) + times(g, u[::-1])) >> bits


@pytest.mark.parametrize("count", [2, 3, 4, 5, 12, 23])
def test_without_leave_the_product_is_the_reference_to_the_last_bit(count):
    angles, bits = shaped(fractions(random.Random(count), count), "mirrored"), 20
    pairs = [(mpz(math.cos(phase) * 2**bits), mpz(math.sin(phase) * 2**bits)) for phase in angles]
    for entry, powers in zip(("real", "imag"), reference_product(pairs, bits)):
        expected = [sum(c for j, c in enumerate(powers) if abs(2 * j - count + 1) == k) for k in range(count)]
        series = response(pairs, bits, entry)[0]
        assert [series[k] * 2**bits for k in range(count)] == expected


@pytest.mark.parametrize("convention", ["wx", "reflection"])
def test_leave_to_take_any_order_does_not_make_a_list_symmetric(convention):
    """Each list is compared with the response that the reference product gave for the mirrored one."""
    texts = [str(phase) for phase in shaped(fractions(random.Random(1), 22), "mirrored")]
    series = certqsp.response(texts, convention, entry="real", basis="chebyshev").proof["claim"]["centre"]
    claim = {"kind": "distance", "on": [["-1", "1"]], "upper": "1e-6", "target": series}
    claim["polynomial"] = sequence(*texts, entry="real") | {"convention": convention}
    genuine = proof(claim, {"bits": 64, "any_order": True, "covers": [{"rule": "coefficients"}]})
    assert check(genuine).verdict == "proved"
    refuses(changed(genuine, "evidence.any_order", "yes"), "true or false")
    for k in (0, 1, 10, 11, 20, 21):
        refuses(changed(genuine, "claim.polynomial.phases", [*texts[:k], "1/1000", *texts[k + 1 :]]), "too large")


def test_an_amplitude_has_no_class():
    """Im U00 is 0 for these phases, and so is not 1 at x = 1."""
    refuses(in_p(sequence("0", "0", entry="imag")), "only a transition")


@pytest.mark.parametrize(("steps", "name", "holds"), [(1, "Q", True), (2, "P", True), (1, "P", False), (2, "Q", False)])
def test_the_number_of_steps_decides_the_class(steps, name, holds):
    forged = changed(in_p(sequence(*["0"] * (steps + 1))), "claim.class", name)
    assert check(changed(forged, "claim.holds", not holds))
    refuses(changed(forged, "claim.holds", holds), "other parity")


def test_two_responses_are_compared_only_in_one_variable():
    """Each is x, but the one x is sin²(θ/2) and the other cos(θ/2)."""
    certain = {"rule": "descartes", "cuts": []}
    claim = {"kind": "distance", "on": [["0", "1"]], "upper": "1e-6", "target": sequence("0", "0", entry="real")}
    evidence = {
        "bits": 64,
        "target": polynomial(0, 1, basis="chebyshev") | {"radius": "1e-9"},
        "covers": [{"cuts": [], "pieces": [{"signs": [], "min": certain, "max": certain}]}],
    }
    genuine = proof(claim | {"polynomial": sequence("0", "0", entry="real")}, evidence)
    assert check(genuine).verdict == "proved"
    refuses(changed(genuine, "claim.polynomial.entry", "transition"), "different variables")


def test_a_cosine_that_is_too_rough_is_not_used(monkeypatch):
    """No proof can take away the guard bits, so the test does."""
    genuine = certqsp.bound("0.1 0.2", "0:1", max="1/2", convention="wx", entry="imag").proof
    monkeypatch.setattr(phases, "GUARD_BITS", -8)
    refuses(genuine, "not accurate enough")
