import math
import random
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from families import X, bernstein_step, breaks, fixed_point, grover, random_sequence, value
from flint import arb, arb_poly, fmpq, fmpq_poly

import certqsp
from certqsp.algebra.bases import BASES, to_coefficients

RIPPLE = "0 3.66667 -36.4444 119.111 -142.222 56.8889"


def printed(p, basis, digits, style="e", length=None):
    with localcontext(prec=200):
        numbers = [Decimal(int(c.p)) / Decimal(int(c.q)) for c in to_coefficients(p, basis, length)]
        return ["0" if c == 0 and style == "e" else f"{c:.{digits - (style == 'e')}{style}}" for c in numbers]


def check_member(result, texts, basis):
    """The member is in the class, rounds to the texts, and is as near the input as reported."""
    assert result.verdict == "proved" and certqsp.certify(result.coefficients, result.class_name)
    member = fmpq_poly([fmpq(c.numerator, c.denominator) for c in result.coefficients])
    for c, text in zip(to_coefficients(member, basis, len(texts)), texts):
        half = Fraction(10) ** Decimal(text).as_tuple().exponent / 2 if "." in text else 0
        assert abs(Fraction(str(c)) - Fraction(text)) <= half
    assert certqsp.verify(result, against=texts, basis=basis, rounded=True)


@pytest.mark.parametrize("basis", ["monomial", "shifted-chebyshev"])
@pytest.mark.parametrize("digits", [6, 17])
@pytest.mark.parametrize("p", [fixed_point(51), random_sequence(50), grover(25), bernstein_step(21)])
def test_rounded_members_and_their_misprints(p, basis, digits):
    texts = printed(p, basis, digits)
    result = certqsp.certify(texts, basis=basis, rounded=True)
    assert result.class_name == "QP"[p.degree() % 2]
    check_member(result, texts, basis)
    k = max(range(len(texts)), key=lambda k: abs(float(texts[k])))
    texts[k] = str(-Decimal(texts[k]))
    result = certqsp.certify(texts, result.class_name, basis=basis, rounded=True)
    assert result.verdict == "refuted" and result.notes["hint"].startswith(f"coefficient {k} ")


@pytest.mark.parametrize("seed", range(24))
def test_any_basis_style_and_padding(seed):
    rng = random.Random(seed)
    p = rng.choice([random_sequence(rng.randint(1, 28), seed), grover(rng.randint(1, 20))])
    basis = BASES[seed % 4]
    texts = printed(p, basis, rng.randint(6, 17), rng.choice("ef"), p.degree() + rng.choice([1, 2]))
    result = certqsp.certify(texts, "QP"[p.degree() % 2], basis=basis, rounded=True)
    assert result.verdict == "proved"
    if result.coefficients:
        check_member(result, texts, basis)


def test_the_distance_to_the_input():
    result = certqsp.certify(RIPPLE, rounded=True)
    given = [Fraction(text) for text in RIPPLE.split()]
    seen = max(abs(value(result.coefficients, Fraction(k, 200)) - value(given, Fraction(k, 200))) for k in range(201))
    assert result.error.lower * 0.99 <= seen <= result.error.upper


def test_a_refutation_that_needs_several_points():
    """Each condition can be met alone, but q(1) = 0 forces q(1/2) >= 4.05/4."""
    result = certqsp.certify("0 4.1 -4.1", rounded=True)
    assert result.verdict == "refuted" and len(result.proof["evidence"]["points"]) > 1 and result.witness is None


def test_digits_that_fix_nothing_are_flagged():
    p = fixed_point(31)
    assert "nothing" in certqsp.certify(printed(p, "monomial", 8), rounded=True).notes["accuracy"]
    basis = "shifted-chebyshev"
    assert "WARNING" not in certqsp.certify(printed(p, basis, 8), basis=basis, rounded=True).notes["accuracy"]


def test_floats_take_a_tolerance():
    floats = np.array([float(c) for c in to_coefficients(fixed_point(21), "shifted-chebyshev")])
    plain = certqsp.certify(floats, basis="shifted-chebyshev")
    assert plain.verdict == "refuted" and "`tolerance`" in plain.notes["hint"]
    assert certqsp.certify(floats, basis="shifted-chebyshev", tolerance="1e-15")
    with pytest.raises(certqsp.InputError, match="`tolerance`"):
        certqsp.certify(floats, rounded=True)


def test_exact_input_stays_exact():
    assert certqsp.certify("0 0 3 -2", rounded=True).witness.x == -1
    assert certqsp.certify([0.999], parity="odd", tolerance="0.01").coefficients == (0, 1)


def test_hints():
    assert "`rounded=True`" in certqsp.certify(RIPPLE).notes["hint"]
    assert "hint" not in certqsp.certify("0.0 0.7").notes
    assert "`basis='monomial'` and `descending=True`" in certqsp.certify("6 -15 10 0 0 0").notes["reading"]
    assert "basis='bernstein'" in certqsp.certify("0 0 0 1 1 1", "P").notes["reading"]
    assert "basis='shifted-chebyshev'" in certqsp.certify("0.5 0.5").notes["reading"]
    assert "reading" not in certqsp.certify("3 5 7").notes


@pytest.mark.parametrize(("middle", "verdict"), [("3.89", "proved"), ("3.91", "undecided"), ("4.11", "refuted")])
def test_balls_are_decided_up_to_the_edge(middle, verdict):
    assert certqsp.certify(["0", f"{middle} +/- 0.1", f"-{middle} +/- 0.1"], "Q").verdict == verdict


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("name", ["P", "P-strict"])
def test_balls_about_an_inner_member(basis, name):
    balls = [f"{c} +/- 1e-9" for c in to_coefficients((X + bernstein_step(9)) / 2, basis)]
    result = certqsp.certify(balls, name, basis=basis)
    assert result and certqsp.verify(result, against=balls, basis=basis)


def test_balls_about_a_touching_member():
    result = certqsp.certify(arb_poly([arb(c, 1e-12) for c in grover(5).coeffs()]))
    assert result.verdict == "undecided" and "some choices meet the claim" in result.summary


@pytest.mark.parametrize(
    ("text", "verdict", "assumes"),
    [
        ("x/pi + (1 - 1/pi) x^3", "proved", True),
        ("0, pi, -pi", "proved", True),
        ("x(1-x)((x - 1/pi)^2 + 1e-100)", "proved", True),
        ("x(1-x)((x - 1/pi)^2 - 1e-100)", "refuted", False),
        ("x (1 + 1e-500 pi)", "refuted", False),
        ("x(1-x)(x - 1/pi)^2", "undecided", False),
    ],
)
def test_constants(text, verdict, assumes):
    result = certqsp.certify(text)
    assert result.verdict == verdict and ("SymPy" in str(result.notes)) == assumes
    if verdict == "undecided":
        assert "`tolerance`" in result.summary and certqsp.verify(certqsp.certify(text, tolerance="1e-20"), text)
    else:
        assert any("Arb" in item for item in certqsp.verify(result, against=text).rests_on)


def test_a_witness_for_constants():
    x = certqsp.certify("2pi x(1-x)").witness.x
    assert breaks("Q", x, 2 * math.pi * x * (1 - x))


def test_extremes_with_constants():
    result = certqsp.bound("2 sqrt(1/pi) x - x^2", "0:1", digits=30)
    assert result.minimum.lower <= 0 <= result.minimum.upper < 1e-50
    assert float(result.maximum.lower) == pytest.approx(1 / math.pi, abs=1e-15)
    assert result.maximum.upper < result.maximum.lower + Fraction(1, 10**29)


def test_bounds_on_inexact_input():
    assert certqsp.bound("pi x", "0:1", max="3.1416") and not certqsp.bound("pi x", "0:1", max="3.1415")
    assert certqsp.bound("(1 +/- 0.1) x^2", "-inf:inf", min=0)
    verdicts = [certqsp.bound("0.30 1.0", "0:1", max=top, rounded=True).verdict for top in ("1.25", "1.24")]
    assert verdicts == ["proved", "refuted"]


@pytest.mark.parametrize(("degree", "digits"), [(29, 15), (38, 13)])
def test_a_member_that_meets_every_bound(degree, digits):
    """Grover's p'(0) is the greatest in the class, so its printed digits leave almost no room in any direction."""
    texts = printed(grover(degree), "monomial", digits)
    check_member(certqsp.certify(texts, rounded=True), texts, "monomial")
