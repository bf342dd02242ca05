"""Designs without parity and complex targets, and their gqsp angles against plain matrix products."""

import numpy as np
import pytest

import certqsp
from certqsp import InputError

NO_PARITY = {"class_name": "bounded", "parity": "none"}
XS = np.cos(np.linspace(0, np.pi, 301))


def response(found, z):
    """z^-shift times the top left entry."""
    column = np.array([np.ones_like(z), np.zeros_like(z)])
    for k, (theta, phi, lam) in enumerate(found.angles.T):
        c, s = np.cos(theta), np.sin(theta)
        rotation = np.array([[np.exp(1j * (lam + phi)) * c, np.exp(1j * phi) * s], [np.exp(1j * lam) * s, -c]])
        column = rotation @ (column * np.array([z if k else np.ones_like(z), np.ones_like(z)]))
    return column[0] / z**found.shift


def worst_miss(found, f, xs):
    above = np.exp(1j * np.arccos(xs))
    return max(np.abs(response(found, z) - f(xs)).max() for z in (above, above.conj()))


@pytest.fixture(scope="module")
def evolution():
    return certqsp.approximate("exp(-12*i*x)", error=1e-6, **NO_PARITY)


def test_the_error_is_that_of_a_linear_program():
    design = certqsp.approximate("exp(x)/4", degree=5, **NO_PARITY)
    assert float(design.best_possible) == pytest.approx(1.1301e-5, rel=1e-3)
    assert float(design.error.upper) == pytest.approx(1.1301e-5, rel=1e-2)
    assert "10 steps" in design.notes["calls"]


def test_the_least_degree_may_have_either_parity():
    designs = [certqsp.approximate("exp(x)/4", error=error, **NO_PARITY) for error in (2e-5, 1e-5)]
    assert [design.degree for design in designs] == [5, 6]
    assert all("least degree" in design.notes for design in designs)


def test_a_threshold_away_from_zero_is_carried_to_its_angles():
    design = certqsp.approximate("(1-sign(x+1/2))/2", on=["-1:-0.7", "-0.3:1"], degree=21, **NO_PARITY)
    assert design.error.upper < 1.02 * design.best_possible
    found = certqsp.phases(design)
    assert (found.extra["convention"], found.shift, found.angles.shape) == ("gqsp", 21, (3, 43))
    miss = worst_miss(found, lambda x: x < -0.5, XS[np.abs(XS + 0.5) >= 0.2])
    assert 0.95 * design.error.lower < miss <= found.extra["target_error"].upper


def test_a_target_beyond_the_bound_is_refuted_at_a_negative_point():
    refuted = certqsp.approximate("exp(-x)", error=1e-3, **NO_PARITY)
    assert (refuted.verdict, refuted.witness.x) == ("refuted", -1)


def test_a_target_of_modulus_one(evolution, tmp_path):
    assert evolution.degree <= 26
    assert np.abs(evolution.polynomial(XS) - np.exp(-12j * XS)).max() <= evolution.error.upper <= 1e-6
    saved = tmp_path / "angles.npy"
    found = certqsp.phases(evolution, save=saved)
    assert worst_miss(found, lambda x: np.exp(-12j * x), XS) <= found.extra["target_error"].upper < 1.001e-6
    assert certqsp.verify(found, against=saved)
    assert certqsp.bound(saved, "-1:1", target="exp(-12*i*x)", error="1.001e-6")
    assert certqsp.bound(saved, "-1:1", target="exp(12*i*x)", error="1").verdict == "refuted"
    assert len(certqsp.plot(found).panels) == 3
    assert "x = (z + 1/z)/2" in certqsp.export(found, "latex").text


def test_a_complex_design_of_a_given_degree(evolution):
    design = certqsp.approximate("exp(-12*i*x)", degree=evolution.degree, **NO_PARITY)
    assert design.degree == evolution.degree and design.error.upper < 1.2e-6


@pytest.mark.parametrize(
    ("target", "f", "options", "weight"),
    [
        ("3/(x-i/2)", lambda x: 3 / (x - 0.5j), {}, lambda x: 1),
        ("exp(-3x)", lambda x: np.exp(-3 * x), {"relative": True}, lambda x: np.exp(3 * x)),
        ("exp(-3x)", lambda x: np.exp(-3 * x), {"weight": "2+x"}, lambda x: 2 + x),
    ],
)
def test_scales_and_weights_are_carried_to_the_angles(target, f, options, weight):
    design = certqsp.approximate(target, error=1e-4, rescale=True, **options, **NO_PARITY)
    assert 0.99 <= design.maximum.lower <= design.maximum.upper <= 1
    found = certqsp.phases(design)
    misses = weight(XS) * np.abs(response(found, np.exp(1j * np.arccos(XS))) / float(design.extra["scale"]) - f(XS))
    assert 0.95 * design.error.lower < misses.max() <= found.extra["target_error"].upper < 1.005e-4


def test_any_bounded_polynomial_has_gqsp_angles():
    found = certqsp.phases("(x + i*x^2)/2", "gqsp", class_name="bounded")
    assert worst_miss(found, lambda x: (x + 1j * x**2) / 2, XS) < 1e-12


@pytest.mark.parametrize(
    ("p", "f", "distance"),
    [
        ("1 + i*x", "exp(i*x)", abs(1 + 1j - np.exp(1j))),
        ("1", "exp(i*x)", abs(1 - np.exp(1j))),
        ("1 + i*x", "cos(x)", abs(1 + 1j - np.cos(1))),
        ("x", "i*x^3", 2**0.5),
        ("1 + i*x", "1 + i*x", 0),
    ],
)
def test_complex_distances(p, f, distance):
    error = certqsp.bound(p, "-1:1", target=f).error
    assert error.lower <= distance <= error.upper <= 1.001 * distance
    assert certqsp.bound(p, "-1:1", target=f, error=1.01 * distance)
    assert not distance or certqsp.bound(p, "-1:1", target=f, error=0.99 * distance).verdict == "refuted"


@pytest.mark.parametrize(
    ("target", "options", "complaint"),
    [
        ("exp(x)/4", {"class_name": "bounded"}, "parity='none'"),
        ("exp(i*x)", {"class_name": "bounded"}, "parity='none'"),
        ("exp(i*x)", NO_PARITY | {"on": "0:1"}, "must be -1:1"),
        ("exp(i*z)", NO_PARITY, "variable is x"),
        ("i*sign(x)", NO_PARITY, "for real numbers"),
    ],
)
def test_refusals(target, options, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.approximate(target, error=1e-3, **options)
