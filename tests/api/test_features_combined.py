"""Options of QSVT that must hold together, against plain NumPy."""

import json

import numpy as np
import pytest

import certqsp
from certqsp import InputError
from tests.api.test_without_parity import NO_PARITY, XS, response

GAPPED = XS[(XS <= 0.1) | (XS >= 0.5)]


@pytest.fixture(scope="module")
def inverse():
    return certqsp.approximate("1/x", class_name="bounded", on="1/3:1", relative=True, rescale=True, error=0.02)


@pytest.mark.parametrize(
    ("formula", "options", "xs", "f", "weight"),
    [
        ("2*exp(-2*i*x)", {"rescale": True}, XS, lambda x: 2 * np.exp(-2j * x), 1),
        ("exp(-x-1)", {"relative": True}, XS, lambda x: np.exp(-x - 1), np.exp(XS + 1)),
        (
            "Heaviside(x-0.3)",
            {"on": ["-1:0.1", "0.5:1"], "weight": [1, 3]},
            GAPPED,
            lambda x: x > 0.3,
            1 + 2 * (GAPPED > 0.3),
        ),
        ("sign(x-0.3)", {"on": ["-1:0.1", "0.5:1"]}, GAPPED, lambda x: np.sign(x - 0.3), 1),
    ],
)
def test_gqsp_angles_of_few_bits_keep_the_measure_of_their_design(formula, options, xs, f, weight):
    design = certqsp.approximate(formula, error=0.03, **options, **NO_PARITY)
    found = certqsp.phases(design, bits=16)
    scale = float(found.extra.get("scale", 1))
    miss = (weight * np.abs(response(found, np.exp(1j * np.arccos(xs))) / scale - f(xs))).max()
    assert miss <= found.extra["target_error"].upper < 1.1 * miss


@pytest.mark.parametrize("ending", ["json", "csv", "npy"])
def test_saved_angles_state_the_scale_and_bound_points_to_it(inverse, ending, tmp_path):
    path = tmp_path / f"angles.{ending}"
    found = certqsp.phases(inverse, "pennylane-qsvt", save=path)
    scale = str(float(inverse.extra["scale"]))
    assert scale.encode() in path.read_bytes() and certqsp.verify(found, against=path)
    missed = certqsp.bound(path, "1/3:1", target="1/x", relative=True, error=0.02)
    assert missed.verdict == "refuted" and f"{scale}*(F)" in missed.notes["scale"]
    assert certqsp.bound(path, "1/3:1", target=f"{scale}*(1/x)", relative=True, error=0.02)


def test_saved_coefficients_include_the_scale_that_they_state(tmp_path):
    path = tmp_path / "design.json"
    certqsp.approximate("3x", class_name="bounded", rescale=True, degree=1, save=path)
    saved = json.loads(path.read_text())
    assert saved["coefficients"][1] == pytest.approx(3 * saved["scale"])
    assert "not multiplied or divided by the scale" in certqsp.bound(path, "0:1").reading


def test_a_column_of_scales_is_not_passed_over_unasked():
    for table in ("coef,scale\n1,2\n3,4\n", {"coef": [1, 3], "scale": [2, 4]}):
        with pytest.raises(InputError, match="multiply it in"):
            certqsp.bound(table, "0:1")
        assert certqsp.bound(table, "0:1", select="coef").maximum.upper == 4


def test_an_error_in_the_angles_is_about_the_angles_of_a_proof(inverse):
    found = certqsp.phases(inverse, "pennylane-qsvt")
    assert certqsp.bound(found, "-1:1", max=1, angle_error=1e-6).reading.startswith(f"{len(found.angles)} phases")
    assert "not its phases" in certqsp.bound(found, "-1:1", max=1).reading


def test_the_gqsp_angles_of_a_proof_keep_their_shift():
    found = certqsp.phases(certqsp.approximate("exp(-i*x)", error=1e-3, **NO_PARITY))
    assert certqsp.bound(found, "-1:1", target="exp(-i*x)", error=2e-3, angle_error=1e-6)
    assert certqsp.bound(found, "-1:1", target="exp(i*x)", error=1, convention="gqsp").verdict == "refuted"


def test_verify_says_why_decimals_are_not_the_angles_of_few_bits(inverse, tmp_path):
    path = tmp_path / "angles.json"
    assert "unit='pi'" in certqsp.verify(certqsp.phases(inverse, "wx", bits=9, save=path), against=path).message
    assert certqsp.verify(certqsp.phases(inverse, "wx", bits=9, unit="pi", save=path), against=path)


def test_a_python_function_may_be_complex():
    design = certqsp.approximate(lambda x: np.exp(-3j * x), error=1e-4, **NO_PARITY)
    assert np.abs(design.polynomial(XS) - np.exp(-3j * XS)).max() <= design.error.upper <= 1e-4
    with pytest.raises(InputError, match="but its formula"):
        certqsp.approximate(lambda x: np.exp(1j * x) / (1 if isinstance(x, float) else 2), error=0.1, **NO_PARITY)


@pytest.mark.parametrize(
    "weight", [np.polynomial.Polynomial([1, 2]), np.poly1d([2, 1]), np.polynomial.Chebyshev([2, 1], domain=[0, 1])]
)
def test_a_weight_may_be_a_numpy_polynomial(weight):
    assert float(certqsp.bound("x", "0:1", target="x^2", weight=weight).error) == pytest.approx(0.52815, abs=1e-4)


def test_a_relative_error_from_a_table_is_that_from_its_broken_line():
    xs, ys = np.array([0, 1, 2, 4, 5, 8]) / 8, np.array([1, 3, 2, 0.5, 4, 1])
    grid = np.linspace(0, 1, 801)
    expected = np.abs((1 + grid) / np.interp(grid, xs, ys) - 1).max()
    assert float(certqsp.bound("1 + x", "0:1", target={"x": xs, "y": ys}, relative=True).error) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("terms", "p"),
    [({"T1": 1.25, "T3": -0.25}, "2x - x^3"), ('{"1": 1, "x^2": -3}', "1 - 3x^2"), ({"T2": 1}, "2x^2 - 1")],
)
def test_coefficients_under_the_names_of_their_terms(terms, p):
    assert certqsp.bound(terms, "-1:1", target=p, error=0)


def test_complex_coefficients_point_to_gqsp():
    with pytest.raises(InputError, match="gqsp"):
        certqsp.phases([0, 0.5j], class_name="bounded")


def test_the_picture_of_angles_shows_their_own_distance_from_the_target(inverse):
    pytest.importorskip("matplotlib")
    assert "|p2/s - f|/|f|" in certqsp.plot(certqsp.phases(inverse, "wx", bits=12)).panels[-1].title
