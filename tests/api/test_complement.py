"""`bound` with a complement, against sums of squares that are worked out by hand or sampled with NumPy."""

from fractions import Fraction

import numpy as np
import pytest

import certqsp


def test_a_slip_in_the_twelfth_place(cli):
    done = cli("bound", "0.36+0.64z", "--on", "circle", "--complement", "0.48-0.480000000001z", "--error", "1e-12")
    assert done.returncode == 1 and "between 1.92e-12 and 1.9201e-12" in done.stdout


def test_bounds_that_are_met():
    assert certqsp.bound("0.36 + 0.64z", "circle", complement="0.48 - 0.48z", error=0)
    assert certqsp.bound("(1 + z)/2", "circle", complement="1/2", error="3/4")
    below = Fraction(3, 4) - Fraction(1, 10**30)
    assert certqsp.bound("(1 + z)/2", "circle", complement="1/2", error=below).verdict == "refuted"


def test_complex_arrays_agree_with_samples():
    p, q = np.random.default_rng(0).normal(size=(2, 40, 2)) @ [0.1, 0.1j]
    p[-1] = 1e-300
    sampled = max(abs(abs(np.fft.fft(p, 2**16)) ** 2 + abs(np.fft.fft(q[:30], 2**16)) ** 2 - 1))
    result = certqsp.bound(p, "circle", complement=q[:30])
    assert "bits" in result.proof["evidence"] and certqsp.verify(result.proof)
    assert float(result.error) == pytest.approx(sampled, rel=2e-4)
    assert "|p(z)|^2 + |q(z)|^2 - 1" in certqsp.export(result, "latex").text
    (panel,) = certqsp.plot(result).panels
    assert max(panel.curves[0].y) == pytest.approx(sampled, rel=0.02)


def test_a_defect_below_the_first_precision():
    result = certqsp.bound([0.5, 0.5j, 1e-300], "circle", complement=[0.5, -0.5j])
    assert float(result.error) / 2e-300 == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"on": "0:1"}, "circle"),
        ({"target": "z"}, "not both"),
        ({"max": 1}, "do not go"),
        ({"relative": True}, "not on the circle"),
        ({"complement": "exp(z)"}, "the complement: not a polynomial"),
        ({"convention": "wx"}, "two polynomials"),
        ({"rounded": True}, "rational coefficients"),
    ],
)
def test_refusals(options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.bound("[0.5, 0.5]", **{"on": "circle", "complement": "[0.5, -0.5]"} | options)


def test_a_long_pair_is_enclosed_by_transforms(monkeypatch):
    monkeypatch.setattr("certqsp.prove.circle.complements.LONG_FROM", 10)
    p, q = np.random.default_rng(1).normal(size=(2, 50, 2)) @ [0.03, 0.03j]
    sampled = max(abs(abs(np.fft.fft(p, 2**18)) ** 2 + abs(np.fft.fft(q, 2**18)) ** 2 - 1))
    result = certqsp.bound(p, "circle", complement=q)
    assert result.proof["evidence"]["bound"]["rule"] == "complement"
    assert result.error.lower <= sampled * (1 + 1e-6) <= result.error.upper <= sampled * 1.003
    assert certqsp.bound(p, "circle", complement=q, error=sampled * 1.001).verdict == "proved"
    assert certqsp.bound(p, "circle", complement=q, error=sampled * 0.99).verdict == "refuted"
