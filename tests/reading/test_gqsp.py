"""The layouts in which the angles of generalised QSP come."""

import json

import numpy as np
import pytest
from locations import ROOT
from support.gqsp_products import POINTS, random_angles, top_left
from support.reading import saved

import certqsp


def as_solvers_give(count):
    angles = random_angles(count)
    angles[2, 1:] = 0
    return angles


LAYOUTS = {
    "array": lambda a: a,
    "tuple of arrays": tuple,
    "nested lists": lambda a: a.tolist(),
    "two lists and a number": lambda a: (a[0], a[1], a[2, 0]),
    "the same, printed": lambda a: repr((a[0], a[1], a[2, 0])),
    "the same, as JSON": lambda a: json.dumps([*a[:2].tolist(), a[2, 0]]),
    "printed tuple": lambda a: repr(tuple(a)),
    "npy": lambda a: saved(np.save, a),
    "npz": lambda a: saved(np.savez, thetas=a[0], phis=a[1], lambd=a[2, 0]),
    "rows of text": lambda a: saved(np.savetxt, a),
    "named columns": lambda a: saved(np.savetxt, a[::-1].T, delimiter=",", header="lambda,phi,theta", comments=""),
    "named lists": lambda a: json.dumps({"phi": list(a[1]), "theta": list(a[0]), "lambda": a[2, 0], "degree": 1}),
    "in a record": lambda a: {"angles": a, "error": 1e-9},
    "in degrees": lambda a: {"unit": "degrees", "run": {"angles": np.degrees(a).tolist()}},
}


@pytest.mark.parametrize("count", [1, 2, 3, 70])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout(layout, count):
    angles = as_solvers_give(count)
    select = "run" if layout == "in degrees" else None
    result = certqsp.response(LAYOUTS[layout](angles), "gqsp", select=select)
    assert np.abs(result.polynomial(POINTS) - top_left(angles)).max() < 1e-6


def test_a_file_whose_polynomial_is_known():
    expected = [
        0.00832028 + 0.01859164j,
        0.10008727 - 0.15996575j,
        -0.60125675 + 0.33017854j,
        -0.26962442 + 0.18115114j,
    ]
    result = certqsp.response(ROOT / "tests" / "cases" / "gqsp_angles.npy", "gqsp")
    assert np.abs(result.polynomial.coef - expected).max() < 1e-8


def test_a_source_may_state_the_convention():
    angles = random_angles(3)
    for source in (
        {"convention": "gqsp", "phases": angles.tolist()},
        saved(np.savetxt, angles, header="convention: gqsp"),
    ):
        assert np.abs(certqsp.response(source).polynomial(POINTS) - top_left(angles)).max() < 1e-12
        assert certqsp.certify(source).class_name == "circle"
        with pytest.raises(certqsp.InputError, match="states the three lists of gqsp"):
            certqsp.response(source, "wx")


@pytest.mark.parametrize(
    ("source", "options", "complaint"),
    [
        (as_solvers_give(5).T, {}, "5 rows of 3; if its columns"),
        (as_solvers_give(5).T.tolist(), {}, "5 rows of 3; if its columns"),
        (as_solvers_give(3).T, {}, "the rows or the columns"),
        (np.ones((2, 5)), {}, "2×5 numbers"),
        ("1 2 3 4 5 6", {}, "6 numbers"),
        (([1, 2], [1, 2, 3], 0), {}, "2, 3 and 1 entries"),
        (([1, 2], [1, 2j], 0), {}, "entry 2 of phi must be one real number"),
        ({"theta": [1], "phi": [2], "lbd": 0}, {}, "nlft-qsp's"),
        ({"theta": [1, 2], "phi": [2, 3]}, {}, "named theta, phi and lambda"),
        ("k,theta,phi,lambda\n1,1,2,0\n0,1,2,0", {}, "must count up"),
        ({"convention": "wx", "phases": [1, 2, 3]}, {}, "contradicts"),
        ("z/2", {}, "holds a variable"),
        (np.ones((3, 2)), {"entry": "real"}, "does not apply"),
        (np.ones((3, 2)), {"unit": "rz"}, "radians, degrees, pi"),
        (np.ones((3, 2)), {"basis": "chebyshev"}, "monomial"),
        (np.ones((3, 2)), {"select": "[:1]"}, "read whole"),
    ],
)
def test_what_is_refused(source, options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.response(source, "gqsp", **options)


def test_a_square_that_fits_either_way_says_how_it_was_read():
    angles = np.array([[0.1, 0.2, 1.2], [-3.1, 0, 0], [3.1, 0, 0]])
    result = certqsp.response(angles, "gqsp")
    assert np.abs(result.polynomial(POINTS) - top_left(angles)).max() < 1e-12
    assert "the rows of these 3×3 numbers, not as the columns" in result.reading
