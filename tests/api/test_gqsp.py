"""`phases`, `certify` and `bound` for generalised QSP, against plain matrix products."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest
from numpy.polynomial import Polynomial
from support.gqsp_products import POINTS, random_angles, top_left

import certqsp

CIRCLE = np.exp(2j * np.pi * np.arange(4096) / 4096)
RANDOM = np.random.default_rng(1).normal(size=(300, 2)) @ [1, 1j] / 90
SMALL = [0.1, 0.2j, -0.3, 0.1 + 0.1j]


@pytest.mark.parametrize(
    ("given", "coefficients"),
    [
        ("0", [0]),
        ("-1", [-1]),
        ("z^40", [0] * 40 + [1]),
        ("(3 + 4*i)/5*z^2", [0, 0, 0.6 + 0.8j]),
        ("(1 + z)/2", [0.5, 0.5]),
        ("z*(1 + i*z^5)/2", [0, 0.5, 0, 0, 0, 0, 0.5j]),
        ("((1 + z)/2)^30", [comb(30, k) / 2**30 for k in range(31)]),
        ("(-1 + 9z^2 + 16z^3 + 9z^4 - z^6)/32", np.array([-1, 0, 9, 16, 9, 0, -1]) / 32),
        ([0.5, 0.25, 0, 0], [0.5, 0.25]),
        (RANDOM, RANDOM),
    ],
    ids=range(10),
)
def test_the_angles_give_the_polynomial(given, coefficients):
    result = certqsp.phases(given, class_name="circle")
    assert result.error.upper < 1e-12 and result.angles.shape == (3, len(coefficients))
    assert np.abs(top_left(result.angles) - Polynomial(coefficients)(POINTS)).max() < result.error.upper + 1e-13
    assert [[Fraction(text) for text in row] for row in result.phases] == result.angles.tolist()


def test_a_long_polynomial_with_a_margin():
    c = np.exp(1j * np.arange(601) ** 2 / 200) / 60
    result = certqsp.phases(c, "gqsp")
    assert np.abs(top_left(result.angles) - Polynomial(c)(POINTS)).max() < 1e-12


@pytest.mark.parametrize(
    "given", [[Fraction(1, 2), 0, Fraction(1, 2)], [Fraction(1, 3), Fraction(1, 7), Fraction(-1, 5)]]
)
def test_many_digits(given):
    result = certqsp.phases(given, "gqsp", digits=40)
    with mpmath.workdps(60):
        z = mpmath.expj(1)
        upper, lower = 1 / z, 0
        for theta, phi, _ in zip(*(map(mpmath.mpf, row) for row in result.phases)):
            cos, sin = mpmath.cos(theta), mpmath.sin(theta)
            upper, lower = mpmath.expj(phi) * (cos * z * upper + sin * lower), sin * z * upper - cos * lower
        assert abs(upper - sum(z**k * c.numerator / c.denominator for k, c in enumerate(given))) < 1e-40
    assert result.error.upper < 1e-40 and "doubles" in result.notes
    assert certqsp.verify(result, result.angles, convention="gqsp")


@pytest.mark.parametrize(("unit", "radians"), [("degrees", np.pi / 180), ("pi", np.pi)])
def test_other_units(unit, radians):
    angles = certqsp.phases(SMALL, "gqsp", unit=unit).angles
    assert np.abs(top_left(angles * radians) - Polynomial(SMALL)(POINTS)).max() < 1e-12


@pytest.mark.parametrize("name", ["a.npy", "a.txt", "a.csv", "a.json"])
@pytest.mark.parametrize("given", [SMALL, SMALL[:3], [0.5]], ids=len)
def test_saved_angles_are_the_angles_proved(name, given, tmp_path):
    result = certqsp.phases(given, "gqsp", unit="pi", save=tmp_path / name)
    assert certqsp.verify(result, tmp_path / name).statement[-1].endswith("are those given to compare")
    assert certqsp.verify(result, given) and not certqsp.verify(result, result.angles, convention="gqsp")


def test_proofs_and_json_output_are_read_back():
    result = certqsp.phases(SMALL, "gqsp")
    for source in (result, result.to_json()):
        assert np.abs(certqsp.response(source).polynomial.coef - SMALL).max() < 1e-12
    about_angles = certqsp.certify(result, convention="gqsp")
    assert certqsp.bound(about_angles, "circle", target=SMALL, error="1e-12")


def test_a_design_carries_its_target(cli, tmp_path):
    cli("approximate", "exp(-5*i*(z + 1/z)/2)", "--class", "circle", "--error", "1e-6", "-o", "design.json")
    result = certqsp.phases(tmp_path / "design.json")
    target = CIRCLE**result.shift * np.exp(-5j * CIRCLE.real)
    lower, upper = result.extra["target_error"]
    assert 0.99 * lower < np.abs(top_left(result.angles, CIRCLE) - target).max() <= upper < 1.01e-6
    assert any("exp(" in line for line in certqsp.verify(result).statement)


def test_a_distance_on_the_circle_is_a_design_too():
    result = certqsp.phases(certqsp.bound("(1 + z + z^2/2)/3", "circle", target="exp(z)/3"))
    lower, upper = result.extra["target_error"]
    assert upper - 1e-5 < lower <= (np.e - 2.5) / 3 <= upper


def test_negative_powers_are_cleared():
    result = certqsp.phases("(z + 1/z)/3", "gqsp")
    assert result.shift == 1 and np.abs(top_left(result.angles) - (POINTS**2 + 1) / 3).max() < 1e-12


def test_a_polynomial_outside_the_class_is_refuted():
    result = certqsp.phases("0.6 + 0.6*i*z", "gqsp")
    assert result.verdict == "refuted" and 0.83 < result.extra["scale"] <= 1 / 1.2


def test_the_maximum_and_the_distance():
    angles = random_angles(6)
    values = top_left(angles, CIRCLE)
    for result in (certqsp.certify(angles, convention="gqsp"), certqsp.bound(angles, "circle", convention="gqsp")):
        assert result.maximum.lower - 1e-4 < np.abs(values).max() <= result.maximum.upper
    other = random_angles(4, seed=1)
    targets = [
        ({"target": "exp(z)/3"}, np.exp(CIRCLE) / 3),
        ({"target": "1/z"}, 1 / CIRCLE),
        ({"target": other, "target_convention": "gqsp"}, top_left(other, CIRCLE)),
    ]
    for options, target in targets:
        error = certqsp.bound(angles, "circle", convention="gqsp", **options).error
        assert error.lower - 1e-4 < np.abs(values - target).max() <= error.upper


def test_a_target_that_is_met_exactly():
    assert certqsp.bound("z/2", "circle", target="z/2", error="1e-3")
    assert certqsp.bound("[[pi/4, pi/4], [0, 0], 0]", "circle", convention="gqsp", target="(1 + z)/2", error="1e-20")


def test_a_touching_entry_is_in_the_class():
    assert certqsp.certify("[[pi/4, pi/4], [0, 0], [0, 0]]", convention="gqsp").maximum.upper == 1


@pytest.mark.parametrize(
    ("spoil", "factor", "words"),
    [
        (np.degrees, 1, "unit='degrees'"),
        (lambda a: a * [[2], [1], [1]], 1, "every θ halved"),
        (lambda a: a / 2, 1, "the angles doubled"),
        (lambda a: a[[1, 0, 2]], 1, "θ and φ exchanged"),
        (np.array, -1, "the target negated"),
        (np.array, 2j, "multiplied by -0.5j "),
    ],
)
def test_hints(spoil, factor, words):
    angles = spoil(certqsp.phases(SMALL, "gqsp").angles)
    result = certqsp.bound(angles, "circle", convention="gqsp", target=np.multiply(SMALL, factor), error="1e-9")
    assert result.verdict == "refuted" and words in result.notes["hint"]


@pytest.mark.parametrize("target", ["1e400*z", "1e200*z", "1e-160*z", "1e-400*z"])
def test_a_target_beyond_doubles_is_refuted(target):
    assert certqsp.bound(random_angles(2), "circle", convention="gqsp", target=target, error=1e-9).verdict == "refuted"


def test_questions_that_do_not_fit():
    angles = random_angles(4)
    with pytest.raises(certqsp.InputError, match="on the unit circle"):
        certqsp.bound(angles, "0:1", convention="gqsp")
    with pytest.raises(certqsp.InputError, match="the class circle, not P"):
        certqsp.certify(angles, "P", convention="gqsp")
    with pytest.raises(certqsp.InputError, match="cannot be compared"):
        certqsp.bound(angles, "circle", convention="gqsp", target="0 1", target_convention="wx")
    with pytest.raises(certqsp.InputError, match="radians, degrees, pi"):
        certqsp.phases("z/2", "gqsp", unit="rz")
    with pytest.raises(certqsp.InputError, match="class_name='circle'"):
        certqsp.phases("i*z/2")
    with pytest.raises(certqsp.InputError, match="not a polynomial; response"):
        certqsp.phases(certqsp.certify(angles, convention="gqsp"))
    with pytest.raises(certqsp.InputError, match="the value is masked"):
        certqsp.response([np.ma.masked_less([1.0, -1.0], 0)] * 3, "gqsp")
    with pytest.raises(certqsp.InputError, match="or nlft-gqsp, not wx"):
        certqsp.phases("z/2", "wx", class_name="circle")
