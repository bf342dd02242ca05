"""Python floats such as 0.3, which are not their decimals."""

import numpy as np
import pytest

import certqsp


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: certqsp.bound("3x/10", (0, 1), max=0.3), "(0.3)"),
        (lambda: certqsp.bound("x", [(0, 0.1)], max="1/10"), "(0.1)"),
        (lambda: certqsp.bound("3z/10", "circle", target="0", error=np.float64(0.3)), "(0.3)"),
        (lambda: certqsp.certify([0, 1.1, -0.3, 0.2]), "(1.1, -0.3, 0.2)"),
        (lambda: certqsp.certify(np.polynomial.Chebyshev([0, 0.1, 0, 0.9]), "bounded"), "(0.1, 0.9)"),
        (lambda: certqsp.certify(np.array([0.1j, 0.9j]), "circle"), "(0.1, 0.9)"),
    ],
)
def test_a_claim_that_fails_only_for_its_floats_says_so(call, named):
    result = call()
    assert result.verdict == "refuted" and named in result.notes["floats"]


def test_a_claim_that_fails_for_the_decimals_too_has_no_hint():
    assert "floats" not in certqsp.bound("x", (0, 0.7), max=0.3).notes
    assert "floats" not in certqsp.certify(iter([0, 0.2, 0, 0.9]), "bounded").notes


def test_the_second_try_saves_nothing(tmp_path):
    result = certqsp.phases([0, 0.1, 0, 0.9], "wx", class_name="bounded", save=tmp_path / "a.npy")
    assert "floats" in result.notes and not list(tmp_path.iterdir())


def test_a_float_is_printed_by_its_short_form():
    assert certqsp.bound("x", (0, 0.1), max=0.3).summary == "p(x) <= 0.3 (float) on [0, 0.1 (float)]."
    assert certqsp.bound("x", (0, 0.25), max="0.3").summary == "p(x) <= 3/10 on [0, 1/4]."
